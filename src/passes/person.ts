import { excerpt, Problem } from '../base/problem.ts';
import { attributes, textAttributes, type Person } from './attributes.ts';
import { parseBirthDate, type DateOrder } from './birth-date.ts';
import { codedWord } from './coded-values.ts';

const longestValue = 2000;
const longestExtra = 200;

function wordFor(text: string, title: string, words: string[]): string {
  const word = codedWord(text, words);
  if (!word) throw new Problem('bad-input', `${title} "${excerpt(text, 30)}" is none of ${words.join(', ')}.`);
  return word;
}

function tidy(name: string, text: string): string {
  const lines = text
    .normalize('NFC')
    // Direction overrides could make a signed name read as another. The joiners that scripts need stay.
    .replace(/[\u200B\u202A-\u202E\u2066-\u2069\uFEFF]/g, '')
    .split(/[\r\n]+/)
    .map((line) => line.replace(/[\s\p{Cc}]+/gu, ' ').trim());
  return lines.filter(Boolean).join(name === 'address' ? '\n' : ' ');
}

/** Checks and normalises what was typed or read from a spreadsheet. Empty values are left out. */
export function parsePerson(typed: Person, now: Date, dateOrder?: DateOrder): Person {
  const person: Person = {};
  for (const name of textAttributes) {
    const { title, words } = attributes[name];
    const text = tidy(name, typed[name] ?? '');
    if (!text) continue;
    if (text.includes('\uFFFD'))
      throw new Problem('bad-input', `${title} has a character that an earlier program lost.`);
    if (text.length > longestValue) {
      throw new Problem('does-not-fit', `${title} (${name}) is longer than ${longestValue} characters.`);
    }
    if (name === 'dateOfBirth') person[name] = parseBirthDate(text, now, dateOrder);
    else person[name] = words ? wordFor(text, title, words) : text;
  }
  const fullName = person.fullName ?? [person.firstName, person.middleName, person.lastName].filter(Boolean).join(' ');
  if (!fullName) throw new Problem('bad-input', 'The name is missing.');
  return { ...person, fullName };
}

/** Columns beyond the attributes, by claim name. */
export function parseExtras(typed: Record<string, string>): Record<string, string> {
  const extras = Object.entries(typed).map(([claim, text]) => [claim, tidy(claim, text)] as const);
  const long = extras.find(([, text]) => text.length > longestExtra);
  if (long) throw new Problem('does-not-fit', `${long[0]} is longer than ${longestExtra} characters.`);
  return Object.fromEntries(extras.filter(([, text]) => text));
}
