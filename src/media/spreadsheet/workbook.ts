import { unzipSync } from 'fflate';
import { checkSize, limits } from '../../base/limits.ts';
import { isProblem, malformed } from '../../base/problem.ts';
import { readOds } from './ods.ts';
import type { Sheet } from './sheet.ts';
import { readXlsx } from './xlsx.ts';

const largestWorkbookBytes = 10 * limits.fileBytes;

const notAWorkbook = () =>
  malformed('The file is damaged, or is no Excel workbook or ODS spreadsheet. Save it as .xlsx, .ods or CSV.');

/** Each part is held to the size that it declares, so that a zip bomb is never unpacked. */
function unpack(bytes: Uint8Array) {
  let total = 0;
  return unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$|^mimetype$/.test(name)) return false;
      checkSize('The workbook, once unpacked,', (total += originalSize), largestWorkbookBytes);
      return true;
    },
  });
}

/** Each sheet of an XLSX or ODS file, as rows of text. */
export function readWorkbook(bytes: Uint8Array): { kind: 'xlsx' | 'ods'; sheets: Sheet[] } {
  try {
    const parts = unpack(bytes);
    const isOds = new TextDecoder().decode(parts.mimetype).includes('opendocument.spreadsheet');
    const content = isOds ? parts['content.xml'] : undefined;
    const sheets = content ? readOds(content) : readXlsx(parts);
    if (!sheets.length) throw notAWorkbook();
    return { kind: content ? 'ods' : 'xlsx', sheets };
  } catch (error) {
    throw isProblem(error) ? error : notAWorkbook();
  }
}
