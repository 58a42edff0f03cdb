import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readXlsx from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { claimFor } from '../../src/media/roster/extras.ts';
import { meaningOf } from '../../src/media/roster/heading.ts';
import { readPeopleFile } from '../../src/passes/import/people-file.ts';
import { readListFile } from '../../src/policy/list-file.ts';
import { readWorkbook } from '../../src/media/spreadsheet/workbook.ts';
import { hasVectors, readVector, readVectorJson } from '../support/vectors.ts';
import { hidden, openDocument, workbook } from '../support/workbook.ts';

/** Reads a file for passes and for a guest list, which must agree on who is in and on which lines are out. */
async function read(file, options = {}) {
  const bytes = Buffer.from(file);
  const [passes, list] = await Promise.all([
    readPeopleFile(bytes, options),
    readListFile(bytes, { claim: 'name', ...options }),
  ]);
  const people = passes.rows.filter(({ problem }) => !problem).map(({ values, extras }) => ({ ...values, ...extras }));
  const out = Object.fromEntries(passes.rows.filter(({ problem }) => problem).map((row) => [row.line, row.problem]));
  const names = people.map(({ fullName }) => fullName);
  expect(list.guests.map(({ name }) => name).sort()).toEqual(names.toSorted());
  expect(list.preview.refused.map(({ line }) => String(line))).toEqual(Object.keys(out));
  return { people, names, out, notes: passes.notes.join('\n') };
}

const both = ['Mira Holt', 'Jon Vega'];

test.each([
  ['Please enter your full name (as on your ID)', 'fullName'],
  ['Wie lautet Ihr Name?', 'name'],
  ['Nom et prénom', 'fullName'],
  ['Imię i nazwisko', 'fullName'],
  ['Nombre y apellidos', 'fullName'],
  ['Surname, First name', 'fullName'],
  ['Name (first and last)', 'fullName'],
  ['Name (Last)', 'lastName'],
  ['Nom / Last name', 'lastName'],
  ['Vorname / First name', 'firstName'],
  ['Name des Teilnehmers', 'name'],
  ["Participant's surname", 'lastName'],
  ['Attendee name: Given name', 'firstName'],
  ['2. Geburtsdatum TT.MM.JJJJ', 'dateOfBirth'],
  ['Buyer first name', undefined],
  ['Emergency contact: Name', undefined],
  ['Name of your company', undefined],
  ['Event name', undefined],
  ['Order ID', undefined],
  ['Last login', undefined],
])('the heading "%s" is %s', (heading, field) => expect(meaningOf(heading)?.field).toBe(field));

test.each([
  'Cognome;Nome\nHolt;Mira\nVega;Jon',
  'Nazwisko;Imię\nHolt;Mira\nVega;Jon',
  'Nome,Sobrenome\nMira,Holt\nJon,Vega',
  'Naam;Voornaam\nHolt;Mira\nVega;Jon',
  'Efternamn;Förnamn\nHolt;Mira\nVega;Jon',
  'Фамилия;Имя\nHolt;Mira\nVega;Jon',
  'NOM;PRENOM;Société\nHolt;Mira;A\nVega;Jon;B',
  'Buyer name,Attendee name\nPat Roe,Mira Holt\nPat Roe,Jon Vega',
  'Name,Name2,Your full name\n,,Mira Holt\n,,Jon Vega',
  'Name,First name,Last name\nMira Holt,,\n,Jon,Vega',
  'Name,,Born\nGiven,Family name,\nMira,Holt,\nJon,Vega,',
  'Party\nBuyer,,Guest,\nFirst name,Last name,First name,Last name\nPat,Roe,Mira,Holt\nPat,Roe,Jon,Vega',
  'Company:,Acme\nName,Email,Table\nMira Holt,m@x.org,1\nJon Vega,j@x.org,2',
  'Person,,Contact\nName,Born,Email\nMira Holt,,m@x.org\nJon Vega,,j@x.org',
  '```\nName\nMira Holt\nJon Vega\n```\n',
  'Name,Check-in status,State\nMira Holt,Not checked in,Ohio\nJon Vega,No,Utah',
  'Name,Paid\nMira Holt,0\nJon Vega,25',
  'Name,Status\nMira Holt,Checked in\nJon Vega,Not checked in',
  'Name,Status\nMira Holt,Invited\nJon Vega,Invited',
  'Name,Order status\nMira Holt,Partially refunded\nJon Vega,Paid',
])('whole names are read from %j', async (file) => expect(await read(file)).toMatchObject({ names: both, out: {} }));

