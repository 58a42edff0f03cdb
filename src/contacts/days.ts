// Days of the station's calendar, as YYYY-MM-DD.
import { localDate } from '../base/local-time.ts';

export const dayOf = (timeMs: number) => localDate(new Date(timeMs));

/** Today and the days before it, newest first, each with its first and its last millisecond so far. */
export function recentDays(now: Date, count: number): { day: string; from: number; to: number }[] {
  const midnight = (daysAgo: number) => new Date(now.getFullYear(), now.getMonth(), now.getDate() - daysAgo).getTime();
  return Array.from({ length: count }, (_, daysAgo) => ({
    day: dayOf(midnight(daysAgo)),
    from: midnight(daysAgo),
    to: Math.min(now.getTime(), midnight(daysAgo - 1) - 1),
  }));
}
