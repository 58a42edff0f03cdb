// Columns beyond a person's own fields, such as Table or Company.
import { capitalize } from '../../base/capitalize.ts';
import { excerpt, Problem } from '../../base/problem.ts';
import { letterOf } from '../spreadsheet/sheet.ts';
import { namedColumn, type Columns, type Table } from './columns.ts';
import { fields } from './options.ts';
import { wordsOf } from './words.ts';

/** Names that mean something in a credential, or that a door reads as an identity or an age. */
const reserved = new RegExp(
  `^(${fields.join('|')}|idNumber|type|proof|status|iss|sub|aud|exp|nbf|iat|jti|cnf|vct|claim169|issuer|holder|name|description|` +
    'evidence|credential.*|(issuance|expiration)Date|valid(From|Until)|age|age(Over|In|Equal).*|isOver.*|dob|birthDate|' +
    '(given|family)Name|surname|photo.*|portrait|picture|.*image|constructor|toString|valueOf)$',
  'i',
);

/** The claim under which a column is signed: "T-shirt size" is `tShirtSize`, and "Type" is `extraType`. */
export function claimFor(heading: string, column: number): string {
  const words = wordsOf(heading).filter((word) => /^[a-z\d]+$/.test(word));
  const pascal = words.map(capitalize).join('').slice(0, 40);
  if (!pascal) return `column${letterOf(column)}`;
  return reserved.test(pascal) || /^\d/.test(pascal)
    ? `extra${pascal}`
    : pascal.charAt(0).toLowerCase() + pascal.slice(1);
}

/** By claim. The ticket type is always among them. */
export function extraColumns(table: Table, { ticketType }: Columns, wanted: string[] = []): Map<string, number> {
  const extras = new Map(ticketType === undefined ? [] : [['ticketType', ticketType]]);
  for (const column of new Set(wanted.map((name) => namedColumn(table, name)))) {
    if (column === ticketType) continue;
    const claim = claimFor(table.headings[column] ?? '', column);
    if (extras.has(claim)) {
      throw new Problem('bad-input', `Two columns would both be kept as "${excerpt(claim)}". Rename one of them.`);
    }
    extras.set(claim, column);
  }
  return extras;
}

/** `ticketType` is "Ticket type". */
export function titleOfClaim(claim: string): string {
  const words = wordsOf(claim.replace(/^extra(?=[A-Z\d])/, '')).join(' ');
  return capitalize(words);
}
