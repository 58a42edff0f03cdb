// What a spreadsheet's cells may hold in place of what a person meant.

const damage: [RegExp, string][] = [
  [/^\d([.,]\d+)?E\+\d+$/i, 'The spreadsheet has rounded this number. Format the column as text, and enter it again.'],
  [/^#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|ERROR.*|#+)$/, 'The cell holds a spreadsheet error.'],
  [
    /[\uFFFD\x80-\x9f]|\p{L}\?\p{L}|\?\?|[Ã\xa1-\xbf][\xa1-\xbf]/u,
    'Some letters were lost or garbled. Save the file as "CSV UTF-8" or XLSX.',
  ],
];

/** For a cell that should hold a name or a number. */
export const damageTo = (cell: string) => damage.find(([pattern]) => pattern.test(cell))?.[1];

export const strayCells = 'The row has more cells than there are headings. Put a value that holds a comma in quotes.';

const wordsOf = (text: string) =>
  text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);

/** Beside a column of first names or of surnames, "Name" holds either the other part or the whole. */
export function isWholeName(name: string, part: string): boolean {
  const [all, some] = [wordsOf(name), wordsOf(part)];
  return all.length > some.length && some.every((word) => all.includes(word));
}
