// Turns a spreadsheet's rows into the entries of a guest list or a block list.
import { excerpt } from '../base/problem.ts';
import { placeholderFault, type Roster, type RosterRow } from '../media/roster/roster.ts';
import { damageTo, lostDigitsCheck } from '../media/spreadsheet/cells.ts';
import type { Guest } from './guests.ts';
import type { ClaimColumns } from './list-columns.ts';
import type { ListName } from './lists.ts';
import { foldText, matchKey } from './match-key.ts';

export interface ListEntry {
  line: number;
  value: string;
  guest: Guest;
}

export interface RefusedRow {
  line: number;
  value: string;
  cause: string;
  /** False where there is nothing to put on the list. */
  canTake: boolean;
}

const longestEntry = 300;

const faults: [RegExp, string][] = [
  [/^$/, 'The cell is empty.'],
  [/^[^\p{L}\p{N}]+$/u, 'The cell has no letter or digit.'],
  [new RegExp(`^.{${longestEntry + 1}}`, 's'), `The cell is longer than ${longestEntry} characters.`],
];

const short = (text: string | undefined) => text?.slice(0, longestEntry);

function guestOf(row: RosterRow, value: string, source: ClaimColumns, isName: boolean): Guest {
  const { email, id } = row.values;
  const [key, shortKey] = [matchKey(value), matchKey(source.withoutMiddleName?.(row) ?? value)];
  return {
    key,
    // One number is one person, but one name may be two.
    mark: isName && (email ?? id) ? `${foldText(short(email) ?? '')} ${matchKey(short(id) ?? '')}`.trim() : '',
    shortKey: shortKey === key ? undefined : shortKey,
    name: short(isName ? value : row.name.fullName || value) ?? '',
    email: short(email),
    number: short(id ?? (isName || value === email ? undefined : value)),
    extras: Object.fromEntries(Object.entries(row.extras).map(([claim, text]) => [claim, text.slice(0, longestEntry)])),
  };
}

export function readEntries(
  { rows }: Roster,
  source: ClaimColumns,
  { list, isName, take = [] }: { list: ListName; isName: boolean; take?: number[] },
) {
  const entries: ListEntry[] = [];
  const refused: RefusedRow[] = [];
  const firstLines = new Map<string, number>();
  const taken = new Set(take);
  const values = rows.map((row) => source.valueOf(row));
  const lostDigits = lostDigitsCheck(values);

  function doubtAbout({ leftOut }: RosterRow, value: string): string | undefined {
    // On a block list, "Cancelled" or a filter is no reason to let someone in.
    if (leftOut && !(list === 'blockList' && leftOut.kind === 'not-coming')) return leftOut.cause;
    if (value.includes('\n')) return 'The cell holds several lines. Give each entry a row.';
    return lostDigits(value) ?? damageTo(value) ?? placeholderFault(value);
  }

  /** Adds the row to `entries`, or says why not. */
  function admit(row: RosterRow, value: string): Pick<RefusedRow, 'cause' | 'canTake'> | undefined {
    const { line } = row;
    const fault = faults.find(([pattern]) => pattern.test(value))?.[1];
    if (fault) return { cause: row.leftOut?.kind === 'nobody' ? row.leftOut.cause : fault, canTake: false };
    const doubt = taken.has(line) ? undefined : doubtAbout(row, value);
    if (doubt) return { cause: doubt, canTake: true };

    const guest = guestOf(row, /^\d+\.0+$/.test(value) ? value.replace(/\.0+$/, '') : value, source, isName);
    const identity = list === 'guestList' ? `${guest.key}\n${guest.mark}` : guest.key;
    const first = firstLines.get(identity);
    if (first === undefined) firstLines.set(identity, line);
    else if (taken.has(line)) guest.mark += ` line ${line}`;
    else return { cause: `The same as line ${first}.`, canTake: list === 'guestList' };
    entries.push({ line, value, guest });
    return undefined;
  }

  rows.forEach((row, at) => {
    const value = values[at] ?? '';
    const refusal = admit(row, value);
    if (refusal) refused.push({ line: row.line, value: excerpt(value), ...refusal });
  });
  return { entries, refused };
}
