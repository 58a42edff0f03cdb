import { randomBytes } from 'node:crypto';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { openRosterFile } from '../../src/media/roster/file.ts';
import { readSpreadsheet } from '../../src/media/spreadsheet/read.ts';
import { matchKey } from '../../src/policy/match-key.ts';
import { readListFile, requireEntries } from '../../src/policy/list-file.ts';
import { workbook } from '../support/workbook.ts';

const read = (file, options = {}) => readListFile(Buffer.from(file), { claim: 'name', ...options });
const guests = ["sean o'brien", 'zoe muller'];

describe('matching', () => {
  test.each([
    ['Zoë Müller', ' ZOE\u00a0 MULLER '],
    ['Zoë Müller'.normalize('NFD'), 'Müller, Zoë'],
    ['Jean-Luc Strauß', 'jean luc STRAUSS'],
    ['Łukasz O’Brien Jr.', "lukasz o'brien jr"],
    ['İpek Işık', 'IPEK ISIK'],
    ['مُحَمَّد', '\u200fمحمد'],
    ['0012345', '12345.0'],
    ['2169 0397 5412', '216903975412'],
    ['١٢٣', '१२३'],
    ['000', '0'],
  ])('%s is %s', (one, other) => expect(matchKey(one)).toBe(matchKey(other)));

  test.each([
    ['राम', 'रीम'],
    ['100', '1'],
    ['1-23', '12-3'],
    ['-5', '5'],
    ['a.b@example.org', 'a-b@example.org'],
    ['12345678901234567891', '12345678901234567892'],
  ])('%s is not %s', (one, other) => expect(matchKey(one)).not.toBe(matchKey(other)));
});

