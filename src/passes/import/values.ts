// What a whole column tells about its cells.
import { excerpt } from '../../base/problem.ts';
import { lineList } from '../../media/roster/notes.ts';
import type { Roster, RosterRow } from '../../media/roster/roster.ts';
import { attributes } from '../attributes.ts';
import { orderShownBy, type DateOrder } from '../birth-date.ts';
import { codedWord } from '../coded-values.ts';

const noValue = /^([-–—?]+|n\/?a|none|null|nan|unknown)$/i;

/** A heading may spell the order with the initials of its own language: TT.MM.JJJJ, JJ/MM/AAAA, GG/MM/AAAA. */
export function inferDateOrder({ table, columns, rows }: Roster): { order: DateOrder; evidence: string } | undefined {
  const heading = table.headings[columns.dateOfBirth ?? -1] ?? '';
  if (/(dd?|tt|jj|gg)\W?mm?\W?(yy|jj|aa|rr)/i.test(heading)) return { order: 'dmy', evidence: 'the heading says' };
  if (/mm?\W?(dd?|tt|jj|gg)\W?(yy|jj|aa)/i.test(heading)) return { order: 'mdy', evidence: 'the heading says' };
  const shown = rows.flatMap(({ line, values }) => {
    const order = orderShownBy(values.dateOfBirth ?? '');
    return order ? [{ order, evidence: `line ${line} shows` }] : [];
  });
  return shown.every(({ order }) => order === shown[0]?.order) ? shown[0] : undefined;
}

/** Empties the optional cells that say nothing or cannot be coded, since they should cost nobody a pass. Returns notes. */
export function codeValues(rows: RosterRow[]): string[] {
  for (const { values } of rows) {
    for (const field of ['id', 'dateOfBirth', 'face'] as const)
      if (noValue.test(values[field] ?? '')) values[field] = undefined;
  }
  const initials = new Set(rows.map(({ values }) => values.gender?.toUpperCase()));
  // Beside H for "hombre", M is "mujer".
  if (initials.has('H') && !initials.has('F')) {
    for (const { values } of rows) if (values.gender?.toUpperCase() === 'M') values.gender = 'Female';
  }
  return (['gender', 'maritalStatus'] as const).flatMap((field) => {
    const { title, words = [] } = attributes[field];
    const uncoded = rows.filter(({ values }) => values[field] && !codedWord(values[field], words));
    if (!uncoded.length) return [];
    const example = excerpt(uncoded[0]?.values[field] ?? '', 30);
    for (const { values } of uncoded) values[field] = undefined;
    const lines = lineList(uncoded.map(({ line }) => line));
    return [`${title} is left off the pass where it is none of ${words.join(', ')}, such as "${example}": ${lines}.`];
  });
}
