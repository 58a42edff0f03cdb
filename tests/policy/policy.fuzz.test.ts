import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDate } from '../../src/policy/dates.ts';
import { matchKey } from '../../src/policy/match-key.ts';
import { parsePolicy, parsePolicyFile } from '../../src/policy/schema.ts';
import { readListFile } from '../../src/policy/list-file.ts';
import { damagedBytes, damagedJson, fuzz, orRefusal } from '../support/fuzz.ts';
import { credential, judge, now, outcome } from './findings.ts';

const policy = {
  types: ['Ticket'],
  minimumAge: 18,
  conditions: [{ claim: 'seat.row', test: 'at-most', value: 20 }],
  guestList: { claim: 'name' },
  reentry: 'review',
  show: ['name', 'seat.row'],
  log: ['name'],
};
const claims = { fullName: [{ language: 'eng', value: 'Amara Okafor' }], dob: '1990-05-15', seat: { row: 3 } };
const days = fc.date({ min: new Date(1910, 0, 1), max: now, noInvalidDate: true });

test('a damaged policy is refused, or is one that reads back the same and can judge', () =>
  fuzz(damagedJson(policy), async (damaged) => {
    const parsed = await orRefusal(() => parsePolicy(damaged));
    if (!parsed) return;
    expect(parsePolicyFile(Buffer.from(JSON.stringify(parsed)))).toEqual(parsed);
    expect(judge(parsed, credential(claims)).verdict.status).toBe('valid');
  }));

test('claims of any shape are judged, and a stranger is never let in', () =>
  fuzz(damagedJson(claims), (damaged) => {
    expect(judge(policy, credential(damaged), { guests: ['Zoë Müller'] }).verdict.decision).toBe('reject');
  }));

test('however a birth date is written, a minor is never accepted and an adult never rejected', () =>
  fuzz(
    fc.tuple(days, fc.constantFrom('ymd', 'dmy', 'mdy'), fc.constantFrom('-', '/', '.', '')),
    ([born, order, separator]) => {
      const two = (number) => String(number).padStart(2, '0');
      const parts = { y: born.getFullYear(), m: two(born.getMonth() + 1), d: two(born.getDate()) };
      const dob = [...order].map((part) => parts[part]).join(separator);
      const adult = born < new Date(2008, 4, 11);
      expect(judge({ minimumAge: 18 }, credential({ dob })).verdict.decision).not.toBe(adult ? 'reject' : 'accept');
    },
  ));

test('any text is no date, or a range in order', () =>
  fuzz(fc.string({ unit: fc.constantFrom(...'0123456789-/. T:may') }), (text) => {
    const range = readDate(text);
    return !range || range.earliest <= range.latest;
  }));

test('padding and composition never change a match', () =>
  fuzz(fc.string({ unit: 'grapheme' }), (text) => matchKey(` ${text.normalize('NFD')}\t`) === matchKey(text)));

test('a damaged list is refused, or has an entry for each key', () => {
  const csv = 'Party\r\nTable;Name\r\n1;"Müller; Zoë"\r\n2;Seán\r\n';
  const samples = [Buffer.from(csv), Buffer.from(csv, 'utf16le')];
  return fuzz(damagedBytes(...samples), async (bytes) => {
    const list = await orRefusal(() => readListFile(bytes, { claim: 'name' }));
    return !list || new Set(list.keys).size === list.preview.entries;
  });
});

test('an id number is on a block list however it is grouped', () => {
  const groups = fc.array(fc.stringMatching(/^[A-Z0-9]{1,3}[0-9]$/), { minLength: 4, maxLength: 6 });
  return fuzz(fc.tuple(groups, fc.constantFrom(...' .-/,’\u00a0')), ([parts, separator]) => {
    const [shown, blocked] = [credential({ idNumber: parts.join('') }), [parts.join(separator)]];
    return outcome({ blockList: { claim: 'idNumber' } }, shown, { blocked }) !== 'accept';
  });
});