test.each([
  ['Voornaam;Tussenvoegsel;Achternaam\nJo;van der;Berg', 'Jo van der Berg'],
  ['Nombre;Primer apellido;Segundo apellido\nAna;Ruiz;Soto', 'Ana Ruiz Soto'],
  ['First name,Last name\nAd,Last', 'Ad Last'],
  ['First name,Last name\nEva,Sum', 'Eva Sum'],
])('%j is %s', async (file, name) => expect((await read(file)).names).toEqual([name]));

test('half a name beside an unknown column is not signed until the columns are chosen', async () => {
  const file = Buffer.from('First name,Mbiemri\nMira,Holt\nJon,Vega');
  expect(await readPeopleFile(file, {})).toMatchObject({ rows: [], fileProblem: expect.stringMatching(/half a name/) });
  expect((await read(file, { fields: { lastName: 'B' } })).names).toEqual(both);
});

test('a row with half a name, or with markup in it, is pointed out', async () => {
  const { notes } = await read('First name,Last name\nMira,Holt\n,Vega\n<b>Tao</b>,Lund');
  expect(notes).toMatch(/half a name: line 3.\n.*markup.*line 4/);
});

test('rows above a name that reads like a heading do not vanish unsaid', async () => {
  expect((await read('Mira\nIme\nJon')).notes).toMatch(/Line 2 was read as the headings/);
});

describe('rows that are left out', () => {
  test.each([
    ['Status', 'Confirmed', 'CANCELLED'],
    ['Status', 'Paid, partly refunded', 'Cancelled, not refunded'],
    ['Statut', 'Payé', 'Remboursé'],
    ['Bestellstatus', 'bezahlt', 'nicht bezahlt'],
    ['Estado', 'Confirmada', 'Lista de espera'],
    ['Stato', 'Confermato', 'Annullato'],
    ['approval_status', 'approved', 'pending_approval'],
    ['RSVP', 'Going', "Can't go"],
    ['RSVP', 'Accepted', 'Invited'],
    ['Will you attend?', 'Yes', 'No'],
    ['Refunded', 'no', 'yes'],
    ['Cancelled at', '', '2026-03-01'],
  ])('%s: "%s" comes and "%s" does not', async (heading, yes, no) => {
    const file = `Name;${heading}\nMira Holt;${yes}\nJon Vega;${no}`;
    expect(await read(file)).toMatchObject({ names: ['Mira Holt'], out: { 3: `"${heading}" says "${no}".` } });
    expect((await read(file, { take: [3] })).names).toEqual(both);
  });

  test('a status that is not known is taken, and named', async () => {
    expect(await read('Name,Status\nMira Holt,Gold\nJon Vega,Paid')).toMatchObject({
      names: both,
      notes: expect.stringMatching(/Gold/),
    });
  });

  test.each([
    'Grand Total,,2',
    'Summe;,,',
    ',Total:,2',
    '2 guests,,',
    'Total,2,',
    'Exported on 1 May,,',
    'TBC,,',
    'Info Requested,Info Requested,',
  ])('%j is nobody', async (row) => {
    const { names, out } = await read(`First name,Last name,Seats\nMira,Holt,1\nJon,Vega,1\n${row}`);
    expect([names, Object.keys(out)]).toEqual([both, ['4']]);
  });

  const setAside = workbook({
    Old: hidden([['Name'], ['Pat Roe']]),
    Summary: [
      ['Name', 'Spring fair'],
      ['Sold', '4'],
    ],
    People: [['Name', 'Status'], ['Mira Holt'], hidden(['Hid Den']), [{ struck: 'Str Uck' }], ['Ex Guest', 'Revoked']],
  });

  test('hidden sheets, hidden rows and struck rows are passed over', async () => {
    expect(await read(setAside)).toMatchObject({
      names: ['Mira Holt'],
      out: {
        3: expect.stringMatching(/hidden/),
        4: expect.stringMatching(/struck/),
        5: expect.stringMatching(/Revoked/),
      },
    });
  });

  test('no status or filter takes anyone off a block list', async () => {
    const { keys } = await readListFile(setAside, { claim: 'name', list: 'blockList' });
    expect(keys).toEqual(['ex guest', 'hid den', 'mira holt', 'str uck']);
  });
});

