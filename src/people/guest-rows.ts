// Which row of the guest list a visitor is. Doors that have only the list's keys must come to the same name for it.
import { hash } from 'node:crypto';
import type { Guest } from '../policy/guests.ts';
import { canonicalKey } from '../policy/id-numbers.ts';
import { mayBeOnePerson } from '../policy/list-names.ts';
import { matchKey } from '../policy/match-key.ts';
import type { PolicyStore } from '../policy/store.ts';
import type { Attendance } from './attendance.ts';

export interface GuestRow {
  guest: Guest;
  /** Names the row at this station, from one import to the next. */
  id: string;
  /** Its number among its namesakes. */
  place: number;
  /** What all doors know the person as. Namesakes are numbered, since no other door may learn their e-mail. */
  name: string;
}

export interface GuestRows {
  /** Takes all the guests who have one key. */
  rowsOf(namesakes: Guest[]): GuestRow[];
  /** The rows that a visitor with these match keys may be. */
  matching(keys: string[]): GuestRow[];
  /** Whether this is no person, but the short form of another key in a list that came as keys alone. */
  isShortForm(guest: Guest): boolean;
}

export type GuestList = Pick<PolicyStore, 'guests' | 'lookup'>;

const nameOf = (key: string, place: number) => JSON.stringify(['guest', canonicalKey(key), place]);
export const idOf = ({ key, mark }: Guest) => `g${hash('sha256', `${key}\n${mark}`).slice(0, 15)}`;
const bare = (key: string): Guest => ({ key, mark: '', name: key, extras: {} });

export const isBare = ({ key, mark, name }: Guest) => !mark && name === key;

/** Those of `rows` that have one of these numbers or addresses, or all if none has. */
export function narrowed(rows: GuestRow[], marks: string[]): GuestRow[] {
  const marked = rows.filter(({ guest }) =>
    [guest.number, guest.email].some((it) => it && marks.includes(matchKey(it))),
  );
  return marked.length ? marked : rows;
}

export function openGuestRows(list: GuestList, attendance: Attendance): GuestRows {
  /** A namesake who has come keeps their number when a later import adds or drops another. */
  function rowsOf(namesakes: Guest[]): GuestRow[] {
    const ids = namesakes.map(idOf);
    const had = ids.map((id) => attendance.movements.placeOfRow(id));
    const taken = had.map((place, at) => (had.indexOf(place) === at ? place : undefined));
    const free = [...namesakes.keys()].filter((place) => !taken.includes(place));
    return namesakes.map((guest, at) => {
      const place = taken[at] ?? free.shift() ?? at;
      return { guest, id: ids[at] ?? '', place, name: nameOf(guest.key, place) };
    });
  }

  /** Listed keys with the same first and last word, and middle names that may be the same person's. */
  function alike(key: string): string[] {
    const [first = '', ...middle] = key.split(' ');
    const last = middle.pop();
    const entries = last === undefined || /\d/.test(key) ? [] : (list.lookup('guestList')?.withEnds(first, last) ?? []);
    return entries.filter((entry) => entry !== key && mayBeOnePerson([middle, entry.split(' ').slice(1, -1)]));
  }

  function longFormOf(guest: Guest): string | undefined {
    const [only, another] = isBare(guest) && guest.key.split(' ').length === 2 ? alike(guest.key) : [];
    return another ? undefined : only;
  }

  function under(key: string): GuestRow[] {
    const found = list.guests.withKey(key);
    const exact = found.filter((guest) => guest.key === key);
    const keys = new Set((exact.length ? exact : found).map((guest) => longFormOf(guest) ?? guest.key));
    return [...keys].flatMap((each) => rowsOf(list.guests.withKey(each).filter((guest) => guest.key === each)));
  }

  function matching(keys: string[]): GuestRow[] {
    const longestFirst = keys.toSorted((one, other) => other.length - one.length || (one < other ? -1 : 1));
    for (const key of longestFirst) {
      const rows = under(key);
      if (rows.length) return rows;
    }
    // A number that is listed in another grouping has the same name.
    const regrouped = longestFirst.find((key) => list.lookup('guestList')?.has(key));
    return regrouped ? rowsOf([bare(regrouped)]) : longestFirst.flatMap(alike).flatMap(under);
  }

  return { rowsOf, matching, isShortForm: (guest) => longFormOf(guest) !== undefined };
}
