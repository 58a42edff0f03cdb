import type { Decision } from '../base/decision.ts';
import type { Entry } from '../runtime/audit-entry.ts';

export type Counts = Record<Decision, number>;

export interface Summary {
  /** Each attempt once, under its last decision: `review` is what nobody has settled. */
  counts: Counts;
  /** By local hour, oldest first. Hours with nobody in them are left out. */
  arrivals: ({ hour: string } & Counts)[];
  /** The first reason of each rejection, the most frequent first. */
  reasons: { code: string; count: number }[];
}

export interface Tally {
  add(entry: Entry): void;
  summary(): Summary;
}

const noCounts = (): Counts => ({ accept: 0, review: 0, reject: 0 });

/** An attendant decides within moments, so only this many attempts are kept in mind. */
const remembered = 1000;

function startOfHour(time: string): number {
  const date = new Date(time);
  // Not `setMinutes`, which takes the first of the two hours that repeat when summer time ends.
  return date.getTime() - ((date.getMinutes() * 60 + date.getSeconds()) * 1000 + date.getMilliseconds());
}

/** Counts entries given oldest first. Rehearsals are not visitors. */
export function createTally(): Tally {
  const counts = noCounts();
  const hours = new Map<number, Counts>();
  const reasons = new Map<string, number>();
  interface Attempt {
    hour: number;
    decision: Decision;
    reason: string | undefined;
  }
  let recent = new Map<string, Attempt>();
  let older = new Map<string, Attempt>();

  function count({ hour, decision, reason }: Attempt, step: 1 | -1): void {
    const inHour = hours.get(hour) ?? noCounts();
    hours.set(hour, inHour);
    inHour[decision] += step;
    counts[decision] += step;
    if (decision === 'reject' && reason) reasons.set(reason, (reasons.get(reason) ?? 0) + step);
  }

  function undo(checkInId: string): void {
    const undone = recent.get(checkInId) ?? older.get(checkInId);
    if (undone) count(undone, -1);
    for (const attempts of [recent, older]) attempts.delete(checkInId);
  }

  return {
    add({ kind, action, mode, decision, checkInId = '', time, reasons: given }: Entry): void {
      if (action === 'undo') undo(checkInId);
      if (!decision || mode === 'rehearsal' || (kind !== 'check-in' && kind !== 'attendant')) return;
      const earlier = kind === 'attendant' ? (recent.get(checkInId) ?? older.get(checkInId)) : undefined;
      if (kind === 'attendant' && !earlier) return;
      if (earlier) count(earlier, -1);
      const attempt = { hour: earlier?.hour ?? startOfHour(time), decision, reason: given?.[0]?.code };
      count(attempt, 1);
      recent.set(checkInId, attempt);
      if (recent.size >= remembered) [older, recent] = [recent, new Map<string, Attempt>()];
    },
    summary: (): Summary => ({
      counts: { ...counts },
      arrivals: [...hours]
        .sort(([one], [other]) => one - other)
        .map(([hour, inHour]) => ({ hour: new Date(hour).toISOString(), ...inHour })),
      reasons: [...reasons]
        .filter(([, count]) => count > 0)
        .sort(([, one], [, other]) => other - one)
        .map(([code, count]) => ({ code, count })),
    }),
  };
}
