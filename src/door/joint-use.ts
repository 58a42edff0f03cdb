import type { HubAnswer } from '../people/shared-uses.ts';
import type { Use } from './uses.ts';

const gravest = (answers: (HubAnswer | undefined)[]) =>
  answers.find((answer) => answer?.earlier) ?? answers.find((answer) => answer?.state === 'offline') ?? answers[0];

/** Credentials that are admitted together: an earlier use of one stops them all, and an admission uses them all up. */
export function jointUse(first: Use, others: Use[]): Use {
  if (!others.length) return first;
  const uses = [first, ...others];
  const consultAll = async (claim: boolean, evenIfUsed?: boolean) =>
    gravest(await Promise.all(uses.map((use) => use.consult(claim, evenIfUsed))));
  return {
    ...first,
    earlierHere: () => uses.map((use) => use.earlierHere()).find((earlier) => earlier),
    async consult(claim, evenIfUsed) {
      if (!claim || evenIfUsed || first.rule === 'accept') return consultAll(claim, evenIfUsed);
      // Look first, so that a refusal for one does not use up the others at the hub.
      const seen = await consultAll(false);
      return seen?.earlier || seen?.state === 'offline' ? seen : consultAll(true);
    },
    // The last first, so that an undo ends at the state before all of them.
    record: (at) => uses.flatMap((use) => use.record(at)).reverse(),
  };
}
