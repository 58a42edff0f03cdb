// Puts a person's name together from the columns that hold its parts.
import { cellValue } from '../spreadsheet/cells.ts';
import type { Columns, Table } from './columns.ts';

export interface Name {
  fullName: string;
  firstName?: string;
  middleName?: string;
  lastName?: string;
}

const wordsIn = (text: string) =>
  text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);

/** Beside a column of first names or of surnames, "Name" holds either the other part or the whole. */
function isWholeName(name: string, part: string): boolean {
  const [all, some] = [wordsIn(name), wordsIn(part)];
  return all.length > some.length && some.every((word) => all.includes(word));
}

export const joinWords = (...parts: (string | undefined)[]) => parts.filter(Boolean).join(' ');

/** Gives a function from a row's cells to its name. */
export function nameReader({ body }: Table, columns: Columns): (cells: string[]) => Name {
  const read = (cells: string[], field: keyof Columns) => cellValue(cells[columns[field] ?? -1]) || undefined;
  const partsOf = (cells: string[]) => ({
    firstName: read(cells, 'firstName'),
    middleName: read(cells, 'middleName'),
    lastName: joinWords(read(cells, 'namePrefix'), read(cells, 'lastName'), read(cells, 'secondLastName')) || undefined,
  });
  const lacking = (['firstName', 'lastName'] as const).filter((field) => columns[field] === undefined);
  const beside = lacking[0] === 'firstName' ? 'lastName' : 'firstName';
  const isWhole = (cells: string[]) => isWholeName(read(cells, 'name') ?? '', read(cells, beside) ?? '');
  // If "Name" holds the whole name in most rows, it does in all: also "Robert Smith" beside the first name "Bob".
  const telling = body.slice(0, 1000).filter(({ cells }) => read(cells, 'name') && read(cells, beside));
  const mostlyWhole = 2 * telling.filter(({ cells }) => isWhole(cells)).length > telling.length;
  const half = lacking.length === 1 ? lacking[0] : undefined;

  return (cells) => {
    const parts = partsOf(cells);
    const name = read(cells, 'name');
    const isHalf = half && name && parts[beside] && !isWhole(cells) && !(mostlyWhole && name.includes(' '));
    if (isHalf) parts[half] = half === 'lastName' ? joinWords(read(cells, 'namePrefix'), name) : name;
    const built = joinWords(parts.firstName, parts.middleName, parts.lastName);
    // With both halves given, a bare "Name" of one word is a nickname or repeats a half.
    const whole = isHalf || (parts.firstName && parts.lastName && !name?.includes(' ')) ? undefined : name;
    return { ...parts, fullName: read(cells, 'fullName') ?? whole ?? built };
  };
}
