import { startsWith } from '../../base/bytes.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { malformed } from '../../base/problem.ts';
import { readCsv } from './csv.ts';
import type { Sheet } from './sheet.ts';

export interface Spreadsheet {
  /** `xlsx`, `ods`, or the text's encoding. Any but UTF-8 and UTF-16 is a guess, unless it was asked for. */
  encoding: string;
  /** Those that hold something. */
  sheets: Sheet[];
}

export const isWorkbook = (bytes: Uint8Array) => startsWith(bytes, 0x50, 0x4b, 3, 4);

/** CSV, XLSX or ODS. Every cell is text: a number as the cell shows it, and a workbook's date in ISO 8601. */
export async function readSpreadsheet(bytes: Uint8Array, encoding?: string): Promise<Spreadsheet> {
  checkSize('The spreadsheet', bytes.length, limits.fileBytes);
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw malformed('This is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without a password.');
  }
  if (isWorkbook(bytes)) {
    const { kind, sheets } = (await import('./workbook.ts')).readWorkbook(bytes);
    return { encoding: kind, sheets: sheets.filter(({ rows }) => rows.length) };
  }
  const text = await readCsv(bytes, encoding);
  return { encoding: text.encoding, sheets: text.rows.length ? [{ name: '', rows: text.rows }] : [] };
}
