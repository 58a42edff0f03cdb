// Finds the headings, below any title and in one row or two.
import { Problem } from '../../base/problem.ts';
import type { SheetRow } from '../spreadsheet/sheet.ts';
import { doubts, isAboutOthers, meaningOf } from './heading.ts';
import type { Field } from './vocabulary.ts';
import { lettersOf } from './words.ts';

export interface Headings {
  /** The first line of the headings, or 0 if there are none. */
  line: number;
  lastLine: number;
  cells: string[];
}

export interface HeadingHints {
  /** 0 for a list without headings. */
  headingLine?: number;
  /** Headings that the caller looks for, beside those of a person's fields. */
  expected?: string[];
}

const searchedRows = 30;
const none: Headings = { line: 0, lastLine: 0, cells: [] };
const identifying = new Set<Field | undefined>(['fullName', 'name', 'firstName', 'lastName', 'id', 'email', 'phone']);

const filledCells = ({ cells }: SheetRow) => cells.filter((cell) => cell.trim());
const widthOf = (row: SheetRow) => filledCells(row).length;

/** "Guest" heads a column only if names follow it, and no row of the list comes before it. */
function headsNames(row: SheetRow, column: number, rows: SheetRow[]): boolean {
  if (widthOf(row) === 1) return rows.every((other) => widthOf(other) === 1);
  const comesFirst = rows.every((other) => other.line >= row.line || widthOf(other) < widthOf(row));
  const below = rows.filter(({ line }) => line > row.line);
  return comesFirst && 2 * below.filter(({ cells }) => /\S\s+\S/.test(cells[column] ?? '')).length > below.length;
}

/** How many of a row's cells are known headings. 0 if none of them identifies a person. */
function scoreOf(row: SheetRow, rows: SheetRow[], expected: string[]): number {
  const fields = row.cells.slice(0, 200).map((cell, at) => {
    if (lettersOf(cell) && expected.includes(lettersOf(cell))) return 'id';
    const meaning = meaningOf(cell);
    return meaning?.doubt === doubts.role && !headsNames(row, at, rows) ? undefined : meaning?.field;
  });
  return fields.some((field) => identifying.has(field)) ? new Set(fields.filter(Boolean)).size : 0;
}

/** A heading that spans columns or rows leaves the cells that it covers empty. */
function arePair(upper: SheetRow, lower: SheetRow): boolean {
  if (lower.line !== upper.line + 1) return false;
  const labels = filledCells(lower);
  const known = labels.filter((cell) => (meaningOf(cell)?.doubt ?? doubts.role) < doubts.role);
  if (known.length < 2 || labels.some((cell) => /@|^[\d\W]{4,}$/.test(cell) && /[@\d]/.test(cell))) return false;
  const spansRows = upper.cells.some((cell, at) => meaningOf(cell) && !lower.cells[at]?.trim());
  const spansColumns = widthOf(upper) < labels.length || new Set(filledCells(upper)).size < widthOf(upper);
  const isGrouped = new Set(labels).size < labels.length && widthOf(upper) > 1;
  const splitsName = meaningOf(filledCells(upper)[0] ?? '')?.field === 'name' && widthOf(upper) > 1;
  return spansRows || (spansColumns && (isGrouped || splitsName));
}

function joined(upper: SheetRow, lower: SheetRow): Headings {
  let group = '';
  const cells = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, at) => {
    const [above = '', below = ''] = [upper.cells[at]?.trim(), lower.cells[at]?.trim()];
    group = above || group;
    if (!below) return above;
    return isAboutOthers(group) || (above && !meaningOf(below) && !meaningOf(above)) ? `${group} ${below}` : below;
  });
  return { line: upper.line, lastLine: lower.line, cells };
}

export function findHeadings(rows: SheetRow[], { headingLine, expected = [] }: HeadingHints = {}): Headings {
  if (headingLine === 0) return none;
  const top = rows.slice(0, searchedRows);
  const wanted = expected.map(lettersOf);
  const best = () =>
    top
      .map((row) => ({ row, score: scoreOf(row, top, wanted) }))
      .filter(({ score }) => score > 0)
      .toSorted((one, other) => other.score - one.score || widthOf(other.row) - widthOf(one.row))[0]?.row;
  const row = headingLine === undefined ? best() : rows.find(({ line }) => line === headingLine);
  if (!row) {
    if (headingLine === undefined) return none;
    throw new Problem('bad-input', `Line ${headingLine} is empty, and cannot hold the headings.`);
  }
  const [before, after] = [rows[rows.indexOf(row) - 1], rows[rows.indexOf(row) + 1]];
  if (after && arePair(row, after)) return joined(row, after);
  if (before && headingLine === undefined && arePair(before, row)) return joined(before, row);
  return { line: row.line, lastLine: row.line, cells: row.cells };
}
