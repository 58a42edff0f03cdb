import { isUtf8 } from 'node:buffer';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { decodeTextFile, asBuffer, startsWith } from '../../base/bytes.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { siblingModule } from '../../base/module-path.ts';
import { codeOf, excerpt, malformed, Problem } from '../../base/problem.ts';
import type { Sheets } from './workbook.ts';

export interface SheetRow {
  /** As an editor or a spreadsheet program numbers it. */
  line: number;
  cells: string[];
}

interface Spreadsheet {
  /** Rows with nothing in them are left out. */
  rows: SheetRow[];
  /** `xlsx`, or the text's encoding. Any but UTF-8 and UTF-16 is a guess, unless it was asked for. */
  encoding: string;
  /** A workbook's sheets that hold something, and the one that was read. */
  sheets: string[];
  sheet?: string;
}

export interface SpreadsheetOptions {
  encoding?: string;
  sheet?: string;
}

const separators = ['\t', ';', ',', '|'];
const sniffedRows = 50;
const workbookHeapMiB = 512;
const notASpreadsheet = () =>
  malformed('The file is not a spreadsheet. Save it as CSV or as an Excel workbook (.xlsx).');

const filled = (rows: SheetRow[]) => rows.filter(({ cells }) => cells.some((cell) => cell.trim()));

/** On a thread of its own: a long workbook takes seconds, and one far-off cell makes the reader fill in all before it. */
async function sheetsOf(bytes: Uint8Array): Promise<Sheets> {
  const worker = new Worker(siblingModule(import.meta.url, 'workbook.entry'), {
    workerData: bytes,
    resourceLimits: { maxOldGenerationSizeMb: workbookHeapMiB },
  });
  const [reply] = (await once(worker, 'message').catch((error: unknown) => {
    if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    return [`The workbook needs more than the limit of ${workbookHeapMiB} MiB to read. Save it as CSV.`];
  })) as [Sheets | string];
  if (typeof reply === 'string') throw malformed(reply);
  return reply;
}

async function readWorkbook(bytes: Uint8Array, wanted: string | undefined): Promise<Spreadsheet> {
  const used = (await sheetsOf(bytes))
    .map(({ sheet, rows }) => ({ sheet, rows: filled(rows) }))
    .filter(({ rows }) => rows.length);
  const sheets = used.map(({ sheet }) => sheet);
  const chosen = used.find(({ sheet }) => wanted === undefined || sheet.toLowerCase() === wanted.toLowerCase());
  if (wanted !== undefined && !chosen) {
    throw new Problem(
      'bad-input',
      `The workbook has no sheet "${excerpt(wanted)}". It has: ${excerpt(sheets.join(', '))}.`,
    );
  }
  return { rows: [], ...chosen, encoding: 'xlsx', sheets };
}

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
  return filled(rows);
}

/** The separator that gives most rows the same width. One that splits only a title, or only some names, is none. */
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

async function readText(bytes: Uint8Array, asked: string | undefined): Promise<Spreadsheet> {
  const { text: written, encoding } = await decode(bytes, asked);
  if (written.includes('\0') || /^\s*(%PDF-|\{\\rtf|<(\?xml|!doctype|html|table)|[[{]\s*["{[])/i.test(written)) {
    throw notASpreadsheet();
  }
  // Excel names the separator in a first line; old programs end a file with Ctrl-Z.
  const declared = /^"?sep=(.)"?\r?$/im.exec(written.slice(0, 12));
  const text = written
    .slice(declared?.[0].trimEnd().length)
    .replace(/\r+\n|\r/g, '\n')
    .replaceAll('\x1a', '');
  return { rows: await parseRows(text, declared?.[1] ?? (await findSeparator(text))), encoding, sheets: [] };
}

/** CSV with any common separator and encoding, or XLSX. Every cell is text; a workbook's dates become ISO 8601. */
export async function readSpreadsheet(bytes: Uint8Array, options: SpreadsheetOptions = {}): Promise<Spreadsheet> {
  checkSize('The spreadsheet', bytes.length, limits.fileBytes);
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw malformed('This is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without a password.');
  }
  return startsWith(bytes, 0x50, 0x4b, 3, 4) ? readWorkbook(bytes, options.sheet) : readText(bytes, options.encoding);
}
