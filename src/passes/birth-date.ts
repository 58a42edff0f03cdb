import { excerpt, Problem } from '../base/problem.ts';
import { lettersOf } from '../media/roster/words.ts';

export const dateOrders = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof dateOrders)[number];

const languages = 'en fr de de-AT es it pt nl pl sv da nb ro'.split(' ');
let monthNames: string[][] | undefined;

/** 1 to 12, or 0 where the name begins no month, or several: "jui". English comes first. */
function monthNamed(start: string): number {
  monthNames ??= languages.map((language) => {
    const format = new Intl.DateTimeFormat(language, { day: 'numeric', month: 'long', timeZone: 'UTC' });
    const nameOf = (month: number) => format.formatToParts(Date.UTC(2000, month)).find(({ type }) => type === 'month');
    return Array.from({ length: 12 }, (_, month) => lettersOf(nameOf(month)?.value ?? ''));
  });
  const months = monthNames.map((names) =>
    names.flatMap((name, at) => (name.startsWith(lettersOf(start)) ? [at + 1] : [])),
  );
  const [month = 0, ...others] = new Set(months[0]?.length ? months[0] : months.flat());
  return others.length ? 0 : month;
}

const yearFirst = /^(\d{4})[-/. ]+(\d\d?)[-/. ]+(\d\d?)$|^(\d{4})(\d\d)(\d\d)$/;
const yearLast = /^(\d\d?)[-/. ]+(\d\d?)[-/. ]+(\d{4})$/;
const dayThenName =
  /^(?<day>\d\d?)(?:st|nd|rd|th|er)?[-/. ]*(?:de )?(?<month>\p{L}{3,12})[-/., ]*(?:de )?(?<year>\d{4})$/u;
const nameThenDay = /^(?<month>[a-z]{3,9})[-/. ]*(?<day>\d\d?)(?:st|nd|rd|th)?[-/., ]+(?<year>\d{4})$/;

/** Spreadsheets add a time of day to a date, and an apostrophe to keep it as text. */
const dateAlone = (text: string) =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^'/, '')
    .replace(/[t ]\d\d?:\d\d[\d:.]* ?(z|am|pm|[+-][\d:]+)?$/, '');

/** The order that a year-last date proves by having a part over 12. */
export function orderShownBy(text: string): DateOrder | undefined {
  const [, first = 0, second = 0] = yearLast.exec(dateAlone(text))?.map(Number) ?? [];
  if (first > 12 === second > 12) return undefined;
  return first > 12 ? 'dmy' : 'mdy';
}

const refuse = (text: string, why: string) =>
  new Problem('bad-input', `The date of birth "${excerpt(text, 30)}" ${why}.`);

function partsOf(text: string, order: DateOrder | undefined): number[] {
  const date = dateAlone(text);
  const iso = yearFirst.exec(date);
  if (iso) return iso.slice(1).filter(Boolean).map(Number);

  const named = (dayThenName.exec(date) ?? nameThenDay.exec(date))?.groups;
  const month = named?.month && monthNamed(named.month);
  if (named && month) return [Number(named.year), month, Number(named.day)];

  const [, first, second, year] = yearLast.exec(date)?.map(Number) ?? [];
  if (first === undefined || second === undefined || year === undefined) {
    throw refuse(text, 'cannot be read. Write it with a four-digit year, as YYYY-MM-DD');
  }
  const known = order ?? orderShownBy(text);
  if (!known && first !== second && first <= 12) {
    throw refuse(text, 'could be day first or month first. Write it as YYYY-MM-DD, or give the date order');
  }
  return known === 'mdy' ? [year, first, second] : [year, second, first];
}

/** Returns `YYYY-MM-DD`. Never guesses: a signed wrong date would pass or fail an age check for years. */
export function parseBirthDate(text: string, now: Date, order?: DateOrder): string {
  const [year = 0, month = 0, day = 0] = partsOf(text, order);
  const date = new Date(Date.UTC(year, month - 1, day));
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) throw refuse(text, 'is not a day of the calendar');
  if (year < 1900) throw refuse(text, 'is before 1900');
  if (date > now) throw refuse(text, 'is in the future');
  return date.toISOString().slice(0, 10);
}
