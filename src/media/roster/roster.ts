// The one importer: a spreadsheet's rows as people, for passes and for lists.
import { excerpt, Problem } from '../../base/problem.ts';
import { cellValue } from '../spreadsheet/cells.ts';
import { letterOf, type SheetRow } from '../spreadsheet/sheet.ts';
import { assignColumns, columnLetters, nameFields, type Assignment, type Table } from './columns.ts';
import { claimFor, extraColumns } from './extras.ts';
import { findHeadings, type HeadingHints } from './heading-row.ts';
import { fillMerged } from './merged.ts';
import { nameReader, type Name } from './names.ts';
import { isFooter, isPlaceholder, isTotal, isTotalOfSome } from './non-persons.ts';
import type { RosterOptions } from './options.ts';
import { findStatusColumns } from './status.ts';
import type { Field } from './vocabulary.ts';

export type PlainField = Exclude<Field, (typeof nameFields)[number] | 'ticketType'>;

export interface LeftOut {
  /** `not-coming`: a person whom the file sets aside. `nobody`: a total or a note. `faulty`: a row to correct. */
  kind: 'not-coming' | 'nobody' | 'headings' | 'faulty';
  cause: string;
}

export interface RosterRow {
  line: number;
  cells: string[];
  name: Name;
  values: Partial<Record<PlainField, string>>;
  extras: Record<string, string>;
  leftOut?: LeftOut;
}

/** How the columns were read, for the operator to check and change. */
export interface Layout {
  /** 0 if there are no headings. */
  headingLine: number;
  /** `claim` is the name that the column has, or would have, as an extra. */
  columns: { letter: string; heading: string; field?: Field; use?: 'status' | 'extra'; claim: string }[];
}

export interface Roster extends Assignment {
  table: Table;
  layout: Layout;
  rows: RosterRow[];
  notes: string[];
}

const mostColumns = 702;
const strayCells = 'The row has more cells than there are headings. Put a value that holds a comma in quotes.';

/** Under a single heading, "Smith, Jane" without its quotes is still one name. "Jane Smith, late" is not. */
function rejoinNames(rows: SheetRow[]): SheetRow[] {
  const split = rows.map((row) => ({ ...row, cells: row.cells.filter((cell) => cell.trim()) }));
  const startsWithSurname = ({ cells }: SheetRow) =>
    cells.length === 2 && !/\S\s+\S/.test(cells[0] ?? '') && !/\d/.test(cells[1] ?? '');
  const allReversed = 2 * split.filter(startsWithSurname).length > split.length;
  return split.map((row) =>
    startsWithSurname(row) || (allReversed && row.cells.length === 2) ? { ...row, cells: [row.cells.join(', ')] } : row,
  );
}

/** Programs that hold whole numbers as floats write 1001 as 1001.0. In a column with 12.5, though, 12.0 is meant. */
function numberTidier({ body }: Table, column = -1): (value: string) => string {
  const hasFractions = body.some(({ cells }) => /^\d+[.,]\d*[1-9]\d*$/.test(cellValue(cells[column])));
  return (value) => (hasFractions ? value : value.replace(/^(\d+)[.,]00?$/, '$1'));
}

function rowReader(table: Table, { columns }: Assignment, extras: Map<string, number>) {
  const nameOf = nameReader(table, columns);
  const plain = Object.entries(columns)
    .filter(([field]) => field !== 'ticketType' && !nameFields.some((name) => name === field))
    .map(([field, column]) => ({
      field: field as PlainField,
      column,
      tidy: field === 'id' || field === 'phone' ? numberTidier(table, column) : String,
    }));
  return ({ line, cells }: SheetRow): RosterRow => {
    const row: RosterRow = { line, cells, name: nameOf(cells), values: {}, extras: {} };
    for (const { field, column, tidy } of plain) {
      const value = cellValue(cells[column]);
      // Forms write "anonymous" where they took no address.
      if (value && (field !== 'email' || value.includes('@'))) row.values[field] = tidy(value);
    }
    for (const [claim, column] of extras) if (cellValue(cells[column])) row.extras[claim] = cellValue(cells[column]);
    return row;
  };
}

