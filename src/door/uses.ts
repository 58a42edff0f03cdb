import { createHmac, randomUUID } from 'node:crypto';
import type { Identity } from '../credentials/identity.ts';
import type { Judgement } from '../policy/judgement.ts';
import type { EarlierUse } from '../policy/verdict.ts';
import { forEver, type Keeping } from '../people/use-retention.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { HubAnswer, SharedAdmissions } from '../people/shared-uses.ts';
import { openAdmissions } from '../people/admissions.ts';

type Reentry = Judgement['reentry'];

/** One credential's comings at this door and at the venue's others. */
export interface Use {
  /** What the log calls the credential. */
  pseudonym: string;
  rule: Reentry['decision'];
  /** Call it inside the transaction that records the use, so that two at once cannot both be first. */
  earlierHere(): EarlierUse | undefined;
  /**
   * Asks the other doors; undefined when there are none. With `claim` it tells them of this use too, unless an earlier
   * one stands in its way. None does with `evenIfUsed`, or under a rule that allows re-entry.
   */
  consult(claim: boolean, evenIfUsed?: boolean): Promise<HubAnswer | undefined>;
  /** Every use recorded here reaches the hub: if `consult` has not told it, the outbox does. */
  record(): void;
}

function countsUntil({ decision, since }: Reentry, now: Date): string | null {
  if (decision === 'accept') return null;
  return since ? new Date(2 * now.getTime() - since.getTime()).toISOString() : forEver;
}

export function createUses(folder: DataFolder) {
  const admissions = openAdmissions(folder.db);
  let key: Buffer | undefined;
  let shared: SharedAdmissions | undefined;
  let currentRehearsal: string | undefined;

  /** A rehearsal has pseudonyms of its own, so that it meets the re-entry rule and uses up no pass. */
  function localPseudonym(name: string, rehearsal = ''): string {
    key ??= folder.secrets.getOrCreate('pseudonym-key');
    return createHmac('sha256', key).update(`${rehearsal}\n${name}`).digest().toString('base64url', 0, 16);
  }

  function useOf(credential: Identity, checkInId: string, reentry: Reentry, rehearsal?: string): Use {
    const { identity, aliases, validUntil = null } = credential;
    const { decision, since } = reentry;
    const names = [identity, ...(aliases?.recorded ?? [])];
    const sought = [identity, ...(aliases?.sought ?? [])];
    const local = (name: string) => localPseudonym(name, rehearsal);
    const doors = rehearsal ? undefined : shared;
    const keeping = (): Keeping => ({ validUntil, countsUntil: countsUntil(reentry, folder.clock()) });
    const sharedUse = () => ({ names, sought, checkInId, at: folder.clock(), since, ...keeping() });
    let hub: HubAnswer | undefined;
    function earlierHere(): EarlierUse | undefined {
      const [at] = sought.flatMap((name) => admissions.firstUse(local(name), since) ?? []).sort();
      return at === undefined ? undefined : { at };
    }
    return {
      pseudonym: doors?.pseudonym(identity) ?? local(identity),
      rule: decision,
      earlierHere,
      async consult(claim, evenIfUsed = false) {
        const intent = !claim ? 'look' : evenIfUsed || decision === 'accept' ? 'admit' : 'claim';
        return (hub = await doors?.consult(sharedUse(), intent));
      },
      record() {
        if (!hub?.recorded) doors?.tellLater(sharedUse(), decision !== 'accept' && !hub?.earlier && !earlierHere());
        for (const name of names) admissions.record(local(name), folder.clock(), since, keeping());
      },
    };
  }

  return {
    useOf,
    share: (doors: SharedAdmissions | undefined): void => {
      shared = doors;
    },
    rehearse: (on: boolean): void => {
      currentRehearsal = on ? (currentRehearsal ?? randomUUID()) : undefined;
    },
    /** The id of the rehearsal that is under way. */
    rehearsal: () => currentRehearsal,
  };
}
