import { isUtf8 } from 'node:buffer';
import { asBuffer, decodeTextFile } from '../../base/bytes.ts';
import { codeOf, excerpt, malformed, Problem } from '../../base/problem.ts';
import { isFilled, type SheetRow } from './sheet.ts';

const separators = ['\t', ';', ',', '|'];
const sniffedRows = 50;
const notASpreadsheet = () => malformed('The file is not a spreadsheet. Save it as CSV, .xlsx or .ods.');

/** Western text has its accented letters among plain ones, and a few names are too little for statistics. */
async function guessEncoding(bytes: Uint8Array): Promise<string> {
  const file = asBuffer(bytes);
  const asUtf8 = file.toString().match(/\P{ASCII}/gu) ?? [];
  // A stray byte should cost its own row, not every accent in the file.
  if (asUtf8.filter((letter) => letter === '\uFFFD').length * 4 <= asUtf8.length) return 'utf-8';
  const text = file.toString('latin1');
  if (!/[\x80-\xff]{3}/.test(text)) return 'windows-1252';
  const { analyse } = await import('chardet');
  const usable = /^(windows-125\d|ISO-8859-[25-9]|KOI8-R|Shift_JIS|EUC-..|GB18030|Big5)$/i;
  const words = Buffer.from(
    text
      .split(/[\s,;"]/)
      .filter((word) => /[\x80-\xff]{2}/.test(word))
      .join(' '),
    'latin1',
  );
  return analyse(words.subarray(0, 65_536)).find(({ name }) => usable.test(name))?.name ?? 'windows-1252';
}

async function decode(bytes: Uint8Array, asked: string | undefined): Promise<{ text: string; encoding: string }> {
  const unicode = asked === undefined ? decodeTextFile(bytes) : undefined;
  if (unicode !== undefined)
    return { text: unicode, encoding: isUtf8(bytes) && !bytes.includes(0) ? 'utf-8' : 'utf-16' };
  const label = asked ?? (await guessEncoding(bytes));
  try {
    const decoder = new TextDecoder(label);
    return { text: decoder.decode(bytes), encoding: decoder.encoding };
  } catch {
    throw new Problem('bad-input', `"${excerpt(label)}" is not an encoding. Examples: utf-8, windows-1252, macintosh.`);
  }
}

async function parseRows(text: string, delimiter: string, to?: number): Promise<SheetRow[]> {
  const { parse } = await import('csv-parse/sync');
  const rows: SheetRow[] = [];
  let line = 1;
  try {
    parse(text, {
      delimiter,
      to,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record(cells: string[], { lines }) {
        rows.push({ line, cells });
        line = lines + 1;
        return cells;
      },
    });
  } catch (error) {
    const cause =
      codeOf(error) === 'CSV_QUOTE_NOT_CLOSED' ? 'opens a quotation mark that is never closed' : 'is not CSV';
    throw malformed(`Line ${line} ${cause}.`);
  }
  return rows.filter(isFilled);
}

/** The separator that gives most rows the same width. A character that splits only a few rows is not taken. */
async function findSeparator(text: string): Promise<string> {
  let best = { separator: '\t', score: 0 };
  for (const separator of separators) {
    const rows = await parseRows(text, separator, sniffedRows).catch(() => []);
    const byWidth = Map.groupBy(rows, ({ cells }) => cells.length);
    const split = [...byWidth].filter(([width]) => width > 1);
    const score = Math.max(0, ...split.map(([, alike]) => alike.length));
    if (score > best.score) best = { separator, score };
  }
  return best.score ? best.separator : ',';
}

/** Text copied from a chat or a web page comes between Markdown's fences. They become empty lines. */
const withoutFences = (text: string) => text.replace(/^ *(```|~~~)[\w ]*$/gm, '');

/** CSV with any common separator and encoding. */
export async function readCsv(bytes: Uint8Array, asked?: string): Promise<{ rows: SheetRow[]; encoding: string }> {
  const { text: written, encoding } = await decode(bytes, asked);
  if (written.includes('\0') || /^\s*(%PDF-|\{\\rtf|<(\?xml|!doctype|html|table)|[[{]\s*["{[])/i.test(written)) {
    throw notASpreadsheet();
  }
  // Excel names the separator in a first line; old programs end a file with Ctrl-Z.
  const declared = /^"?sep=(.)"?\r?$/im.exec(written.slice(0, 12));
  const text = withoutFences(
    written
      .slice(declared?.[0].trimEnd().length)
      .replace(/\r+\n|\r/g, '\n')
      .replaceAll('\x1a', ''),
  );
  return { rows: await parseRows(text, declared?.[1] ?? (await findSeparator(text))), encoding };
}