describe('values', () => {
  test('a number is as its cell shows it, and a date keeps its century', async () => {
    const file = workbook({
      People: [
        ['Name', 'ID', 'Phone', 'Born'],
        [
          'Mira Holt',
          { number: 58, format: '000000' },
          { number: 4915112345, format: '+0' },
          { number: 18326, format: 'dd/mm/yy' },
        ],
        ['Jon Vega', { number: 123456789012, format: '0.00E+00' }],
      ],
    });
    expect((await read(file)).people).toMatchObject([
      { id: '000058', phone: '+4915112345', dateOfBirth: '1950-03-04' },
      { id: '123456789012' },
    ]);
  });

  test('an optional value that cannot be coded is left off, and named', async () => {
    const { people, notes } = await read(
      'Name;Geschlecht;Geburtsdatum;ID\nMira Holt;w;3. März 1980;7.0\nJon Vega;keine Angabe;n/a;-',
    );
    expect(people).toEqual([
      { fullName: 'Mira Holt', gender: 'Female', dateOfBirth: '1980-03-03', id: '7' },
      { fullName: 'Jon Vega' },
    ]);
    expect(notes).toMatch(/Gender is left off.*line 3/);
    expect((await read('Nombre,Sexo\nMira Holt,M\nJon Vega,H')).people).toMatchObject([
      { gender: 'Female' },
      { gender: 'Male' },
    ]);
  });

  test('a ticket number that a family shares is no ID', async () => {
    expect((await read('Name,Ticket no\nMira Holt,5\nJon Vega,5')).people).toEqual(
      both.map((fullName) => ({ fullName })),
    );
  });

  test.each([
    ['T-shirt size', 'tShirtSize'],
    ['Type', 'extraType'],
    ['Age over 18', 'extraAgeOver18'],
    ['@context', 'context'],
    ['_sd', 'sd'],
    ['Стол', 'columnC'],
  ])('the extra column "%s" is the claim %s', (heading, claim) => expect(claimFor(heading, 2)).toBe(claim));
});

test.skipIf(!hasVectors)('another reader finds the same text in a workbook that LibreOffice saved', async () => {
  const file = readVector('spreadsheets', 'lo-real.xlsx');
  const words = (cells) => cells.filter((cell) => typeof cell === 'string' && /\p{L}/u.test(cell));
  const theirs = (await readXlsx(file)).map(({ sheet, data }) => [sheet, words(data.flat())]);
  const ours = readWorkbook(file).sheets.map(({ name, rows }) => [name, words(rows.flatMap(({ cells }) => cells))]);
  expect(ours).toEqual(theirs);
});

describe('ODS', () => {
  const cell = (text, attributes = '') => `<table:table-cell ${attributes}><text:p>${text}</text:p></table:table-cell>`;
  const row = (cells, attributes = '') => `<table:table-row ${attributes}>${cells}</table:table-row>`;
  const gap = '<table:table-cell table:number-columns-repeated="2"/>';
  const file = openDocument(
    '<style:style style:name="off"><style:table-properties table:display="false"/></style:style>',
    `<table:table table:name="Last year" table:style-name="off">${row(cell('Name')) + row(cell('Pat Roe'))}</table:table>
     <table:table table:name="People">${[
       row(cell('Name') + gap + cell('ID') + cell('Born')),
       row(gap, 'table:number-rows-repeated="3"'),
       row(
         `<table:table-cell><office:annotation><text:p>late</text:p></office:annotation><text:p>Mira<text:s/><text:span>Holt</text:span></text:p></table:table-cell>${gap}` +
           cell('0058', 'office:value="58"') +
           cell('04/03/50', 'office:date-value="1950-03-04"'),
       ),
       row(cell('Jon Vega'), 'table:visibility="filter"'),
       row(gap, 'table:number-rows-repeated="1048570"'),
     ].join('')}</table:table>`,
  );

  test('repeats, comments, filters and hidden sheets', async () => {
    const { people, out } = await read(file);
    expect(people).toEqual([{ fullName: 'Mira Holt', id: '0058', dateOfBirth: '1950-03-04' }]);
    expect(out).toEqual({ 6: expect.stringMatching(/hidden/) });
  });

  test('a row that repeats without end is refused', () => {
    const endless = row(cell('x', 'table:number-columns-repeated="9000"'), 'table:number-rows-repeated="1e9"');
    expect(() => readWorkbook(openDocument('', `<table:table>${endless}</table:table>`))).toThrow(/million cells/);
  });
});

test.each(hasVectors ? readVectorJson('spreadsheets', 'people.json').files : [])(
  'what other programs save: $input',
  async ({ input, names, dateOfBirth, idNumber }) => {
    const found = await read(readVector('spreadsheets', input));
    expect(found.names).toEqual(names);
    if (dateOfBirth) expect(found.people.map((person) => person.dateOfBirth)).toEqual(dateOfBirth);
    if (idNumber) expect(found.people.map(({ id }) => id)).toEqual(idNumber);
  },
);

