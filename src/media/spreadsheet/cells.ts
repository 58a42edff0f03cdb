// What a spreadsheet's cells may hold in place of what a person meant.

const damage: [RegExp, string][] = [
  [/^\d([.,]\d+)?E\+\d+$/i, 'The spreadsheet has rounded this number. Format the column as text, and enter it again.'],
  [
    /^#(N\/[ABD]|NV|REF!|BEZUG!|(VALUE|VALEUR|WERT|¡?VALOR)!|(NAME|NOM|¿NOMBRE)\?|DIV\/0!|NUM!|NULL!|SPILL!|ERROR.*|#+)$|^Err:\d+$/,
    'The cell holds a spreadsheet error.',
  ],
  [
    /[\uFFFD\x80-\x9f]|\p{L}\?\p{L}|\?\?|[Ã\xa1-\xbf][\xa1-\xbf]/u,
    'Some letters were lost or garbled. Save the file as "CSV UTF-8" or XLSX.',
  ],
];

/** For a cell that should hold a name or a number. */
export const damageTo = (cell: string) => damage.find(([pattern]) => pattern.test(cell))?.[1];

/** Those from U+0080 on are left for `damageTo`, since they show a wrong encoding. */
const strayControls = /[^\P{Cc}\t\n\r\x80-\x9f]/gu;

/** Also undoes the two ways in which people keep a spreadsheet from eating leading zeros. */
export const cellValue = (cell = '') =>
  cell
    .replace(strayControls, ' ')
    .trim()
    .replace(/^="(.*)"$|^'(\+?\d+)$/, '$1$2');

/** Excel keeps 15 digits of a number and writes zeros for the rest. Gives a check for each of a column's values. */
export function lostDigitsCheck(column: string[]): (value: string) => string | undefined {
  const isLong = (value: string) => /^\d{16,}$/.test(value);
  const long = column.filter(isLong);
  const rounded = long.length >= 3 && long.every((value) => /^\d{15}0+$/.test(value));
  return (value) =>
    rounded && isLong(value) ? 'The spreadsheet has kept only 15 digits. Format the column as text.' : undefined;
}
