// Whether a spreadsheet's columns are clear enough to sign.
import { valuesIn } from '../../media/roster/columns.ts';
import type { RosterOptions } from '../../media/roster/options.ts';
import type { Roster } from '../../media/roster/roster.ts';
import { attributeFor, attributes } from '../attributes.ts';

const telling = ['fullName', 'name', 'firstName', 'lastName', 'id', 'dateOfBirth'] as const;

/** The only column of names, where its heading says that it holds half of each. */
function loneHalf({ columns }: Roster): number | undefined {
  const [only, ...more] = (['fullName', 'name', 'firstName', 'lastName'] as const).filter((field) => field in columns);
  return !more.length && (only === 'firstName' || only === 'lastName') ? columns[only] : undefined;
}

/** A column of unknown meaning beside half a name, whose cells are words that mostly differ. */
function likelyOtherHalf({ table, layout }: Roster, half: number) {
  return layout.columns.find(({ field, use }, at) => {
    if (Math.abs(at - half) !== 1 || (field ?? use)) return false;
    const words = new Set(valuesIn(table, at).filter((value) => /^[\p{L}\p{M}'’. -]+$/u.test(value)));
    return 2 * words.size > table.body.length;
  });
}

export function columnProblem(roster: Roster, { fields = {} }: RosterOptions): string | undefined {
  const { columns, rivals, layout } = roster;
  if ((columns.fullName ?? columns.name ?? columns.firstName ?? columns.lastName) === undefined) {
    return 'The spreadsheet has no column of names. Choose it, or give it a row of headings with "Full Name", or "First Name" and "Last Name".';
  }
  const contested = telling.find((field) => field in rivals && !(field === 'name' && 'fullName' in columns));
  if (contested) {
    const { title } = attributes[attributeFor(contested) ?? 'fullName'];
    return `Two columns hold "${title}". Choose one of them, or remove or rename the other.`;
  }
  const half = 'firstName' in fields || 'lastName' in fields ? undefined : loneHalf(roster);
  const other = half === undefined ? undefined : likelyOtherHalf(roster, half);
  return (
    other &&
    `"${layout.columns[half ?? 0]?.heading ?? ''}" is half a name, and "${other.heading}" may be the other half. Choose the columns of the name.`
  );
}

export function columnNotes(roster: Roster): string[] {
  const { columns } = roster.layout;
  const half = columns[loneHalf(roster) ?? -1];
  const unused = columns
    .filter(({ heading, field, use }) => heading && !field && !use)
    .map(({ heading }) => `"${heading}"`);
  return [
    half && `The passes bear half a name: "${half.heading}" is the only column of names.`,
    unused.length > 0 && `Columns that are not on the passes: ${unused.join(', ')}.`,
  ].filter((note) => typeof note === 'string');
}
