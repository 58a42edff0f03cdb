// Turns a spreadsheet's rows into the entries of a guest list or a block list.
import { damageTo, isWholeName, strayCells } from '../media/spreadsheet/cells.ts';
import { excerpt, Problem } from '../base/problem.ts';
import type { SheetRow } from '../media/spreadsheet/read.ts';
import { fullNames, isOneOf } from './claim-names.ts';
import { columnsFor, findHeading, findHeadingRow, letterOf, namedColumn, type ListLayout } from './list-columns.ts';
import { matchKey } from './match-key.ts';

interface ListRows {
  headingLine: number;
  columns: { letter: string; heading: string }[];
  /** The letters of the columns that were read, in order. */
  chosen: string[];
  /** Empty until a column is chosen. */
  entries: { line: number; value: string; key: string; shortKey?: string }[];
  refused: { line: number; value: string; cause: string }[];
}

const longestEntry = 300;

/** Undoes the two ways in which people keep a spreadsheet from eating leading zeros. */
const cellValue = (cell = '') => cell.trim().replace(/^="(.*)"$|^'(\d+)$/, '$1$2');

const faults: [RegExp, string][] = [
  [/^$/, 'The cell is empty.'],
  [/\n/, 'The cell holds several lines. Give each entry a row.'],
  [/^[^\p{L}\p{N}]+$/u, 'The cell has no letter or digit.'],
];

/** Excel keeps 15 digits of a number and writes zeros for the rest. */
function losesDigits(values: string[]): boolean {
  const long = values.filter((value) => /^\d{16,}$/.test(value));
  return long.length >= 3 && long.every((value) => /^\d{15}0+$/.test(value));
}

/** Under a single heading, "Smith, Jane" without its quotes is still one name. "Jane Smith, late" is not. */
function rejoinNames(rows: SheetRow[]): SheetRow[] {
  const split = rows.map(({ line, cells }) => ({ line, cells: cells.filter((cell) => cell.trim()) }));
  const startsWithSurname = ({ cells }: SheetRow) => cells.length === 2 && !/\S\s+\S/.test(cells[0] ?? '');
  const allReversed = 2 * split.filter(startsWithSurname).length > split.length;
  return split.map((row) =>
    startsWithSurname(row) || (allReversed && row.cells.length === 2) ? { ...row, cells: [row.cells.join(', ')] } : row,
  );
}

function readEntries(rows: SheetRow[], chosen: number[], headings: string[], width: number) {
  const entries: ListRows['entries'] = [];
  const refused: ListRows['refused'] = [];
  const firstLines = new Map<string, number>();
  const bareName = findHeading(headings, ['name']);
  const middleName = findHeading(headings, ['middle name', 'middle names']);
  function valueOf(cells: string[], columns = chosen): string {
    const joined = (some: number[]) =>
      some
        .map((index) => cellValue(cells[index]))
        .filter(Boolean)
        .join(' ');
    const [name, rest] = [joined([bareName]), joined(columns.filter((index) => index !== bareName))];
    return columns.includes(bareName) && isWholeName(name, rest) ? name : joined(columns);
  }
  /** Many credentials leave the middle name out. */
  const withoutMiddle =
    chosen.length > 2 && chosen.includes(middleName) ? chosen.filter((index) => index !== middleName) : undefined;
  const values = rows.map(({ cells }) => valueOf(cells));
  const [heading, rounded] = [valueOf(headings), losesDigits(values)];

  function faultOf(value: string, cells: string[]): string | undefined {
    if (value.length > longestEntry) return `The cell is longer than ${longestEntry} characters.`;
    if (cells.slice(width).some((cell) => cell.trim())) return strayCells;
    if (value && value === heading) return 'The row repeats the headings.';
    if (rounded && /^\d{16,}$/.test(value))
      return 'The spreadsheet has kept only 15 digits. Format the column as text.';
    return damageTo(value) ?? faults.find(([pattern]) => pattern.test(value))?.[1];
  }

  rows.forEach(({ line, cells }, at) => {
    const value = values[at] ?? '';
    const fault = faultOf(value, cells);
    const key = fault ? '' : matchKey(value);
    const first = firstLines.get(key);
    const cause = fault ?? (first === undefined ? undefined : `The same as line ${first}.`);
    if (cause) return void refused.push({ line, value: excerpt(value), cause });
    firstLines.set(key, line);
    entries.push({ line, value, key, shortKey: withoutMiddle && matchKey(valueOf(cells, withoutMiddle)) });
  });
  return { entries, refused };
}

export function readList(sheet: SheetRow[], layout: ListLayout): ListRows {
  if (!sheet.length) throw new Problem('bad-input', 'The list is empty.');
  const headingRow = findHeadingRow(sheet, layout);
  const headings = headingRow?.cells ?? [];
  const body = sheet.filter(({ line }) => line > (headingRow?.line ?? 0));
  const rows = headings.length === 1 && isOneOf(layout.claim, fullNames) ? rejoinNames(body) : body;
  const width = headings.length || rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  const letters = Array.from({ length: Math.min(width, 702) }, (_, index) => letterOf(index));

  function chooseColumns(): number[] {
    if (layout.columns?.length) return layout.columns.map((name) => namedColumn(name, headings, letters));
    const byHeading = columnsFor(layout.claim, headings);
    const inUse = [...letters.keys()].filter((index) => rows.some(({ cells }) => cells[index]?.trim()));
    return byHeading.length || inUse.length > 1 ? byHeading : inUse;
  }

  const chosen = chooseColumns();
  return {
    headingLine: headingRow?.line ?? 0,
    columns: letters.map((letter, index) => ({
      letter,
      heading: excerpt(headings[index]?.trim() ?? '', 40),
    })),
    chosen: chosen.map(letterOf),
    ...(chosen.length ? readEntries(rows, chosen, headings, width) : { entries: [], refused: [] }),
  };
}