test.each([
  ['Payment', 'Paid', 'Refunded'],
  ['Notes', 'Cancelled the hotel', 'CANCELLED'],
  ['Paiement', 'Payé', 'Remboursé'],
  ['Check-in status', 'Not checked in', 'Cancelled'],
  ['Serez-vous présent ?', 'Oui', 'Non'],
  ['Nehmen Sie teil?', 'Ja', 'Nein'],
  ['Will you join us at the conference?', 'Yes', 'No'],
  ['Refund status', 'No', 'Yes'],
  ['Refund status', 'Not refunded', 'Completed'],
  ['Cancelled at', '', '3 March 2026'],
  ['Cancelled at', '', '03.03.2026'],
  ['Status', 'Waiter', 'Ungültig'],
  ['Status', '✓', '✗'],
  ['Paid', '25.00', 'Refunded'],
])('under "%s", "%s" comes and "%s" does not', async (heading, coming, absent) => {
  const { names } = await read(`Name,${heading}\nMira Holt,${coming}\nJon Vega,${absent}`);
  expect(names).toEqual(['Mira Holt']);
});

test.each(['Totale iscritti', 'Total paid:', 'Nombre total', 'Number of guests', 'Gesamtzahl'])(
  '"%s" is nobody, and its sum does not hide the statuses above it',
  async (label) => {
    const { names } = await read(`Name,Paid\nMira Holt,1\nJon Vega,0\n${label},12`);
    expect(names).toEqual(['Mira Holt']);
  },
);

test('a firm called Total takes nobody off a block list', async () => {
  const file = Buffer.from('Company,ID\nTotal Energies,1001');
  expect((await readListFile(file, { claim: 'id', list: 'blockList' })).keys).toHaveLength(1);
});

test.each([
  ['VIP status', 'Yes', 'No'],
  ['Immigration status', 'Citizen', 'Pending'],
  ['Refundable', 'Yes', 'No'],
  ['Present', 'No', 'No'],
  ['Paid', '0', '0'],
  ['Barcode', '1.2E+12', '1.3E+12'],
  ['Born', 'London', 'Paris'],
])('a column "%s" with %s and %s keeps nobody out', async (heading, one, other) => {
  expect((await read(`Name,${heading}\nMira Holt,${one}\nJon Vega,${other}`)).names).toEqual(both);
});

test('a state of the address is no status', async () => {
  expect((await read('Name,State\nMira Holt,OK\nJon Vega,NE')).names).toEqual(both);
  expect((await read('Nombre,Estado\nMira Holt,Jalisco\nJon Vega,Baja California')).names).toEqual(both);
});

test('a no that may be about a side event keeps nobody out, and is pointed out', async () => {
  const { names, notes } = await read('Name,Attending the workshop?\nMira Holt,Yes\nJon Vega,No');
  expect(names).toEqual(both);
  expect(notes).toContain('"Attending the workshop?" is: No');
});

test('a guest list points out half names and markup', async () => {
  const file = Buffer.from('First name,Last name\nMira,\n<b>Jon</b>,Vega');
  const { notes } = (await readListFile(file, { claim: 'name' })).preview;
  expect(notes.join()).toMatch(/half a name: line 2.*markup.*line 3/);
});

test('a cell that is merged down holds for each person beside it', async () => {
  const rows = [
    ['First name', 'Last name', 'Status'],
    ['Mira', 'Holt', 'Paid'],
    ['Ben', '', ''],
    ['Jon', 'Vega', 'Refunded'],
    ['Ana', 'Ruiz', ''],
    ['Kai', 'Berg', ''],
  ];
  const xlsx = workbook({ List: Object.assign([...rows], { merged: ['B2:B3', 'C4:C5'] }) });
  const span = (text) => (/Holt|Refunded/.test(text) ? ' table:number-rows-spanned="2"' : '');
  const cell = (text) => `<table:table-cell${span(text)}><text:p>${text}</text:p></table:table-cell>`;
  const table = rows.map((row) => `<table:table-row>${row.map(cell).join('')}</table:table-row>`).join('');
  const ods = openDocument('', `<table:table table:name="List">${table}</table:table>`);
  for (const file of [xlsx, ods]) expect((await read(file)).names).toEqual(['Mira Holt', 'Ben Holt', 'Kai Berg']);
});

test.each(['-1', '0.5', '1', '1e400'])('a row of a workbook that is numbered %s is still read', async (number) => {
  const parts = unzipSync(workbook({ Guests: [['Name'], ['Mira Holt'], ['Jon Vega']] }));
  const sheet = 'xl/worksheets/sheet0.xml';
  parts[sheet] = strToU8(strFromU8(parts[sheet]).replace('<row r="2"', `<row r="${number}"`));
  expect((await read(zipSync(parts))).names).toEqual(both);
});
