import { Problem } from '../../encoding/problem.ts';
import type { Query } from '../../hub/connection.ts';
import type { openQuestions } from '../../hub/questions.ts';
import { usePasses, type Question } from '../../hub/uses.ts';
import { transact } from '../../store/database.ts';
import { openHubUses } from '../../store/hub-uses.ts';
import type { DataFolder } from '../data-folder.ts';
import type { SharedAdmissions, SharedUse } from '../door/attempt.ts';
import { openPseudonyms, passOf } from './pseudonyms.ts';

export type Ask = ReturnType<typeof openQuestions>;

const sealLabel = 'hub-outbox';

const asStored = ({ checkInId, at, since }: SharedUse) => ({
  checkInId,
  at: at.toISOString(),
  since: since?.toISOString() ?? null,
});

/** Who has come in at the other doors, and what they have yet to hear from this one. */
export function openSharedAdmissions(folder: DataFolder, hub: { ask: Ask; connected(): boolean }) {
  const { db, secrets, stationId } = folder;
  const uses = openHubUses(db);
  const pseudonyms = openPseudonyms(folder);

  const forDoor: SharedAdmissions = {
    pseudonym: (identity) => pseudonyms.of(passOf(identity)),
    async consult(shared, claim) {
      const pseudonym = forDoor.pseudonym(shared.identity);
      if (!pseudonym) return { state: 'offline' };
      const use = { ...asStored(shared), pseudonym };
      const known = uses.elsewhere(use);
      if (known) return { state: hub.connected() ? 'connected' : 'offline', earlier: known };
      const answer = await hub.ask({ ...use, mode: claim ? 'claim' : 'look' });
      if (!answer) return { state: 'offline' };
      const { other } = answer;
      const door = other?.stationId === stationId ? undefined : other?.door;
      return { state: 'connected', earlier: other && { at: other.at.toISOString(), door } };
    },
    tellLater(shared, asFirst) {
      const sealedPass = secrets.seal(sealLabel, passOf(shared.identity));
      uses.queue({ ...asStored(shared), sealedPass, mode: asFirst ? 'late' : 'claim' });
    },
  };

  /** Tells the hub of those let in without it, and logs each that turns out to have come in twice. */
  async function sendUnsent(query: Query): Promise<void> {
    for (let unsent = uses.unsent(); unsent.length; unsent = uses.unsent()) {
      const questions = unsent.map(({ sealedPass, ...use }): Question => {
        const pseudonym = pseudonyms.of(secrets.unseal(sealLabel, sealedPass));
        if (!pseudonym) throw new Problem('no-hub', 'This station has left the hub.');
        return { ...use, pseudonym };
      });
      const others = await usePasses(query, stationId, questions);
      transact(db, () => {
        for (const question of questions) {
          const { checkInId, pseudonym, mode } = question;
          const other = others.get(question);
          uses.sent(checkInId);
          if (!other || mode !== 'late') continue;
          folder.log.append({
            kind: 'system',
            action: 'double-entry',
            checkInId,
            reasons: [{ code: 'double-entry', message: `This pass was also let in at ${other.door}.` }],
            details: { otherDoor: other.door, otherCheckInId: other.checkInId, otherTime: other.at.toISOString() },
            personal: { pseudonym },
          });
        }
      });
    }
  }

  return { forDoor, sendUnsent, agreeKey: (query: Query) => pseudonyms.agree(query), learn: uses.learn };
}
