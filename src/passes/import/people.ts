// Decides which rows of a spreadsheet get a pass, and with what values.
import { excerpt, isProblem, Problem } from '../../base/problem.ts';
import { lineList, oddNames } from '../../media/roster/notes.ts';
import type { RosterOptions } from '../../media/roster/options.ts';
import { placeholderFault, readRoster, type Layout, type RosterRow } from '../../media/roster/roster.ts';
import { damageTo, lostDigitsCheck } from '../../media/spreadsheet/cells.ts';
import type { SheetRow } from '../../media/spreadsheet/sheet.ts';
import type { Person } from '../attributes.ts';
import { parseBirthDate, type DateOrder } from '../birth-date.ts';
import { parseExtras, parsePerson } from '../person.ts';
import { columnProblem, columnNotes } from './columns.ts';
import { codeValues, inferDateOrder } from './values.ts';

export interface PersonRow {
  line: number;
  /** Checked, unless the row has a problem. */
  values: Person;
  extras: Record<string, string>;
  /** A file name or a `data:` URI. */
  photo?: string;
  /** Why the row is left out. */
  problem?: string;
  /** Whether a row with a problem would get a pass if the operator took it after all. */
  canTake?: boolean;
  /** It had a problem, and the operator took it. */
  isTaken?: boolean;
}

export interface PeopleOptions extends RosterOptions {
  dateOrder?: DateOrder;
  now?: Date;
}

export interface People {
  layout: Layout;
  rows: PersonRow[];
  dateOrder?: DateOrder;
  /** What was assumed or left out, for the operator to read. */
  notes: string[];
  /** Why no pass can be issued until the operator chooses columns. */
  fileProblem?: string;
}

function problemIn(check: () => unknown): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (!isProblem(error)) throw error;
    return error.message;
  }
}

interface Checks {
  now: Date;
  dateOrder?: DateOrder;
  lostDigits: (id: string) => string | undefined;
}

/** A number or a date that is in doubt is never signed: a row that is taken after all goes without it. */
function checkRow({ line, name, values: written, extras, leftOut }: RosterRow, checks: Checks): PersonRow {
  const { face: photo, id, dateOfBirth, ...rest } = written;
  const idFault = id && (damageTo(id) ?? checks.lostDigits(id));
  const dateFault = dateOfBirth && problemIn(() => parseBirthDate(dateOfBirth, checks.now, checks.dateOrder));
  const values = { ...rest, ...name, id: idFault ? undefined : id, dateOfBirth: dateFault ? undefined : dateOfBirth };
  const row: PersonRow = { line, values, extras, photo };
  const fatal = problemIn(() => {
    row.values = parsePerson(values, checks.now, checks.dateOrder);
    row.extras = parseExtras(extras);
  });
  const nameFault =
    Object.values(name)
      .map((part?: string) => damageTo(part ?? ''))
      .find(Boolean) ??
    placeholderFault(name.fullName) ??
    (name.fullName && !/\p{L}/u.test(name.fullName) ? 'The name has no letter.' : undefined);
  row.problem = leftOut?.cause ?? nameFault ?? idFault ?? fatal ?? dateFault;
  row.canTake = !fatal;
  return row;
}

/** One ID is one person, and a second pass would let a second person in. */
function markRepeats(rows: PersonRow[]): void {
  const firstLines = new Map<string, number>();
  for (const row of rows.filter(({ problem }) => !problem)) {
    const id = row.values.id?.replace(/^0+(?=\d+$)/, '');
    if (id === undefined) continue;
    const first = firstLines.get(id);
    if (first === undefined) firstLines.set(id, row.line);
    else row.problem = `Line ${first} has the same ID.`;
  }
}

/** A ticket shop repeats the buyer's name on each ticket, so these rows may be several people. */
function repeatedPeople(rows: PersonRow[]): number[] {
  const issued = rows.filter(({ problem }) => !problem);
  const alike = Map.groupBy(issued, ({ values: { fullName, email, id, dateOfBirth } }) =>
    [fullName, email, id, dateOfBirth].join('\n').toLowerCase(),
  );
  return [...alike.values()].flatMap((group) => group.slice(1).map(({ line }) => line));
}

export function readPeople(sheet: SheetRow[], options: PeopleOptions = {}): People {
  const roster = readRoster(sheet, options);
  const { layout } = roster;
  const fileProblem = columnProblem(roster, options);
  if (fileProblem) return { layout, rows: [], notes: [], fileProblem };
  const [repeats, written] = [true, false].map((is) =>
    roster.rows.filter(({ leftOut }) => (leftOut?.kind === 'headings') === is),
  ) as [RosterRow[], RosterRow[]];
  if (!written.length) throw new Problem('bad-input', 'The spreadsheet has headings but no people.');

  const notes = [...columnNotes(roster), ...roster.notes, ...codeValues(written)];
  const inferred = options.dateOrder ? undefined : inferDateOrder(roster);
  if (inferred) {
    notes.push(`Dates are read ${inferred.order === 'dmy' ? 'day' : 'month'} first, as ${inferred.evidence}.`);
  }
  const dateOrder = options.dateOrder ?? inferred?.order;
  const lostDigits = lostDigitsCheck(written.map(({ values }) => values.id ?? ''));
  const checks = { now: options.now ?? new Date(), dateOrder, lostDigits };
  const rows = written.map((row) => checkRow(row, checks));

  const taken = new Set(options.take);
  function take(): void {
    for (const row of rows) {
      if (row.problem && row.canTake && taken.has(row.line)) Object.assign(row, { problem: undefined, isTaken: true });
    }
  }
  // Before, so that a taken row's ID counts; after, so that a repeat can be taken too.
  take();
  markRepeats(rows);
  take();

  const issued = rows.filter(({ problem }) => !problem);
  notes.push(...oddNames(issued.map(({ line, values }) => ({ line, name: values.fullName ?? '' }))));
  const twice = repeatedPeople(rows);
  if (twice.length) notes.push(`The same person as on an earlier line gets another pass: ${lineList(twice)}.`);
  if (repeats.length)
    notes.push(`The headings are repeated, and passed over: ${lineList(repeats.map(({ line }) => line))}.`);
  return { layout, rows, dateOrder, notes };
}

export const nameIn = ({ values }: PersonRow) => excerpt(values.fullName ?? '', 60) || undefined;
