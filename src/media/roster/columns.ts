// Which column holds which of a person's fields.
import { excerpt, Problem } from '../../base/problem.ts';
import { cellValue, damageTo } from '../spreadsheet/cells.ts';
import { letterOf, type SheetRow } from '../spreadsheet/sheet.ts';
import { doubts, meaningOf } from './heading.ts';
import type { Field } from './vocabulary.ts';
import { lettersOf } from './words.ts';

export type Columns = Partial<Record<Field, number>>;

/** The operator's choice of a column for a field: a heading, a letter or a number. An empty one stands for none. */
export type ColumnChoices = Partial<Record<Field, string>>;

export interface Table {
  headings: string[];
  width: number;
  body: SheetRow[];
}

export const nameFields = [
  'fullName',
  'name',
  'firstName',
  'middleName',
  'namePrefix',
  'lastName',
  'secondLastName',
] as const;

export const columnLetters = ({ width }: Table) => Array.from({ length: width }, (_, index) => letterOf(index));

/** "E-mail (work):" is "email". */
export function headedBy({ headings }: Table, name: string): number {
  const find = (plain: (cell: string) => string) =>
    headings.findIndex((cell) => plain(cell) && plain(cell) === plain(name));
  const exact = find(lettersOf);
  return exact >= 0 ? exact : find((cell) => lettersOf(cell.slice(0, 200).replace(/\([^()]*\)/g, '')));
}

export function namedColumn(table: Table, name: string): number {
  const letters = columnLetters(table);
  const byPlace = /^\d+$/.test(name) ? Number(name) - 1 : letters.indexOf(name.toUpperCase());
  const index = byPlace >= 0 && byPlace < letters.length ? byPlace : headedBy(table, name);
  if (index >= 0) return index;
  const choices = excerpt((table.headings.length ? table.headings : letters).join(', '), 200);
  throw new Problem('bad-input', `The list has no column "${excerpt(name)}". It has: ${choices}.`);
}

export const valuesIn = ({ body }: Table, column: number) =>
  body.map(({ cells }) => cellValue(cells[column])).filter(Boolean);

/** A heading alone can mislead: "Photo" may ask for consent, and "Ticket" may hold a number. */
function suits(field: Field, doubt: number, values: string[]): boolean {
  if (!values.length) return true;
  if (field === 'face') return values.some((value) => /[.:]/.test(value));
  if (doubt < doubts.loose) return true;
  if (field === 'id') return new Set(values).size === values.length && !values.every(damageTo);
  const wordy = values.filter((value) => /\p{L}{2}/u.test(value) && !/\d{4}|^(yes|no|true|false)$/i.test(value));
  return 2 * wordy.length > values.length;
}

export interface Assignment {
  columns: Columns;
  /** Fields for which a second column has as good a heading, and other values. */
  rivals: Columns;
}

export function assignColumns(table: Table, choices: ColumnChoices = {}): Assignment {
  const [columns, rivals]: [Columns, Columns] = [{}, {}];
  for (const [field, name] of Object.entries(choices)) if (name) columns[field as Field] = namedColumn(table, name);
  const chosen = Object.values(columns);
  const isChosen = (field: Field) => field in choices || (field === 'name' && 'fullName' in choices);

  const candidates = table.headings.slice(0, table.width).flatMap((heading, column) => {
    const meaning = meaningOf(heading);
    if (!meaning || isChosen(meaning.field) || chosen.includes(column)) return [];
    const values = valuesIn(table, column);
    // "Born" may be followed by a place.
    if (/^(born|geboren|naissance|nacimiento)$/.test(lettersOf(heading)) && !/\d/.test(values.join())) return [];
    return suits(meaning.field, meaning.doubt, values) ? [{ ...meaning, column, values }] : [];
  });
  const hasNames = candidates.some(({ field, doubt }) => /^(full|first|last)Name$/.test(field) && doubt < doubts.role);
  const ranked = candidates
    .filter(({ doubt }) => doubt < doubts.role || !hasNames)
    .toSorted((one, other) => Number(!one.values.length) - Number(!other.values.length) || one.doubt - other.doubt);
  for (const [field, [best, next]] of Map.groupBy(ranked, ({ field }) => field)) {
    if (!best) continue;
    columns[field] = best.column;
    const isAsGood = next?.doubt === best.doubt && best.doubt < doubts.loose && next.values.length > 0;
    if (isAsGood && next.values.join() !== best.values.join()) rivals[field] = next.column;
  }
  return { columns, rivals };
}