describe('a list as people save it', () => {
  const csv = "Table,Name\n1,Zoë Müller\n2,Seán O'Brien\n";

  test.each([
    ['UTF-8', csv],
    ['a byte-order mark and CRLF', `\uFEFF${csv.replaceAll('\n', '\r\n')}`],
    ['old Mac line ends', csv.replaceAll('\n', '\r')],
    ["Excel's Unicode text", Buffer.from(`\uFEFF${csv.replaceAll(',', '\t')}`, 'utf16le')],
    ['Windows-1252 with semicolons', Buffer.from(csv.replaceAll(',', ';'), 'latin1')],
    ['a sep= line', `sep=|\r\n${csv.replaceAll(',', '|')}`],
    ['title rows and gaps', `Summer party; guests\nName,\n,\n\n${csv}\n,\n`],
    ['first and last names', "Surname;First name\nMüller;Zoë\nO'Brien;Seán"],
    ['"Name" and "Surname"', "Surname,Name\nMüller,Zoë\nO'Brien,Seán"],
    ['a whole name beside a surname to sort by', "Name,Surname\nZoë Müller,Müller\nSeán O'Brien,O'Brien"],
    ['French headings', "Nom;Prénom;Table\nMüller;Zoë;1\nO'Brien;Seán;2"],
    ['quoted "Last, First"', 'E-mail, Full Name (as on ID)\nz@x.org, "Müller, Zoë"\ns@x.org, "O\'Brien, Seán"'],
    ['unquoted "Last, First"', "Name\nMüller, Zoë\nO'Brien, Seán"],
    ['bare names', "Zoë Müller\nSeán O'Brien"],
    [
      'a workbook',
      workbook({ Blank: [], Guests: [['Party'], [], ['No', 'Guest'], ['1', 'Zoë Müller'], ['2', "Seán O'Brien"]] }),
    ],
  ])('%s', async (_, file) => {
    const { keys, preview } = await read(file);
    expect([keys, preview.refused]).toEqual([guests, []]);
  });

  test('a middle name is on the list both ways, since credentials differ', async () => {
    const { keys, preview } = await read('First name,Middle name,Last name\nMary,Jane,Watson\nAda,,King');
    expect([keys, preview.entries]).toEqual([['ada king', 'mary jane watson', 'mary watson'], 2]);
  });

  test.each(["Zoë Müller,Guest\nSeán O'Brien,Staff", "Zoë Müller,Plus one\nSeán O'Brien,Guest\n,Door staff"])(
    'a role is not taken for a heading: %j',
    async (file) => {
      expect((await read(file)).keys).toEqual([]);
      expect((await read(file, { columns: ['A'] })).keys).toEqual(guests);
    },
  );

  test('a note beside a name does not become part of it', async () => {
    const { keys, preview } = await read('Name\nBo Li\nAda King,fighting\nMüller, Zoë');
    expect([keys, preview.refused]).toMatchObject([['bo li', 'zoe muller'], [{ line: 3 }]]);
    expect((await read("Name\nMüller, Zoë\nO'Brien, Seán\nvan Dam, Jo")).keys).toEqual(['jo van dam', ...guests]);
  });

  test('a guessed encoding is said to be one, and can be corrected', async () => {
    const polish = Buffer.from('Name\n\xa3ukasz W\xb9s', 'latin1');
    expect((await read(polish)).preview.notes.join()).toMatch(/read as windows-1252/);
    expect((await read(polish, { encoding: 'windows-1250' })).preview.sample).toEqual([
      { line: 2, value: 'Łukasz Wąs' },
    ]);
    await expect(read(polish, { encoding: 'klingon' })).rejects.toThrow(/not an encoding/);
  });

  test.each([
    ['A-', true],
    ['–B', true],
    ['A+', false],
    ['A-B', false],
    ['-5', false],
  ])('of the entry %s, a note that its sign is ignored is %s', async (value, isNoted) => {
    const { preview } = await read(`grade\nC\n${value}`, { claim: 'grade' });
    expect(preview.notes.join().includes(`ignores the sign in "${value}" (line 3)`)).toBe(isNoted);
  });

  test('one stray byte in UTF-8 costs only its own row', async () => {
    const { keys, preview } = await read(Buffer.concat([Buffer.from(`${csv}3,Ren`), Buffer.of(0xe9)]));
    expect([keys, preview.refused]).toMatchObject([guests, [{ line: 4 }]]);
  });

  test('each refused row has its line and its cause', async () => {
    const rows = [
      'ID,Note',
      '007,"two\nlines"',
      ',none',
      '1.23457E+15,',
      '#N/A,',
      '="0042",',
      "'7,",
      'M?ller,',
      '9,a,b',
      'ID,Note',
      '-,',
    ];
    const { keys, preview } = await read(rows.join('\n'), { claim: 'UIN' });
    expect(keys).toEqual(['42', '7']);
    expect(preview.refused.map(({ line, cause }) => `${line} ${cause}`)).toEqual(
      [
        /^4 .*empty/,
        /^5 .*rounded/,
        /^6 .*error/,
        /^8 .*line 2/,
        /^9 .*lost/,
        /^10 .*more cells/,
        /^11 .*headings/,
        /^12 .*no letter/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('sixteen-digit numbers that Excel has cut to fifteen are refused', async () => {
    const { preview } = await read('VID\n4123456789012340\n5123456789012350\n6123456789012360', { claim: 'VID' });
    expect([preview.entries, preview.refused[0].cause]).toEqual([0, expect.stringMatching(/15 digits/)]);
  });

  test('a column that cannot be told is asked for, not guessed', async () => {
    const file = 'Row,Ticket no.\n1,T-1\n2,T-2';
    const unknown = await read(file, { claim: 'serial' });
    expect(() => requireEntries(unknown)).toThrow(/Choose the column that holds "serial"/);
    expect((await read(file, { claim: 'serial', columns: ['ticket no'] })).keys).toEqual(['t-1', 't-2']);
    expect((await read(file, { claim: 'serial', columns: ['b'], headingLine: 1 })).keys).toEqual(['t-1', 't-2']);
    await expect(read(file, { columns: ['Z'] })).rejects.toThrow(/no column "Z"/);
  });
});

describe('spreadsheets', () => {
  test("a workbook's numbers, dates, lines and sheets", async () => {
    const cells = [{ number: '2.169039754E9' }, { number: '1.23456789012346E+17' }, { number: '33008', date: true }];
    const file = workbook({ Notes: [['Read me']], Ids: [[], cells] });
    expect(await openRosterFile(file, { sheet: 'ids' })).toMatchObject({
      rows: [{ line: 2, cells: ['2169039754', '1.23456789012346E+17', '1990-05-15'] }],
      source: { sheets: ['Notes', 'Ids'] },
    });
    await expect(openRosterFile(file, { sheet: 'Guests' })).rejects.toThrow(/It has: Notes, Ids/);
  });

  test('a workbook that would fill the memory is refused', async () => {
    const file = workbook({ Guests: Array.from({ length: 20_000 }, (_, row) => [{ number: 1, at: `XFD${row + 1}` }]) });
    await expect(read(file)).rejects.toThrow(/limit of 10 million cells/);
  });

  test('a workbook that unpacks past the limit is refused before it is unpacked', async () => {
    const file = Buffer.from(zipSync({ 'sheet.xml': randomBytes(300_000) }));
    file.writeUInt32LE(2 ** 28, file.indexOf('PK\x01\x02', 0, 'latin1') + 24);
    await expect(readSpreadsheet(file)).rejects.toThrow(/over the limit of 200 MiB/);
  });

  test.each([
    ['Name\n"Zoë\nSeán', /Line 2 opens a quotation mark/],
    ['', /empty/],
    ['%PDF-1.7', /not a spreadsheet/],
    ['[{"name":"Zoë"}]', /not a spreadsheet/],
    [Buffer.from('89504e470d0a1a0a0000000d', 'hex'), /not a spreadsheet/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old .xls/],
    [zipSync({ 'content.xml': new Uint8Array(9) }), /no Excel workbook/],
  ])('what is no list is named: %#', (file, message) => expect(read(file)).rejects.toThrow(message));
});
