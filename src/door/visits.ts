import type { Identity } from '../credentials/identity.ts';
import type { Movement } from '../people/movements.ts';
import { presenceAfter, type Venue } from '../people/venue.ts';
import { asPerson, moverOf, type Visitor } from '../people/visitor.ts';
import type { Reentry } from '../policy/reentry.ts';
import { jointUse } from './joint-use.ts';
import type { Occasion, Use, Uses } from './uses.ts';

/** One person at the door: the uses of what they show, and their place in the head count. */
export interface Visit extends Omit<Use, 'record'> {
  /** False when the venue is full, and this person is not among those inside. */
  hasRoom(): boolean;
  isInside(): boolean;
  /** Each belongs in the transaction of its log entry. */
  enter(): void;
  leave(): void;
}

type Companion = Pick<Visitor, 'credential' | 'byClaim'>;

/** `companions` are the other credentials that are used up with the visitor's. */
export type BeginVisit = (visitor: Visitor, companions: Companion[], occasion: Omit<Occasion, 'now'>) => Visit;

function sinceLastExit(reentry: Reentry, latest: Movement | undefined): Reentry {
  const exit = latest?.direction === 'out' ? new Date(latest.at) : undefined;
  return exit && !(reentry.since && reentry.since > exit) ? { ...reentry, since: exit } : reentry;
}

/**
 * One pass may come twice, or in two formats, and one person's number on two credentials. Each is claimed once, since
 * the hub would take the second claim for a re-entry.
 */
function usedWith(visitor: Visitor, companions: Companion[], reentry: Reentry): Identity[] {
  const claimed = new Set([visitor.credential.identity, ...visitor.byClaim]);
  const isNew = (name: string) => !claimed.has(name) && Boolean(claimed.add(name));
  return companions.flatMap(({ credential, byClaim }) =>
    isNew(credential.identity) ? asPerson({ credential, byClaim: byClaim.filter(isNew), byName: false }, reentry) : [],
  );
}

export function createVisits(venue: Venue, uses: Uses): BeginVisit {
  const { attendance } = venue;
  const { movements } = attendance;
  /** Those whom the hub is being asked to admit. Each holds a place meanwhile. */
  let entering = 0;

  return (visitor, companions, { checkInId, rehearsal, reentry: rule }) => {
    const mover = moverOf(visitor);
    const latest = () => (rehearsal ? undefined : attendance.latestOf(mover.names));
    // Several people may match one row. Unless it counts as one person, none of them comes or goes for another.
    const sharesRow = visitor.row && !rule.byGuest && !visitor.byName && !visitor.byClaim.length;

    function ownLatest(): Movement | undefined {
      const last = latest();
      return last && sharesRow ? movements.latestWith(last.person, attendance.key.pseudonym(mover.credential)) : last;
    }

    const last = rule.afterExit ? ownLatest() : undefined;
    const reentry = sinceLastExit(rule, last);
    // Otherwise anybody could scan their own ID out, and come in with it and another person's used ticket.
    const hasCome = companions.length && last && movements.hasEntered(last.person, rule.since?.toISOString() ?? '');
    const now = () => (rehearsal ? venue.folder.clock() : attendance.nextTime(mover.names));
    const isEntry = (movement?: Movement) => presenceAfter(movement, venue.since()) === 'inside';
    const others = usedWith(visitor, companions, rule);
    // The hub tells the uses of one check-in apart by their ids.
    const useOf = (each: Identity, id: string, under: Reentry) =>
      uses.useOf(each, { checkInId: id, reentry: under, rehearsal, now });
    const use = jointUse(
      useOf(asPerson(visitor, reentry), checkInId, reentry),
      others.map((each, at) => useOf(each, `${checkInId}/${at + 1}`, hasCome ? reentry : rule)),
    );

    return {
      ...use,
      isInside: () => isEntry(latest()),
      hasRoom: () => rehearsal !== undefined || venue.room() > entering || isEntry(ownLatest()),
      async consult(claim, evenIfUsed) {
        entering += Number(claim);
        try {
          return await use.consult(claim, evenIfUsed);
        } finally {
          entering -= Number(claim);
        }
      },
      enter() {
        const at = now();
        const usesBefore = use.record(at);
        if (!rehearsal) attendance.record(checkInId, mover, 'in', at, usesBefore);
      },
      leave() {
        if (!rehearsal) attendance.record(checkInId, mover, 'out', now());
      },
    };
  };
}
