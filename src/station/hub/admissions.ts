import { Problem } from '../../encoding/problem.ts';
import type { Query } from '../../hub/connection.ts';
import type { openQuestions } from '../../hub/questions.ts';
import { usePasses, type Question } from '../../hub/uses.ts';
import { transact } from '../../store/database.ts';
import { openHubUses } from '../../store/hub-uses.ts';
import type { DataFolder } from '../data-folder.ts';
import type { SharedAdmissions } from '../door/attempt.ts';
import { openPseudonyms, passOf } from './pseudonyms.ts';

export type Ask = ReturnType<typeof openQuestions>;

const sealLabel = 'hub-outbox';

/** Who has come in at the other doors, and what they have yet to hear from this one. */
export function openSharedAdmissions(folder: DataFolder, hub: { ask: Ask; connected(): boolean }) {
  const { db, secrets, stationId } = folder;
  const uses = openHubUses(db);
  const pseudonyms = openPseudonyms(folder);

  const consult: SharedAdmissions['consult'] = async ({ identity, checkInId, at, since, claim }) => {
    const pass = passOf(identity);
    const pseudonym = pseudonyms.of(pass);
    const use = { checkInId, at: at.toISOString(), since: since?.toISOString() ?? null };
    if (pseudonym) {
      const known = uses.elsewhere({ ...use, pseudonym });
      if (known) return { state: hub.connected() ? 'connected' : 'offline', earlier: known };
      const answer = await hub.ask({ ...use, pseudonym, mode: claim ? 'claim' : 'look' });
      if (answer) {
        const { other } = answer;
        const door = other?.stationId === stationId ? undefined : other?.door;
        return { state: 'connected', earlier: other && { at: other.at.toISOString(), door } };
      }
    }
    if (claim) uses.queue({ ...use, sealedPass: secrets.seal(sealLabel, pass) });
    return { state: 'offline' };
  };

  /** Tells the hub of those let in without it, and logs each that turns out to have come in twice. */
  async function sendUnsent(query: Query): Promise<void> {
    for (let unsent = uses.unsent(); unsent.length; unsent = uses.unsent()) {
      const questions = unsent.map(({ sealedPass, ...use }): Question => {
        const pseudonym = pseudonyms.of(secrets.unseal(sealLabel, sealedPass));
        if (!pseudonym) throw new Problem('no-hub', 'This station has left the hub.');
        return { ...use, pseudonym, mode: 'late' };
      });
      const others = await usePasses(query, stationId, questions);
      transact(db, () => {
        for (const question of questions) {
          const { checkInId, pseudonym } = question;
          const other = others.get(question);
          uses.sent(checkInId);
          if (!other) continue;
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

  const forDoor: SharedAdmissions = { pseudonym: (identity) => pseudonyms.of(passOf(identity)), consult };
  return { forDoor, sendUnsent, agreeKey: (query: Query) => pseudonyms.agree(query), learn: uses.learn };
}
