// Opens a file of people, and chooses its sheet.
import { excerpt, Problem } from '../../base/problem.ts';
import { readSpreadsheet } from '../spreadsheet/read.ts';
import type { Sheet, SheetRow } from '../spreadsheet/sheet.ts';
import { findHeadings, type HeadingHints } from './heading-row.ts';
import { meaningOf } from './heading.ts';
import type { RosterOptions } from './options.ts';
import { lettersOf, phrases, wordsOf } from './words.ts';

export interface RosterSource {
  /** `xlsx`, `ods`, or the text's encoding. */
  encoding: string;
  isEncodingGuessed: boolean;
  /** A workbook's sheets that hold something, and the one that was read. */
  sheets: string[];
  sheet?: string;
}

/** Sheets that may have a column of names, and yet are not the list. */
const asides = phrases(`summary, overview, info, readme, instructions, notes, settings, example, template, old, archive,
  cancelled, canceled, cancellations, refunds, refunded, waitlist, waiting, declined, résumé, Übersicht, Warteliste, resumen`);

/** Higher for a sheet that is more likely the list. */
function meritOf({ name, hidden, rows }: Sheet, { expected = [] }: HeadingHints): number {
  const { cells, lastLine } = findHeadings(rows, { expected });
  const hasRows = lastLine > 0 && rows.some(({ line }) => line > lastLine);
  const isWanted = (cell: string) =>
    /^name$|Name$/.test(meaningOf(cell)?.field ?? '') || expected.map(lettersOf).includes(lettersOf(cell));
  const isAside = wordsOf(name).some((word) => asides.has(word));
  return (hidden ? 0 : 8) + (hasRows && cells.some(isWanted) ? 4 : 0) + (isAside ? 0 : 2) + (hasRows ? 1 : 0);
}

function chooseSheet(sheets: Sheet[], options: RosterOptions & HeadingHints): Sheet | undefined {
  const wanted = options.sheet;
  if (wanted === undefined || !sheets[0]?.name) {
    const merits = sheets.map((sheet) => (sheets.length > 1 ? meritOf(sheet, options) : 0));
    return sheets[merits.indexOf(Math.max(...merits))];
  }
  const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (sheet) return sheet;
  const names = excerpt(sheets.map(({ name }) => name).join(', '));
  throw new Problem('bad-input', `The workbook has no sheet "${excerpt(wanted)}". It has: ${names}.`);
}

export async function openRosterFile(
  bytes: Uint8Array,
  options: RosterOptions & HeadingHints,
): Promise<{ rows: SheetRow[]; source: RosterSource }> {
  const { encoding, sheets } = await readSpreadsheet(bytes, options.encoding);
  const chosen = chooseSheet(sheets, options);
  const source = {
    encoding,
    isEncodingGuessed: options.encoding === undefined && !/^(utf|xlsx|ods)/.test(encoding),
    sheets: sheets.map(({ name }) => name).filter(Boolean),
    sheet: chosen?.name ? chosen.name : undefined,
  };
  return { rows: chosen?.rows ?? [], source };
}
