import { randomUUID } from 'node:crypto';
import type { Identity } from '../credentials/identity.ts';
import { openAdmissions, type UseBefore } from '../people/admissions.ts';
import { localKeyName, pseudonymUnder } from '../people/pseudonyms.ts';
import type { HubAnswer, SharedAdmissions } from '../people/shared-uses.ts';
import { forEver, type Keeping } from '../people/use-retention.ts';
import type { Reentry } from '../policy/reentry.ts';
import type { EarlierUse } from '../policy/verdict.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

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
  /**
   * Every use recorded here reaches the hub: if `consult` has not told it, the outbox does. Returns what an undo has
   * to put back.
   */
  record(at: Date): UseBefore[];
}

export interface Occasion {
  checkInId: string;
  reentry: Reentry;
  /** The id of the rehearsal that it belongs to. */
  rehearsal?: string;
  now: () => Date;
}

export interface Uses {
  useOf(credential: Identity, occasion: Occasion): Use;
  share: (doors: SharedAdmissions | undefined) => void;
  rehearse: (on: boolean) => void;
  /** The id of the rehearsal that is under way. */
  rehearsal(): string | undefined;
}

/** Until when a use at this time stands in the way of another; undefined for ever. */
const endOf = ({ until, lastsMs }: Reentry, at: Date) =>
  (lastsMs ? new Date(at.getTime() + lastsMs) : until)?.toISOString();

export function createUses(folder: DataFolder): Uses {
  const admissions = openAdmissions(folder.db);
  let key: Buffer | undefined;
  let shared: SharedAdmissions | undefined;
  let currentRehearsal: string | undefined;

  /** A rehearsal has pseudonyms of its own, so that it meets the re-entry rule and uses up no pass. */
  const localPseudonym = (name: string, rehearsal = '') =>
    pseudonymUnder((key ??= folder.secrets.getOrCreate(localKeyName)), `${rehearsal}\n${name}`);

  function useOf({ identity, aliases, validUntil }: Identity, { checkInId, reentry, rehearsal, now }: Occasion): Use {
    const { decision, since } = reentry;
    const names = [...new Set([identity, ...(aliases?.recorded ?? [])])];
    const sought = [...new Set([identity, ...(aliases?.sought ?? [])])];
    const local = (name: string) => localPseudonym(name, rehearsal);
    const doors = rehearsal ? undefined : shared;
    const keeping = (at: Date): Keeping => ({
      validUntil: validUntil ?? null,
      countsUntil: decision === 'accept' ? null : (endOf(reentry, at) ?? forEver),
    });
    const sharedUse = (at: Date) => ({ names, sought, checkInId, at, since, ...keeping(at) });
    const usedHere = () => sought.flatMap((name) => admissions.used(local(name), since) ?? []);
    let hub: HubAnswer | undefined;

    function withEnd(earlier: EarlierUse, here = usedHere()): EarlierUse {
      const last = Math.max(...[earlier.at, ...here.map(({ lastAt }) => lastAt)].map(Date.parse));
      const againAt = decision === 'accept' ? undefined : endOf(reentry, new Date(last));
      return againAt ? { ...earlier, againAt } : earlier;
    }

    function earlierHere(): EarlierUse | undefined {
      const here = usedHere();
      const [at] = here.map(({ firstAt }) => firstAt).sort();
      return at === undefined ? undefined : withEnd({ at }, here);
    }

    return {
      pseudonym: doors?.pseudonym(identity) ?? local(identity),
      rule: decision,
      earlierHere,
      async consult(claim, evenIfUsed = false) {
        const intent = !claim ? 'look' : evenIfUsed || decision === 'accept' ? 'admit' : 'claim';
        hub = await doors?.consult(sharedUse(now()), intent);
        return hub?.earlier ? { ...hub, earlier: withEnd(hub.earlier) } : hub;
      },
      record(at) {
        if (!hub?.recorded) doors?.tellLater(sharedUse(at), decision !== 'accept' && !hub?.earlier && !earlierHere());
        return names.map((name) => admissions.record(local(name), at, since, keeping(at)));
      },
    };
  }

  return {
    useOf,
    share(doors) {
      shared = doors;
    },
    rehearse(on) {
      currentRehearsal = on ? (currentRehearsal ?? randomUUID()) : undefined;
    },
    rehearsal: () => currentRehearsal,
  };
}
