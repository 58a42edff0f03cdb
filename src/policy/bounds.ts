import { dayOf, readDate } from './dates.ts';

const isDecimal = (text: string) => /^-?\d+(\.\d+)?$/.test(text.trim());
const isoDay = (text: string) => (/^\d{4}-\d\d-\d\d$/.test(text) ? readDate(text)?.earliest : undefined);

/** What `at-least` and `at-most` compare with: a number, a date, or the day of the check-in. */
export const isBound = (value: unknown) =>
  typeof value === 'number' ||
  (typeof value === 'string' && (value === 'today' || isDecimal(value) || isoDay(value) !== undefined));

/** How far above `bound` a claim lies, for each way of reading it. Empty if it is not of the bound's kind. */
export function distancesFrom(bound: string, claim: string, now: Date, read = readDate): number[] {
  const day = bound === 'today' ? dayOf(now) : isoDay(bound);
  if (day === undefined) return isDecimal(claim) ? [Number(claim) - Number(bound)] : [];
  const range = read(claim);
  return range ? [range.earliest - day, range.latest - day] : [];
}
