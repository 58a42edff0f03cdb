// Finds a list's headings, and the columns that hold a claim.
import { excerpt, Problem } from '../base/problem.ts';
import type { SheetRow } from '../media/spreadsheet/read.ts';
import { familyNames, fullNames, givenNames, isOneOf, middleNames } from './claim-names.ts';
import { foldText } from './match-key.ts';

export interface ListLayout {
  claim: string;
  /** Headings, letters or numbers. The cells of several columns are joined, as a first and a last name are. */
  columns?: string[];
  /** 0 for a list without headings. */
  headingLine?: number;
}

const headingSearchRows = 20;

/** Each may head a column of names, or be one person's role. */
const roles = ['guest', 'attendee', 'visitor'];
const wholeName = [...fullNames, ...roles, 'guest name', 'nom complet', 'nom', 'nombre'];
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
export const findHeading = (cells: string[], names: string[]) =>
  cells.findIndex((cell) => plainHeading(cell) && names.map(plainHeading).includes(plainHeading(cell)));

export const letterOf = (index: number): string =>
  (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

function nameParts(cells: string[]): number[] | undefined {
  const [first, last, name] = [
    findHeading(cells, firstName),
    findHeading(cells, lastName),
    findHeading(cells, ['name']),
  ];
  const parts = [first >= 0 ? first : name, last >= 0 ? last : name];
  if (parts.includes(-1) || parts[0] === parts[1]) return undefined;
  const middle = findHeading(cells, [...middleNames, 'middle names']);
  return middle >= 0 ? parts.toSpliced(1, 0, middle) : parts;
}

export function columnsFor(claim: string, cells: string[]): number[] {
  const leaf = claim.split('.').at(-1) ?? claim;
  const parts = isOneOf(leaf, fullNames) ? nameParts(cells) : undefined;
  if (parts) return parts;
  const headings = [[claim], [leaf], ...synonyms.filter((group) => isOneOf(leaf, group))];
  return headings
    .map((names) => findHeading(cells, names))
    .filter((at) => at >= 0)
    .slice(0, 1);
}

const widthOf = ({ cells }: SheetRow) => cells.filter((cell) => cell.trim()).length;

/** "Guest" heads a column only if names follow it, and no row of the list comes before it. */
function withoutRoles(row: SheetRow, rows: SheetRow[]): string[] {
  const comesFirst = rows.every((other) => other.line >= row.line || widthOf(other) < widthOf(row));
  const below = rows.filter(({ line }) => line > row.line);
  const hasNames = (at: number) =>
    2 * below.filter(({ cells }) => /\S\s+\S/.test(cells[at] ?? '')).length > below.length;
  const isRole = (cell: string, at: number) => findHeading([cell], roles) === 0 && !(comesFirst && hasNames(at));
  return widthOf(row) === 1 ? row.cells : row.cells.map((cell, at) => (isRole(cell, at) ? '' : cell));
}

/** A title or a note may stand above the headings, and is narrower than they are. */
export function findHeadingRow(
  rows: SheetRow[],
  { claim, columns = [], headingLine }: ListLayout,
): SheetRow | undefined {
  if (headingLine === 0) return undefined;
  if (headingLine !== undefined) {
    const row = rows.find(({ line }) => line === headingLine);
    if (!row) throw new Problem('bad-input', `Line ${headingLine} is empty, and cannot hold the headings.`);
    return row;
  }
  const known = [...columns.filter((name) => !/^([a-z]|\d+)$/i.test(name)), ...synonyms.flat(), ...givenNames];
  const top = rows.slice(0, headingSearchRows);
  const isHeadings = (cells: string[]) => columnsFor(claim, cells).length > 0 || findHeading(cells, known) >= 0;
  return top
    .filter((row) => isHeadings(withoutRoles(row, top)))
    .toSorted((one, other) => widthOf(other) - widthOf(one))[0];
}

export function namedColumn(name: string, headings: string[], letters: string[]): number {
  const byPlace = /^\d+$/.test(name) ? Number(name) - 1 : letters.indexOf(name.toUpperCase());
  const index = byPlace >= 0 && byPlace < letters.length ? byPlace : findHeading(headings, [name]);
  if (index >= 0) return index;
  const choices = excerpt((headings.length ? headings : letters).join(', '), 200);
  throw new Problem('bad-input', `The list has no column "${excerpt(name)}". It has: ${choices}.`);
}
