import Sqlite from 'better-sqlite3';
import { describe, expect, test, vi } from 'vitest';
import { openLists } from '../../src/policy/lists.ts';
import { migrate } from '../../src/db/migrations.ts';
import { credential, outcome } from './findings.ts';

const blocks = (entry, idNumber) =>
  outcome({ blockList: { claim: 'idNumber' } }, credential({ idNumber }), { blocked: [entry] });

describe('an id number', () => {
  test.each([
    ['AB 123456', 'AB123456'],
    ['D123-4567-8901', 'D12345678901'],
    ['123-45-6789', '123456789'],
    ['012-34-5678', '012345678'],
    ['123-45-6789', '123 456 789'],
    ['12.345.678', '12345678'],
    ['1 2345 6789 0124', '1234567890124'],
    ['123.456.789-09', '12345678909'],
    ['850101/1234', '8501011234'],
    ['RSS MRA 85T10 A562S', 'rssmra85t10a562s'],
    ['T–7', 'T7'],
  ])('%s is %s, on either side', (one, other) =>
    expect([blocks(one, other), blocks(other, one)]).toEqual(['reject on-block-list', 'reject on-block-list']),
  );

  test.each([
    ['1-23', '123'],
    ['101-1-12', '101-11-2'],
    ['1234.50', '123450'],
    ['2024-1-11', '2024-11-1'],
    ['-12345', '12345'],
    ['a.1234@example.org', 'a1234@example.org'],
    ['AB 123456', 'AB123457'],
  ])('%s is not %s', (one, other) => expect([blocks(one, other), blocks(other, one)]).toEqual(['accept', 'accept']));

  test('is found by an index, among keys as the first release stored and packed them', () => {
    const db = new Sqlite(':memory:');
    migrate(db);
    const prepare = vi.spyOn(db, 'prepare');
    const lists = openLists(db);
    lists.add('blockList', ['ab 123456', '012-34-5678']);
    expect(['ab123456', '12345678'].map(lists.lookup('blockList').has)).toEqual([true, true]);
    const [sql] = prepare.mock.calls.find(([text]) => text.includes('ltrim'));
    expect(db.prepare(`EXPLAIN QUERY PLAN ${sql}`).get('blockList', '1').detail).toMatch(/list_numbers.*<expr>=/);
  });
});

test.each([
  ['John Smith', 'JOHN MICHAEL', 'review like-guest-list'],
  ['John Michael Smith', 'JOHN', 'review like-guest-list'],
  ['Smith, John M.', 'JOHN MICHAEL', 'review like-guest-list'],
  ['John Michael Smith', 'JOHN MICHAEL', 'accept'],
  ['John Paul Smith', 'JOHN MICHAEL', 'reject not-on-guest-list'],
  ['Michael Smith', 'JOHN MICHAEL', 'reject not-on-guest-list'],
])('the guest %s with the given name %s: %s', (guest, given_name, expected) => {
  const options = { guests: [guest] };
  expect(outcome({ guestList: { claim: 'name' } }, credential({ given_name, family_name: 'SMITH' }), options)).toBe(
    expected,
  );
  const fullName = `${given_name} SMITH`;
  expect(outcome({ guestList: { claim: 'fullName' } }, credential({ fullName }), options)).toBe(expected);
});

test.each([
  ['A', 'A-', false],
  ['A', 'A –', false],
  ['A', '-A', false],
  ['A', 'A+', false],
  ['A-', 'A--', false],
  ['A-', 'a–', true],
  ['Jean Luc', 'Jean-Luc', true],
  ['AB 123456', 'AB123456', true],
])('the condition is "%s" for %s: %s', (value, grade, holds) => {
  const meets = (test) =>
    outcome({ conditions: [{ claim: 'grade', test, value }] }, credential({ grade })) === 'accept';
  expect([meets('is'), meets('is-not')]).toEqual([holds, !holds]);
});
