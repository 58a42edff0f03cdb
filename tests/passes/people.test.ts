import { randomBytes } from 'node:crypto';
import { imageSize } from 'image-size';
import { describe, expect, test } from 'vitest';
import { attributeFor, attributeNames, attributes } from '../../src/passes/attributes.ts';
import { parseBirthDate } from '../../src/passes/birth-date.ts';
import { defaultPassType, passTypeSchema } from '../../src/passes/pass-type.ts';
import { readPeople } from '../../src/passes/import/people.ts';
import { parsePerson } from '../../src/passes/person.ts';
import { encodePng } from '../../src/media/image/codecs.ts';
import { shrinkingFaces } from '../../src/passes/face.ts';
import { samplePerson, testIssuer } from '../support/passes.ts';

const now = new Date('2026-06-01');
const sheet = (...lines) => lines.map((text, at) => ({ line: at + 1, cells: text.split(',') }));

test.each([
  ['Full Name', 'fullName'],
  ['date_of_birth', 'dateOfBirth'],
  ['Date of Birth (DD/MM/YYYY)', 'dateOfBirth'],
  ['D.O.B.', 'dateOfBirth'],
  ['E-mail', 'email'],
  ['SURNAME ', 'lastName'],
  ['Table', undefined],
])('the heading "%s" means %s', (heading, name) => expect(attributeFor(heading)).toBe(name));

test('a pass type may give each attribute by its name or its title', () => {
  expect(attributeNames.map(attributeFor)).toEqual(attributeNames);
  expect(attributeNames.map((name) => attributeFor(attributes[name].title))).toEqual(attributeNames);
});

describe('dates of birth', () => {
  test.each([
    '1990-05-15',
    '19900515',
    '1990/5/15',
    '15.05.1990',
    '5/15/1990',
    '15 May 1990',
    'May 15th, 1990',
    '1990-05-15 00:00:00',
  ])('%s is read', (text) => expect(parseBirthDate(text, now)).toBe('1990-05-15'));

  test.each([
    ['03/04/1990', /day first or month first/],
    ['15/05/90', /four-digit year/],
    ['1990-02-30', /not a day/],
    ['2030-01-01', /future/],
  ])('%s is refused', (text, why) => expect(() => parseBirthDate(text, now)).toThrow(why));

  test('a column takes its order from its heading or its other rows, unless they disagree', () => {
    expect(readPeople(sheet('Name,DOB (MM/DD/YYYY)', 'A,03/04/1990')).dateOrder).toBe('mdy');
    expect(readPeople(sheet('Name,DOB', 'A,03/04/1990', 'B,25/04/1990')).dateOrder).toBe('dmy');
    expect(readPeople(sheet('Name,DOB', 'A,04/25/1990', 'B,25/04/1990')).dateOrder).toBeUndefined();
  });
});

test('a spreadsheet may have a title, and what is wrong with a row is kept with it', () => {
  const { rows, notes } = readPeople(
    sheet('Guests', '', 'ID,Name,Table', '1,Ada,4', '1,Bo,4', '2,Lee, Cy,4', '1.2E+11,Di,4'),
  );
  expect(rows.map(({ line, problem }) => [line, problem])).toEqual([
    [4, undefined],
    [5, 'Line 4 has the same ID.'],
    [6, expect.stringMatching(/more cells/)],
    [7, expect.stringMatching(/rounded/)],
  ]);
  expect(notes).toEqual([expect.stringContaining('"Table"'), expect.stringMatching(/single word/)]);
  expect(readPeople(sheet('Ada,1990-05-15')).fileProblem).toMatch(/no column of names/);
  expect(readPeople(sheet('Full name,Full name', 'A,B')).fileProblem).toMatch(/Two columns/);
});

test.each([
  ['Name,Surname', 'Ada,King'],
  ['First name,Name', 'Ada,King'],
  ['Name,Surname', 'Ada King,King'],
])('under "%s", "%s" is signed as a whole name', (...lines) => {
  expect(parsePerson(readPeople(sheet(...lines)).rows[0].values, now).fullName).toBe('Ada King');
});

test('what a spreadsheet has damaged is not signed, and 007 is 7', () => {
  const { rows } = readPeople(sheet('ID,Name', '007,Ada', '1,#REF!', '#N/A,Bo', '2,M?ller', '3,ZoÃ«', '7,Cy'));
  expect(rows.map(({ problem = 'none' }) => problem)).toEqual(
    [/none/, /error/, /error/, /garbled/, /garbled/, /same ID/].map((cause) => expect.stringMatching(cause)),
  );
});

test('a person is tidied before being signed', () => {
  expect(parsePerson({ firstName: ' Ada\u202E ', lastName: 'King\n', gender: 'f' }, now)).toMatchObject({
    fullName: 'Ada King',
    gender: 'Female',
  });
  expect(() => parsePerson({ id: '7' }, now)).toThrow(/name is missing/);
});

test.each(['../up', 'id', 'NUL', ''])('"%s" cannot be a label', (label) => {
  expect(passTypeSchema.safeParse({ ...defaultPassType, codes: [{ label, attributes: ['id'] }] }).success).toBe(false);
});

describe('fitting a code', () => {
  const venue = testIssuer();
  const noise = (width, height) => encodePng({ width, height, data: randomBytes(width * height * 4) });

  test.each(['spec', 'inji'])('even a photo of noise is cropped to under 1 KB (%s)', async (dialect) => {
    const pass = await venue.pass({ faces: shrinkingFaces(noise(320, 200)), type: { ...defaultPassType, dialect } });
    const face = Buffer.from(pass.face, 'base64');
    const { width, height, type } = imageSize(face);
    expect([type, width / height, face.length < 1000]).toEqual(['webp', 0.8, true]);
  });

  test('what is no photo is refused', async () => {
    await expect(venue.pass({ faces: shrinkingFaces(Buffer.from('GIF89a')) })).rejects.toThrow(
      /not a JPEG, PNG or WebP/,
    );
    await expect(venue.pass({ faces: shrinkingFaces(noise(8, 8)) })).rejects.toThrow(/too small/);
  });

  test('the attribute that does not fit is named', async () => {
    const type = { ...defaultPassType, codes: [{ label: 'home', attributes: ['fullName', 'address', 'face'] }] };
    const living = (bytes) => ({
      type,
      withFace: true,
      person: { ...samplePerson, address: randomBytes(bytes).toString('base64') },
    });
    await expect(venue.pass(living(1200))).rejects.toThrow(/Address \(address\) does not fit in the code "home"/);
    await expect(venue.pass(living(730))).rejects.toThrow(/Photo \(face\) does not fit/);
  });
});
