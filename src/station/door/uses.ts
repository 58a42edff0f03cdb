import { createHmac, randomUUID } from 'node:crypto';
import type { Judgement } from '../../policy/judgement.ts';
import type { EarlierUse } from '../../policy/verdict.ts';
import type { DataFolder } from '../data-folder.ts';
import type { SharedAdmissions } from './attempt.ts';

/** One credential's comings at this door and at the venue's others. */
export interface Use {
  /** What the log calls the credential. */
  pseudonym: string;
  rule: Judgement['reentry']['decision'];
  /** Call it inside the transaction that records the use, so that two at once cannot both be first. */
  earlierHere(): EarlierUse | undefined;
  /** Asks the other doors and, with `claim`, tells them. Undefined when there are none. */
  consult(claim: boolean): Promise<{ state: 'connected' | 'offline'; earlier?: EarlierUse } | undefined>;
  record(): void;
}

export function createUses(folder: DataFolder) {
  let key: Buffer | undefined;
  let shared: SharedAdmissions | undefined;
  /** A rehearsal has pseudonyms of its own, so that it meets the re-entry rule and uses up no pass. */
  let rehearsal = '';

  function useOf(identity: string, checkInId: string, { decision, since }: Judgement['reentry']): Use {
    key ??= folder.secrets.getOrCreate('pseudonym-key');
    const local = createHmac('sha256', key).update(`${rehearsal}\n${identity}`).digest().toString('base64url', 0, 16);
    const doors = rehearsal ? undefined : shared;
    const sharedUse = () => ({ identity, checkInId, at: folder.clock(), since });
    let hub: Awaited<ReturnType<Use['consult']>>;
    function earlierHere(): EarlierUse | undefined {
      const at = folder.admissions.firstUse(local, since);
      return at === undefined ? undefined : { at };
    }
    return {
      pseudonym: doors?.pseudonym(identity) ?? local,
      rule: decision,
      earlierHere,
      consult: async (claim) => (hub = await doors?.consult(sharedUse(), claim)),
      record() {
        if (hub?.state === 'offline' && !hub.earlier)
          doors?.tellLater(sharedUse(), decision !== 'accept' && !earlierHere());
        folder.admissions.record(local, folder.clock(), since);
      },
    };
  }

  return {
    useOf,
    share: (doors: SharedAdmissions | undefined): void => {
      shared = doors;
    },
    rehearse: (on: boolean): void => {
      rehearsal = on ? rehearsal || randomUUID() : '';
    },
    isRehearsal: () => rehearsal !== '',
  };
}
