import { hourMs } from '../base/durations.ts';
import { parseInstant } from '../base/time.ts';

/** A calendar day as the number YYYYMMDD, which sorts, and to which 10,000 adds a year. */
type Day = number;

/** The first and last day that a written date may mean. */
interface DayRange {
  earliest: Day;
  latest: Day;
}

const monthNames = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** Registers write year 0000, 0001 or 1900 for "not known", which must not pass for a great age. */
const earliestYear = 1901;

/** The day at the venue, not in UTC. */
export const dayOf = (time: Date): Day => time.getFullYear() * 10_000 + (time.getMonth() + 1) * 100 + time.getDate();

type Parts = [year: string, month: string, day: string];

/** A month or day of 0 is one that the issuer did not know. */
function daysMeant(parts: Parts): Day[] {
  const [year = 0, month = 0, day = 0] = parts.map(Number);
  const lastDay = new Date(Date.UTC(year, month || 12, 0)).getUTCDate();
  if (year < earliestYear || month > 12 || day > lastDay) return [];
  return [(month || 1) * 100 + (day || 1), (month || 12) * 100 + (day || lastDay)].map((rest) => year * 10_000 + rest);
}

function numericReadings(text: string): Parts[] {
  const yearFirst = /^(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?)(?:[T ]\d\d:.*|Z|[+-]\d\d:\d\d)?)?)?$/i.exec(text);
  if (yearFirst) return [[yearFirst[1] ?? '', yearFirst[2] ?? '0', yearFirst[3] ?? '0']];
  if (/^(19|20)\d\d(0\d|1[0-2])\d\d$/.test(text)) return [[text.slice(0, 4), text.slice(4, 6), text.slice(6)]];
  const [, one = '', other = '', year] =
    /^(\d\d?)[-/. ](\d\d?)[-/. ](\d{4})$/.exec(text) ?? /^(\d\d)(\d\d)((?:19|20)\d\d)$/.exec(text) ?? [];
  if (!year) return [];
  return [
    [year, one, other],
    [year, other, one],
  ];
}

function namedMonthReadings(text: string): Parts[] {
  const { day, month, year } =
    (
      /^(?<day>\d\d?)[-/ ](?<month>[a-z]{3})[a-z]*[-/,. ]+(?<year>\d{4})$/.exec(text) ??
      /^(?<month>[a-z]{3})[a-z]*\.? (?<day>\d\d?),? (?<year>\d{4})$/.exec(text)
    )?.groups ?? {};
  const number = monthNames.indexOf(month ?? '') + 1;
  return day && year && number ? [[year, String(number), day]] : [];
}

/** Never guesses: 04-05-2008 is 5 April or 4 May, and 2008 is the whole year. Undefined for what is no date. */
export function readDate(written: string): DayRange | undefined {
  const text = written.trim();
  const days = [...numericReadings(text), ...namedMonthReadings(text.toLowerCase())].flatMap(daysMeant);
  return days.length ? { earliest: Math.min(...days), latest: Math.max(...days) } : undefined;
}

/** The hours by which the world's clocks differ from UTC. */
const zones = { westmost: -12, eastmost: 14 };

const utcDayOf = (ms: number): Day => Number(new Date(ms).toISOString().slice(0, 10).replaceAll('-', ''));

/** Midnight, in whatever zone, is how a plain day is written where a time is demanded. */
export const hasTimeOfDay = (written: string) => /[1-9]/.test(/[T ](\d\d:[\d:.]*)/i.exec(written)?.[1] ?? '');

const hasLocalOffset = (written: string) => /[+-](?!00:?00)\d\d:?\d\d$/.test(written.trim());

/**
 * Registers store local midnight as UTC: 2008-05-09T18:30:00Z is 10 May in India, and 9 May as written.
 * A time with its own offset is local already.
 */
export function readBirthDate(written: string): DayRange | undefined {
  const range = readDate(written);
  if (!range || !hasTimeOfDay(written) || hasLocalOffset(written)) return range;
  const instant = parseInstant(written.trim())?.getTime();
  // With a time that cannot be read, the day may be any from the one before to the one after.
  const dayStart = Date.parse(String(range.earliest).replace(/(....)(..)(..)/, '$1-$2-$3'));
  const [first, last] = instant === undefined ? [dayStart, dayStart + 24 * hourMs] : [instant, instant];
  return {
    earliest: Math.min(range.earliest, utcDayOf(first + zones.westmost * hourMs)),
    latest: Math.max(range.latest, utcDayOf(last + zones.eastmost * hourMs)),
  };
}
