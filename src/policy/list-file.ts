import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import { readSpreadsheet } from '../media/spreadsheet/read.ts';
import { readList } from './list-import.ts';

export const listOptionsSchema = z.object({
  claim: z.string().trim().min(1, 'Say which claim the list is matched on.').max(500),
  columns: z.array(z.string()).max(5).optional(),
  headingLine: z.int().min(0).optional(),
  encoding: z.string().optional(),
  sheet: z.string().optional(),
});

export type ListFile = Awaited<ReturnType<typeof readListFile>>;

const sampleSize = 8;

/** A list as it would be stored, and what the operator should see of it first. */
export async function readListFile(bytes: Uint8Array, given: z.input<typeof listOptionsSchema>) {
  const options = listOptionsSchema.parse(given);
  const { rows, encoding, sheets, sheet } = await readSpreadsheet(bytes, options);
  const { entries, ...layout } = readList(rows, options);
  const guessed = options.encoding === undefined && !/^(utf|xlsx)/.test(encoding);
  // A wrong encoding shows only in letters beyond ASCII, so those entries go first.
  const telling = guessed ? entries.filter(({ value }) => /\P{ASCII}/u.test(value)).slice(0, sampleSize / 2) : [];
  const sample = [...new Set([...telling, ...entries.slice(0, sampleSize)])].slice(0, sampleSize);
  const notes = [
    guessed && `The file does not name its encoding, and was read as ${encoding}. Check the accented letters.`,
    sheets.length > 1 && `The workbook has ${sheets.length} sheets. Only "${sheet ?? ''}" was read.`,
    layout.headingLine === 0 && 'No headings were found, so every row is an entry.',
  ].filter((note) => note !== false);

  return {
    claim: options.claim,
    keys: [...new Set(entries.flatMap(({ key, shortKey }) => (shortKey ? [key, shortKey] : [key])))],
    preview: {
      ...layout,
      encoding,
      sheets,
      sheet,
      notes,
      entries: entries.length,
      sample: sample.map(({ line, value }) => ({ line, value })).toSorted((one, other) => one.line - other.line),
    },
  };
}

/** An empty import would wipe the list that is there. */
export function requireEntries({ keys, claim, preview: { columns, chosen, refused } }: ListFile): void {
  if (keys.length) return;
  const choices = columns.map(({ letter, heading }) => `${letter} ${heading}`.trim()).join(', ');
  const cause =
    columns.length > 1 && !chosen.length
      ? `Choose the column that holds "${claim}": ${choices}.`
      : `The list has no usable entry.${refused[0] ? ` Line ${refused[0].line}: ${refused[0].cause}` : ''}`;
  throw new Problem('bad-input', `${cause} Nothing was changed.`);
}
