import { overLimit } from '../../base/limits.ts';

export interface SheetRow {
  /** As an editor or a spreadsheet program numbers it. */
  line: number;
  cells: string[];
  /** By a filter, or by hand. */
  hidden?: boolean;
  /** The columns whose text is struck through. */
  struck?: number[];
  /** Cells that are merged with those below them, down to `lastLine`. */
  merged?: { column: number; lastLine: number }[];
}

export interface Sheet {
  /** Empty for a text file. */
  name: string;
  hidden?: boolean;
  /** Rows with nothing in them are left out. */
  rows: SheetRow[];
}

export const isFilled = ({ cells }: SheetRow) => cells.some((cell) => cell.trim());

export const letterOf = (index: number): string =>
  (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** No spreadsheet program has more rows, or columns. */
export const mostLines = 2 ** 24;

const mostCells = 10_000_000;

/** Fills a workbook's rows. A few bytes can name a far-off cell or repeat a row, so the gaps count too. */
export function cellWriter() {
  let count = 0;
  return (row: SheetRow, column: number, text: string, struck = false): void => {
    if (!text) return;
    count += Math.max(1, column + 1 - row.cells.length);
    if (count > mostCells) throw overLimit('The workbook', `${mostCells / 1_000_000} million cells`);
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = text;
    if (struck) (row.struck ??= []).push(column);
  };
}

/** A workbook may write 1234567890 as 1.23456789E9. Past 15 digits it has rounded, and the exponent is left to say so. */
export function plainNumber(value: number): string {
  return Math.abs(value) < 1e15 ? String(Number(value.toPrecision(15))) : value.toExponential().toUpperCase();
}
