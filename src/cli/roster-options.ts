// The flags that say how to read a file of people.
import { InvalidArgumentError, type Command } from 'commander';
import { fields, type RosterOptions } from '../media/roster/options.ts';
import { repeated, wholeNumber } from './common.ts';

export interface RosterFlags extends Pick<RosterOptions, 'encoding' | 'sheet' | 'headingLine' | 'take'> {
  field?: RosterOptions['fields'];
  extra?: string[];
}

function addField(text: string, before: RosterOptions['fields'] = {}): RosterOptions['fields'] {
  const [, name = '', column] = /^(\w+)=(.*)$/s.exec(text) ?? [];
  const field = fields.find((known) => known.toLowerCase() === name.toLowerCase());
  if (!field)
    throw new InvalidArgumentError(`Write FIELD=COLUMN, such as lastName=B. The fields are ${fields.join(', ')}.`);
  return { ...before, [field]: column };
}

const addLines = (text: string, before: number[] = []) => [
  ...before,
  ...text.split(',').map((line) => wholeNumber(1, 10_000_000)(line.trim())),
];

export const withRosterOptions = (command: Command) =>
  command
    .option('--sheet <name>', 'of a workbook (default: the first visible one that lists people)')
    .option('--encoding <name>', 'of a CSV file that is not Unicode, such as windows-1250')
    .option('--heading-line <line>', 'the line of the headings, or 0 for none', wholeNumber(0, 1_000_000))
    .option('--field <field=column>', 'which column holds a field, such as lastName=B; repeatable', addField)
    .option('--extra <column>', 'one more column to keep with each person; repeatable', repeated)
    .option('--take <lines>', 'rows to take although they would be left out, such as 3,17', addLines);

export const rosterOptionsOf = ({ encoding, sheet, headingLine, take, field, extra }: RosterFlags): RosterOptions => ({
  encoding,
  sheet,
  headingLine,
  take,
  fields: field,
  extras: extra,
});
