// Turns a spreadsheet's rows into the entries of a guest list or a block list.
import { excerpt, Problem } from '../encoding/problem.ts';
import type { SheetRow } from '../encoding/spreadsheet.ts';
import { familyNames, fullNames, givenNames, isOneOf } from './claim-names.ts';
import { foldText, matchKey } from './match-key.ts';

interface ListLayout {
  claim: string;
  /** Headings, letters or numbers. The cells of several columns are joined, as a first and a last name are. */
  columns?: string[];
  /** 0 for a list without headings. */
  headingLine?: number;
}

interface ListRows {
  headingLine: number;
  columns: { letter: string; heading: string }[];
  /** The letters of the columns that were read, in order. */
  chosen: string[];
  /** Empty until a column is chosen. */
  entries: { line: number; value: string; key: string }[];
  refused: { line: number; value: string; cause: string }[];
}

const headingSearchRows = 20;
const longestEntry = 300;

const wholeName = [...fullNames, 'guest', 'guest name', 'attendee', 'visitor', 'nom complet', 'nom', 'nombre'];
const firstName = [...givenNames, 'first', 'forename', 'given names', 'prenom', 'nombre', 'vorname'];
const lastName = [...familyNames, 'last', 'nom', 'nom de famille', 'apellido', 'apellidos', 'nachname'];
const synonyms = [
  wholeName,
  ['email', 'email address', 'email id', 'mail', 'courriel', 'correo'],
  ['phone', 'phone number', 'mobile', 'mobile number', 'telephone', 'tel'],
  ['id', 'id number', 'id no', 'identifier', 'uin', 'document number'],
];

/** "E-mail (work):" is "email". */
const plainHeading = (cell: string) => foldText(cell.slice(0, 100)).replace(/\([^()]*\)|[^\p{L}\p{M}\p{N}]/gu, '');
const findHeading = (cells: string[], names: string[]) =>
  cells.findIndex((cell) => plainHeading(cell) && names.map(plainHeading).includes(plainHeading(cell)));

const letterOf = (index: number): string =>
  (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

function columnsFor(claim: string, cells: string[]): number[] {
  const leaf = claim.split('.').at(-1) ?? claim;
  if (isOneOf(leaf, fullNames)) {
    const first = findHeading(cells, firstName);
    // Beside a column of first names, "Name" holds the rest.
    const last = [findHeading(cells, lastName), findHeading(cells, ['name'])].find((at) => at >= 0) ?? -1;
    if (first >= 0 && last >= 0) return [first, last];
  }
  const headings = [[claim], [leaf], ...synonyms.filter((group) => isOneOf(leaf, group))];
  return headings
    .map((names) => findHeading(cells, names))
    .filter((at) => at >= 0)
    .slice(0, 1);
}

/** A title or a note may stand above the headings, and is narrower than they are. */
function findHeadingRow(rows: SheetRow[], { claim, columns = [], headingLine }: ListLayout): SheetRow | undefined {
  if (headingLine === 0) return undefined;
  if (headingLine !== undefined) {
    const row = rows.find(({ line }) => line === headingLine);
    if (!row) throw new Problem('bad-input', `Line ${headingLine} is empty, and cannot hold the headings.`);
    return row;
  }
  const known = [...columns.filter((name) => !/^([a-z]|\d+)$/i.test(name)), ...synonyms.flat(), ...givenNames];
  const width = ({ cells }: SheetRow) => cells.filter((cell) => cell.trim()).length;
  return rows
    .slice(0, headingSearchRows)
    .filter(({ cells }) => columnsFor(claim, cells).length || findHeading(cells, known) >= 0)
    .toSorted((one, other) => width(other) - width(one))[0];
}

function namedColumn(name: string, headings: string[], letters: string[]): number {
  const byPlace = /^\d+$/.test(name) ? Number(name) - 1 : letters.indexOf(name.toUpperCase());
  const index = byPlace >= 0 && byPlace < letters.length ? byPlace : findHeading(headings, [name]);
  if (index >= 0) return index;
  const choices = excerpt((headings.length ? headings : letters).join(', '), 200);
  throw new Problem('bad-input', `The list has no column "${excerpt(name)}". It has: ${choices}.`);
}

/** Undoes the two ways in which people keep a spreadsheet from eating leading zeros. */
const cellValue = (cell = '') => cell.trim().replace(/^="(.*)"$|^'(\d+)$/, '$1$2');

const faults: [RegExp, string][] = [
  [/^$/, 'The cell is empty.'],
  [/^\d([.,]\d+)?E\+\d+$/i, 'The spreadsheet has rounded this number. Format the column as text, and enter it again.'],
  [/^#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|ERROR.*|#+)$/, 'The cell holds a spreadsheet error.'],
  [
    /[\uFFFD\x80-\x9f]|\p{L}\?\p{L}|\?\?|[Ã\xa1-\xbf][\xa1-\xbf]/u,
    'Some letters were lost or garbled. Save the list as "CSV UTF-8" or XLSX.',
  ],
  [/\n/, 'The cell holds several lines. Give each entry a row.'],
  [/^[^\p{L}\p{N}]+$/u, 'The cell has no letter or digit.'],
];

/** Excel keeps 15 digits of a number and writes zeros for the rest. */
function losesDigits(values: string[]): boolean {
  const long = values.filter((value) => /^\d{16,}$/.test(value));
  return long.length >= 3 && long.every((value) => /^\d{15}0+$/.test(value));
}

function readEntries(rows: SheetRow[], chosen: number[], headings: string[], width: number) {
  const entries: ListRows['entries'] = [];
  const refused: ListRows['refused'] = [];
  const firstLines = new Map<string, number>();
  const valueOf = (cells: string[]) =>
    chosen
      .map((index) => cellValue(cells[index]))
      .join(' ')
      .trim();
  const values = rows.map(({ cells }) => valueOf(cells));
  const [heading, rounded] = [valueOf(headings), losesDigits(values)];

  function faultOf(value: string, cells: string[]): string | undefined {
    if (value.length > longestEntry) return `The cell is longer than ${longestEntry} characters.`;
    if (cells.slice(width).some((cell) => cell.trim())) {
      return 'The row has more cells than there are headings. Put a value that holds a comma in quotes.';
    }
    if (value && value === heading) return 'The row repeats the headings.';
    if (rounded && /^\d{16,}$/.test(value))
      return 'The spreadsheet has kept only 15 digits. Format the column as text.';
    return faults.find(([pattern]) => pattern.test(value))?.[1];
  }

  rows.forEach(({ line, cells }, at) => {
    const value = values[at] ?? '';
    const fault = faultOf(value, cells);
    const key = fault ? '' : matchKey(value);
    const first = firstLines.get(key);
    const cause = fault ?? (first === undefined ? undefined : `The same as line ${first}.`);
    if (cause) return void refused.push({ line, value: excerpt(value), cause });
    firstLines.set(key, line);
    entries.push({ line, value, key });
  });
  return { entries, refused };
}

export function readList(sheet: SheetRow[], layout: ListLayout): ListRows {
  if (!sheet.length) throw new Problem('bad-input', 'The list is empty.');
  const headingRow = findHeadingRow(sheet, layout);
  const headings = headingRow?.cells ?? [];
  const body = sheet.filter(({ line }) => line > (headingRow?.line ?? 0));
  // Under a single heading, "Smith, Jane" without its quotes is still one name.
  const wholeLines = headings.length === 1 && isOneOf(layout.claim, fullNames);
  const rows = wholeLines ? body.map(({ line, cells }) => ({ line, cells: [cells.filter(Boolean).join(', ')] })) : body;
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
