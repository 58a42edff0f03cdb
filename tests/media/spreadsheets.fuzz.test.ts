import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readWorkbook } from '../../src/media/spreadsheet/workbook.ts';
import { writeXlsx } from '../../src/media/spreadsheet/write-xlsx.ts';
import { parsePeopleFile } from '../../src/passes/import/people-file.ts';
import { listOptionsSchema, parseListFile } from '../../src/policy/list-file.ts';
import { damagedBytes, damagedXml, fuzz, orRefusal } from '../support/fuzz.ts';
import { hidden, openDocument, workbook } from '../support/workbook.ts';

const slow = { share: 0.25 };

/** For passes and for a guest list. No name is taken that would be signed or shown with a control character. */
async function expectTidyOrRefused(bytes: Uint8Array) {
  const passes = await orRefusal(() => parsePeopleFile(bytes, {}));
  const list = await orRefusal(() => parseListFile(bytes, listOptionsSchema.parse({ claim: 'name' })));
  const people = (passes?.rows ?? []).filter(({ problem }) => !problem).map(({ values }) => values);
  for (const { fullName, dateOfBirth = '2000-01-01' } of people) {
    expect(`${dateOfBirth} ${fullName}`).toMatch(/^\d{4}-\d\d-\d\d \P{Cc}+$/u);
  }
  for (const { key, name } of list?.guests ?? []) expect(`${key}\n${name}`).toMatch(/^\P{Cc}+\n\P{Cc}*$/u);
  for (const { line } of [...(passes?.rows ?? []), ...(list?.refused ?? [])])
    expect(line).toSatisfy(Number.isSafeInteger);
}

const rows = [
  ['Name', 'ID', 'Born', 'Status'],
  ['Mira Holt', { number: '58', format: '000000' }, { number: '33008', date: true }, 'Paid'],
  [{ struck: 'Jon Vega' }, { number: '1.2E9', format: '0.00E+00' }, { number: '20000', format: 'dd/mm/yy' }],
  hidden(['Kai Berg']),
];
const cell = (text, attributes = '') => `<table:table-cell ${attributes}><text:p>${text}</text:p></table:table-cell>`;
const row = (cells, attributes = '') => `<table:table-row ${attributes}>${cells.join('')}</table:table-row>`;
const table = [
  row(['Name', 'ID', 'Born'].map((heading) => cell(heading))),
  row([], 'table:number-rows-repeated="3"'),
  row([
    cell('Mira Holt', 'table:number-rows-spanned="2" table:style-name="off"'),
    cell('0058', 'office:value="58" table:number-columns-repeated="1"'),
    cell('04/03/50', 'office:date-value="1950-03-04"'),
  ]),
  row([cell('Jon Vega')], 'table:visibility="filter"'),
];
const style =
  '<style:style style:name="off"><style:text-properties style:text-line-through-style="none"/></style:style>';

describe.each([
  ['XLSX', workbook({ Guests: Object.assign(rows, { merged: ['D2:D3'] }) })],
  ['ODS', openDocument(style, `<table:table table:name="People">${table.join('')}</table:table>`)],
])('%s', (_, file) => {
  test('with damaged bytes is refused, or is all text', () =>
    fuzz(damagedBytes(file), async (bytes) => {
      const sheets = (await orRefusal(() => readWorkbook(bytes).sheets)) ?? [];
      return sheets.every(({ rows }) => rows.every(({ cells }) => cells.every((text) => typeof text === 'string')));
    }));

  // Damage to the packed bytes seldom gets past the unpacking.
  test('with odd values in its parts gives tidy people or a refusal', () => {
    const parts = unzipSync(file);
    const files = Object.keys(parts)
      .filter((name) => name !== 'mimetype')
      .map((name) => damagedXml(strFromU8(parts[name])).map((xml) => ({ name, xml })));
    const zipped = ({ name, xml }) => zipSync({ ...parts, [name]: strToU8(xml) }, { level: 0 });
    return fuzz(fc.oneof(...files), (damaged) => expectTidyOrRefused(zipped(damaged)), { share: 0.1 });
  });
});

test('headings, names, totals and statuses in any arrangement give tidy people or a refusal', () => {
  const headings = ['Name', 'First name', 'Surname', 'E-mail', 'ID', 'Date of birth', 'Status', 'Ticket type', 'Sex'];
  const values = ['', 'Mira Holt', 'Holt, Mira', 'Zoë', 'a@b.example', '58.0', '4/3/50', 'Cancelled', 'Total', 'TBC'];
  const text = fc.oneof(
    fc.constantFrom(...headings),
    fc.constantFrom(...values),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const quoted = text.map((value) => `"${value.replaceAll('"', '""')}"`);
  const lineOf = (cells) => fc.array(cells, { minLength: 1, maxLength: 5 }).map((line) => line.join(';'));
  const sheets = fc.tuple(lineOf(fc.constantFrom(...headings)), fc.array(lineOf(quoted), { maxLength: 6 }), fc.nat(2));
  return fuzz(
    sheets,
    ([heading, body, at]) => expectTidyOrRefused(Buffer.from(body.toSpliced(at, 0, heading).join('\n'))),
    slow,
  );
});

test('any text that is written to a workbook reads back as that text', () => {
  const pieces = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom('_x0041_', '_x005F', '_', '&amp;', '=1', '\n'),
  );
  const texts = fc.array(pieces, { maxLength: 4 }).map((parts) => `.${parts.join('')}`);
  return fuzz(
    texts,
    async (text) => {
      const file = Buffer.concat(await Array.fromAsync(writeXlsx('People', ReadableStream.from([[[text]]]))));
      expect(readWorkbook(file).sheets[0].rows[0].cells).toEqual([text]);
    },
    slow,
  );
});

test('a control character in a listed name counts as a space', async () => {
  const file = Buffer.from('First name;Last name\n"Jane\u000e";"van\u001fDijk"');
  const { guests } = await parseListFile(file, listOptionsSchema.parse({ claim: 'name' }));
  expect(guests.map(({ name }) => name)).toEqual(['Jane van Dijk']);
});
