// The Claim 169 attributes (specification 1.2.1) that a pass can carry.

interface Attribute {
  key: number;
  title: string;
  /** Other headings under which people write it, beside its name and title. */
  headings?: string[];
  /** An enumeration: the words for 1, 2, 3. */
  words?: string[];
}

const table = {
  id: { key: 1, title: 'ID', headings: ['id number', 'id no', 'identifier', 'staff id', 'badge number', 'uin'] },
  version: { key: 2, title: 'Version' },
  language: { key: 3, title: 'Language' },
  fullName: { key: 4, title: 'Full name', headings: ['name', 'guest name', 'nom complet', 'nombre completo'] },
  firstName: { key: 5, title: 'First name', headings: ['given name', 'given names', 'forename', 'prénom'] },
  middleName: { key: 6, title: 'Middle name', headings: ['middle names'] },
  lastName: { key: 7, title: 'Last name', headings: ['surname', 'family name', 'nom de famille', 'apellidos'] },
  dateOfBirth: {
    key: 8,
    title: 'Date of birth',
    headings: ['dob', 'birth date', 'birthday', 'born', 'date de naissance', 'fecha de nacimiento'],
  },
  gender: { key: 9, title: 'Gender', headings: ['sex'], words: ['Male', 'Female', 'Others'] },
  address: { key: 10, title: 'Address' },
  email: { key: 11, title: 'Email', headings: ['email id', 'email address', 'mail'] },
  phone: {
    key: 12,
    title: 'Phone',
    headings: ['phone number', 'phone no', 'telephone', 'tel', 'mobile', 'mobile number'],
  },
  nationality: { key: 13, title: 'Nationality' },
  maritalStatus: { key: 14, title: 'Marital status', words: ['Unmarried', 'Married', 'Divorced'] },
  guardian: { key: 15, title: 'Guardian' },
  secondaryFullName: { key: 19, title: 'Secondary full name' },
  secondaryLanguage: { key: 20, title: 'Secondary language' },
  locationCode: { key: 21, title: 'Location code' },
  legalStatus: { key: 22, title: 'Legal status' },
  countryOfIssuance: { key: 23, title: 'Country of issuance' },
  face: { key: 62, title: 'Photo', headings: ['picture', 'portrait', 'image', 'binary image', 'photo file'] },
} satisfies Record<string, Attribute>;

export type AttributeName = keyof typeof table;
export type TextAttribute = Exclude<AttributeName, 'face'>;

export const attributes: Record<AttributeName, Attribute> = table;
export const attributeNames = Object.keys(table) as AttributeName[];
export const textAttributes = attributeNames.filter((name) => name !== 'face');

/** Checked values: the date of birth is `YYYY-MM-DD`, and an enumeration is one of its words. */
export type Person = Partial<Record<TextAttribute, string>>;

const letters = (text: string) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const byHeading = new Map(
  attributeNames.flatMap((name) => {
    const { title, headings = [] } = attributes[name];
    return [name, title, ...headings].map((heading) => [letters(heading), name] as const);
  }),
);

/** Ignores case, accents, punctuation and a note in brackets: "Date of Birth (DD/MM/YYYY)". */
export const attributeFor = (heading: string) => byHeading.get(letters(heading.replace(/[([][^()[\]]*[)\]]/g, '')));
