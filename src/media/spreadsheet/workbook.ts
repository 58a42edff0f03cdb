import { unzipSync, zipSync } from 'fflate';
import readXlsx from 'read-excel-file/node';
import { asBuffer } from '../../base/bytes.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { isProblem, malformed } from '../../base/problem.ts';

export type Sheets = Awaited<ReturnType<typeof readSheets>>;

const largestWorkbookBytes = 10 * limits.fileBytes;

function cellText(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().replace('T00:00:00.000Z', '');
  return typeof cell === 'string' || typeof cell === 'boolean' ? String(cell) : '';
}

/** A workbook may write 1234567890 as 1.23456789E9. Past 15 digits it has rounded, and the exponent is left to say so. */
function numberText(written: string): string {
  const value = Number(written);
  if (Math.abs(value) < 1e15) return String(Number(value.toPrecision(15)));
  return written.replace(/e\+?/i, 'E+');
}

/** Unpacked here, where each part is held to the size that it declares, so that a zip bomb never reaches the reader. */
function repack(bytes: Uint8Array): Buffer {
  let total = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false;
      checkSize('The workbook, once unpacked,', (total += originalSize), largestWorkbookBytes);
      return true;
    },
  });
  return asBuffer(zipSync(parts, { level: 0 }));
}

/** Each sheet of an XLSX file, as rows of text. */
export async function readSheets(bytes: Uint8Array) {
  try {
    const book = await readXlsx(repack(bytes), { parseNumber: numberText });
    return book.map(({ sheet, data }) => ({
      sheet,
      rows: data.map((row, at) => ({ line: at + 1, cells: row.map(cellText) })),
    }));
  } catch (error) {
    throw isProblem(error)
      ? error
      : malformed('The file is damaged, or is no Excel workbook. Save it as .xlsx or CSV.');
  }
}