function nobody({ cells, name, values }: RosterRow, { headings }: Table): LeftOut | undefined {
  const filled = cells.filter((cell) => cell.trim());
  if (headings.length && cells.every((cell, at) => cell.trim() === (headings[at]?.trim() ?? ''))) {
    return { kind: 'headings', cause: 'The row repeats the headings.' };
  }
  if (values.email) return undefined;
  const label = /\p{L}/u.test(name.fullName) ? name.fullName : (filled.find((cell) => /\p{L}/u.test(cell)) ?? '');
  if (isTotal(label) || (!values.id && isTotalOfSome(name.fullName)))
    return { kind: 'nobody', cause: 'The row is a total, not a person.' };
  return isFooter(label) ? { kind: 'nobody', cause: 'The row is a note, not a person.' } : undefined;
}

export function readRoster(sheet: SheetRow[], options: RosterOptions & HeadingHints = {}): Roster {
  if (!sheet.length) throw new Problem('bad-input', 'The spreadsheet is empty.');
  const headings = findHeadings(sheet, options);
  const body = sheet.filter(({ line }) => line > headings.lastLine);
  const widest = headings.cells.length || body.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const table = { headings: headings.cells, width: Math.min(widest, mostColumns), body };
  const assignment = assignColumns(table, options.fields);
  const { columns } = assignment;
  table.body = fillMerged(body, columns, table.width);
  if (headings.cells.length === 1 && (columns.name ?? columns.fullName) === 0) table.body = rejoinNames(body);

  const extras = extraColumns(table, columns, options.extras);
  const status = findStatusColumns(table, Object.values(columns));
  const read = rowReader(table, assignment, extras);
  const nameColumns = nameFields.flatMap((field) => columns[field] ?? []);

  function whyLeftOut(row: RosterRow, { hidden, struck }: SheetRow): LeftOut | undefined {
    const isStruck = struck?.some((column) => nameColumns.includes(column) || !nameColumns.length);
    const absence =
      status.causeOf(row.cells) ??
      (hidden ? 'The row is hidden, or filtered out.' : isStruck ? 'The row is struck through.' : undefined);
    const isStray = row.cells.slice(widest).some((cell) => cell.trim());
    return (
      nobody(row, table) ??
      (isStray ? { kind: 'faulty', cause: strayCells } : absence ? { kind: 'not-coming', cause: absence } : undefined)
    );
  }

  const rows = table.body.map((written) => {
    const row = read(written);
    row.leftOut = whyLeftOut(row, written);
    return row;
  });
  const fieldAt = new Map(Object.entries(columns).map(([field, column]) => [column, field as Field]));
  const layout: Layout = {
    headingLine: headings.line,
    columns: columnLetters(table).map((letter, at) => ({
      letter,
      heading: excerpt(headings.cells[at]?.replace(/\s+/g, ' ').trim() ?? '', 40),
      field: fieldAt.get(at),
      use: [...extras.values()].includes(at) ? 'extra' : status.columns.includes(at) ? 'status' : undefined,
      claim: at === columns.ticketType ? 'ticketType' : claimFor(headings.cells[at] ?? '', at),
    })),
  };
  const notes = Object.entries(assignment.rivals).map(([field, rival]) => {
    const taken = columns[field as Field] ?? 0;
    return `Columns ${letterOf(taken)} and ${letterOf(rival)} have like headings. Column ${letterOf(taken)} was read.`;
  });
  // A skipped row that is as wide as the headings may be a person and not a title, so the operator is told.
  const widthOf = (cells: string[]) => cells.filter((cell) => cell.trim()).length;
  const above = sheet.filter(({ line, cells }) => line < headings.line && widthOf(cells) >= widthOf(headings.cells));
  if (above.length) notes.push(`Line ${headings.line} was read as the headings, and the lines above it as a title.`);
  return { ...assignment, table, layout, rows, notes: [...notes, ...status.notes] };
}

/** What keeps a name from being signed or listed, beside damage to its cells. */
export const placeholderFault = (name: string) =>
  isPlaceholder(name) ? 'The cell holds a placeholder, not a name.' : undefined;
