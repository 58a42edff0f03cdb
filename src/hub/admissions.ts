import { Problem } from '../base/problem.ts';
import type { Query } from './postgres/connection.ts';
import type { openQuestions } from './postgres/questions.ts';
import { usePasses, type Question } from './postgres/uses.ts';
import { transact } from '../db/database.ts';
import { openHubUses, type KnownUse } from './local-uses.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { SharedAdmissions, SharedUse } from '../people/shared-uses.ts';
import { openMovements } from '../people/movements.ts';
import { passOf } from '../people/pseudonyms.ts';
import { openPseudonyms } from './pseudonyms.ts';

export type Ask = ReturnType<typeof openQuestions>;

const sealLabel = 'hub-outbox';

const passBytes = 32;

const asStored = ({ checkInId, at, since, validUntil, countsUntil }: SharedUse) => ({
  checkInId,
  validUntil,
  countsUntil,
  at: at.toISOString(),
  since: since?.toISOString() ?? null,
});

/** Who has come in at the other doors, and what they have yet to hear from this one. */
export function openSharedAdmissions(folder: DataFolder, hub: { ask: Ask; connected(): boolean }) {
  const { db, secrets, stationId } = folder;
  const uses = openHubUses(db);
  const pseudonyms = openPseudonyms(folder);

  const movements = openMovements(db);
  /** The hub may not have heard of it yet. */
  const isUndone = ({ checkInId }: { checkInId: string }) => movements.get(checkInId.replace(/\/.*/, ''))?.undone === 1;

  const seal = (names: string[]) => secrets.seal(sealLabel, Buffer.concat(names.map(passOf)));

  function pseudonymsIn(sealed: Buffer): string[] {
    const passes = secrets.unseal(sealLabel, sealed);
    return Array.from({ length: passes.length / passBytes }, (_, index) => {
      const pseudonym = pseudonyms.of(passes.subarray(index * passBytes, (index + 1) * passBytes));
      if (!pseudonym) throw new Problem('no-hub', 'This station has left the hub.');
      return pseudonym;
    });
  }

  const forDoor: SharedAdmissions = {
    pseudonym: (identity) => pseudonyms.of(passOf(identity)),
    async consult(shared, intent) {
      const pseudonymsOf = (names: string[]) => names.flatMap((name) => forDoor.pseudonym(name) ?? []);
      const use = { ...asStored(shared), pseudonyms: pseudonymsOf(shared.names), sought: pseudonymsOf(shared.sought) };
      if (!use.pseudonyms.length) return { state: 'offline' };
      const known = uses.elsewhere(use);
      if (known && intent !== 'admit') return { state: hub.connected() ? 'connected' : 'offline', earlier: known };
      const answer = await hub.ask({ ...use, mode: intent });
      if (!answer) return { state: 'offline', earlier: known };
      const other = answer.other && !isUndone(answer.other) ? answer.other : undefined;
      const door = other?.stationId === stationId ? undefined : other?.door;
      return {
        state: 'connected',
        earlier: known ?? (other && { at: other.at.toISOString(), door }),
        recorded: intent === 'admit' || (intent === 'claim' && !answer.other),
      };
    },
    tellLater(shared, asFirst) {
      const sealed = { sealedPass: seal(shared.names), sealedSought: seal(shared.sought) };
      uses.queue({ ...asStored(shared), ...sealed, mode: asFirst ? 'late' : 'admit' });
    },
  };

  /** Tells the hub of those let in without it, and logs each that turns out to have come in twice. */
  async function sendUnsent(query: Query): Promise<void> {
    for (let unsent = uses.unsent(); unsent.length; unsent = uses.unsent()) {
      const questions = unsent.map(({ sealedPass, sealedSought, ...use }): Question => ({
        ...use,
        pseudonyms: pseudonymsIn(sealedPass),
        sought: pseudonymsIn(sealedSought ?? sealedPass),
      }));
      const others = await usePasses(query, stationId, questions);
      transact(db, () => {
        for (const question of questions) {
          const { checkInId, mode } = question;
          const other = others.get(question);
          uses.sent(checkInId);
          if (!other || mode !== 'late' || isUndone(other)) continue;
          folder.log.append({
            kind: 'system',
            action: 'double-entry',
            checkInId,
            reasons: [{ code: 'double-entry', message: `This pass was also let in at ${other.door}.` }],
            details: { otherDoor: other.door, otherCheckInId: other.checkInId, otherTime: other.at.toISOString() },
            personal: { pseudonym: question.pseudonyms[0] },
          });
        }
      });
    }
  }

  return {
    forDoor,
    sendUnsent,
    agreeKey: (query: Query) => pseudonyms.agree(query),
    learn: (known: KnownUse[]) => uses.learn(known.filter((use) => !isUndone(use))),
  };
}
