// Which earlier uses count against a visitor. Days, weeks and months are those of the station's time zone.
import { hourMs } from '../base/durations.ts';
import type { Policy } from './schema.ts';
import type { Decision } from './verdict.ts';

export interface Reentry {
  /** What follows from a second use. */
  decision: Decision;
  /** Uses at or after this time count; absent if all do. */
  since?: Date;
  /** The end of the day, week or month. */
  until?: Date;
  /** How long each use counts, where that is a number of hours. */
  lastsMs?: number;
  /** Uses before the person's last exit do not count. */
  afterExit?: boolean;
  /** All credentials that match one row of the guest list are one person. */
  byGuest?: boolean;
}

type Calendar = Pick<Policy, 'dayEndsAt' | 'weekStartsOn'>;

const weekdays = { sunday: 0, monday: 1, saturday: 6 };

/** Built from the calendar's fields, so that a day has 23 or 25 hours when the clocks change. */
export function periodAround(now: Date, per: NonNullable<Policy['reentryPer']>, calendar: Calendar) {
  const [hours = 0, minutes = 0] = (calendar.dayEndsAt ?? '00:00').split(':').map(Number);
  const start = (month: number, day: number, year = now.getFullYear()) => new Date(year, month, day, hours, minutes);
  const hasBegun = start(now.getMonth(), now.getDate()) <= now;
  const today = new Date(now.getFullYear(), now.getMonth(), now.getDate() - (hasBegun ? 0 : 1), 12);
  const [year, month] = [today.getFullYear(), today.getMonth()];
  if (per === 'month') return { since: start(month, 1, year), until: start(month + 1, 1, year) };
  const intoWeek = (today.getDay() - weekdays[calendar.weekStartsOn ?? 'monday'] + 7) % 7;
  const first = today.getDate() - (per === 'week' ? intoWeek : 0);
  return { since: start(month, first, year), until: start(month, first + (per === 'week' ? 7 : 1), year) };
}

export function reentryOf(policy: Policy, now: Date): Reentry {
  const { reentry: decision, reentryPer, reentryHours, reentryAfterExit, reentryByGuest } = policy;
  const rule = { decision, afterExit: reentryAfterExit, byGuest: reentryByGuest };
  if (reentryPer) return { ...rule, ...periodAround(now, reentryPer, policy) };
  if (!reentryHours) return rule;
  const lastsMs = reentryHours * hourMs;
  return { ...rule, since: new Date(now.getTime() - lastsMs), lastsMs };
}

/** From when arrivals are counted: the re-entry rule's period, or else the day if the policy gives it an end. */
export const attendanceSince = (policy: Policy, now: Date): Date | undefined =>
  (policy.reentryPer ?? policy.dayEndsAt) ? periodAround(now, policy.reentryPer ?? 'day', policy).since : undefined;

/** The claim that a credential has to show, so that its holder is known again. */
export const personClaimOf = ({ reentry, reentryBy }: Policy) => (reentry === 'accept' ? undefined : reentryBy);
