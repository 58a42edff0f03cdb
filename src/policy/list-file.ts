import { z } from 'zod';
import { siblingModule } from '../base/module-path.ts';
import { excerpt, Problem } from '../base/problem.ts';
import { openRosterFile } from '../media/roster/file.ts';
import { oddNames } from '../media/roster/notes.ts';
import { rosterOptionsSchema } from '../media/roster/options.ts';
import { readRoster } from '../media/roster/roster.ts';
import { letterOf } from '../media/spreadsheet/sheet.ts';
import { onThread } from '../media/spreadsheet/thread.ts';
import { fullNames, isOneOf } from './claim-names.ts';
import { claimColumns, leafOf } from './list-columns.ts';
import { readEntries, type ListEntry } from './list-import.ts';
import { listNames } from './lists.ts';
import { foldText } from './match-key.ts';

export const listOptionsSchema = rosterOptionsSchema.extend({
  list: z.enum(listNames).default('guestList'),
  claim: z.string().trim().min(1, 'Say which claim the list is matched on.').max(500),
  columns: z.array(z.string()).max(5).optional(),
});

export type ListFile = Awaited<ReturnType<typeof readListFile>>;

const sampleSize = 8;

/** A wrong encoding shows only in letters beyond ASCII, so where it was guessed those entries go first. */
function sampleOf(entries: ListEntry[], isEncodingGuessed: boolean) {
  const telling = isEncodingGuessed ? entries.filter(({ value }) => /\P{ASCII}/u.test(value)) : [];
  return [...new Set([...telling.slice(0, sampleSize / 2), ...entries.slice(0, sampleSize)])]
    .slice(0, sampleSize)
    .toSorted((one, other) => one.line - other.line);
}

/** Match keys take a hyphen for a space. Stored lists and trust packs hold those keys, so the operator is told instead. */
function lostSigns(entries: ListEntry[]): string[] {
  const isSigned = (text: string) => text.startsWith('-') || text.endsWith('-');
  const lost = entries.find(({ value, guest }) => !guest.key.includes('-') && isSigned(foldText(value)));
  if (!lost) return [];
  const value = excerpt(lost.value, 30);
  return [
    `A list ignores the sign in "${value}" (line ${lost.line}), and matches with or without it. A condition tells the two apart.`,
  ];
}

export async function parseListFile(bytes: Uint8Array, options: z.output<typeof listOptionsSchema>) {
  const { claim, columns = [], list } = options;
  const expected = [claim, leafOf(claim), ...columns.filter((name) => !/^([a-z]|\d+)$/i.test(name))];
  const { rows, source } = await openRosterFile(bytes, { ...options, expected });
  if (!rows.length) throw new Problem('bad-input', 'The list is empty.');
  const roster = readRoster(rows, { ...options, expected });
  const claimed = claimColumns(roster, claim, columns);
  const isName = isOneOf(leafOf(claim), fullNames);
  const { entries, refused } = claimed.chosen.length
    ? readEntries(roster, claimed, { ...options, isName })
    : { entries: [], refused: [] };
  const { encoding, isEncodingGuessed, sheets, sheet } = source;
  const notes = [
    isEncodingGuessed &&
      `The file does not name its encoding, and was read as ${encoding}. Check the accented letters.`,
    sheets.length > 1 && `The workbook has ${sheets.length} sheets. Only "${sheet ?? ''}" was read.`,
    roster.layout.headingLine === 0 && 'No headings were found, so every row is an entry.',
    ...roster.notes,
    ...(isName ? oddNames(entries.map(({ line, value }) => ({ line, name: value }))) : lostSigns(entries)),
  ].filter((note) => note !== false);
  const sample = sampleOf(entries, isEncodingGuessed);
  // In the order of the database's index, a long list is stored several times faster.
  const guests = entries
    .map(({ guest }) => guest)
    .sort((one, other) => (one.key < other.key ? -1 : Number(one.key > other.key)));

  return {
    keys: [...new Set(guests.flatMap(({ key, shortKey }) => (shortKey ? [key, shortKey] : [key])))].sort(),
    guests: list === 'guestList' ? guests : [],
    refused,
    summary: {
      ...roster.layout,
      chosen: claimed.chosen.map(letterOf),
      encoding,
      sheets,
      sheet,
      notes,
      entries: entries.length,
      sample: sample.map(({ line, value }) => ({ line, value })),
      /** The people of `sample`, in its order. */
      people: sample.map(({ guest: { name, email, number, extras } }) => ({ name, email, number, extras })),
    },
  };
}

const parse = onThread(siblingModule(import.meta.url, 'list-file.entry'), parseListFile);

/** A list as it would be stored, and what the operator should see of it first. */
export async function readListFile(bytes: Uint8Array, given: z.input<typeof listOptionsSchema>) {
  const options = listOptionsSchema.parse(given);
  const { keys, guests, refused, summary } = await parse(bytes, options);
  return { claim: options.claim, keys, guests, preview: { ...summary, refused } };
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
