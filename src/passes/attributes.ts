// The Claim 169 attributes (specification 1.2.1) that a pass can carry.
import { meaningOf } from '../media/roster/heading.ts';

interface Attribute {
  key: number;
  title: string;
  /** An enumeration: the words for 1, 2, 3. */
  words?: string[];
}

const table = {
  id: { key: 1, title: 'ID' },
  version: { key: 2, title: 'Version' },
  language: { key: 3, title: 'Language' },
  fullName: { key: 4, title: 'Full name' },
  firstName: { key: 5, title: 'First name' },
  middleName: { key: 6, title: 'Middle name' },
  lastName: { key: 7, title: 'Last name' },
  dateOfBirth: { key: 8, title: 'Date of birth' },
  gender: { key: 9, title: 'Gender', words: ['Male', 'Female', 'Others'] },
  address: { key: 10, title: 'Address' },
  email: { key: 11, title: 'Email' },
  phone: { key: 12, title: 'Phone' },
  nationality: { key: 13, title: 'Nationality' },
  maritalStatus: { key: 14, title: 'Marital status', words: ['Unmarried', 'Married', 'Divorced'] },
  guardian: { key: 15, title: 'Guardian' },
  secondaryFullName: { key: 19, title: 'Secondary full name' },
  secondaryLanguage: { key: 20, title: 'Secondary language' },
  locationCode: { key: 21, title: 'Location code' },
  legalStatus: { key: 22, title: 'Legal status' },
  countryOfIssuance: { key: 23, title: 'Country of issuance' },
  face: { key: 62, title: 'Photo' },
} satisfies Record<string, Attribute>;

export type AttributeName = keyof typeof table;
export type TextAttribute = Exclude<AttributeName, 'face'>;

export const attributes: Record<AttributeName, Attribute> = table;
export const attributeNames = Object.keys(table) as AttributeName[];
export const textAttributes = attributeNames.filter((name) => name !== 'face');

/** Checked values: the date of birth is `YYYY-MM-DD`, and an enumeration is one of its words. */
export type Person = Partial<Record<TextAttribute, string>>;

/** The attribute that a name or a heading stands for: "Date of Birth (DD/MM/YYYY)". */
export function attributeFor(heading: string): AttributeName | undefined {
  const field = meaningOf(heading)?.field;
  return field === 'name' ? 'fullName' : attributeNames.find((name) => name === field);
}
