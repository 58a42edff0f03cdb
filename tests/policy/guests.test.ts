import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { policyEditor } from '../../src/policy/editor.ts';
import { readListFile } from '../../src/policy/list-file.ts';
import { testRules } from '../trust/support.ts';

const listOf = (csv: string, options = {}) => readListFile(Buffer.from(csv), { claim: 'name', ...options });
const many = (word: string) => listOf(['Name', ...Array.from({ length: 1200 }, (_, at) => `${word} ${at}`)].join('\n'));
const party = `First name,Middle name,Last name,Email,Ticket type,Table,Diet
Sam,,Smith,sam@a.org,VIP,4,Vegan\nSam,,Smith,sam@b.org,Day,,\nSam,,Smith,SAM@b.org,Day,,\nZoë,Ann,Roe,,,,`;

test('a guest keeps the name, e-mail and chosen columns, and namesakes stay two people', async () => {
  const rules = testRules();
  await policyEditor(rules).importList('guestList', await listOf(party, { extras: ['Table'] }));
  const { guests } = rules.policy;
  expect(guests.page('', 10).map(({ name, email, extras }) => [name, email, extras])).toEqual([
    ['Sam Smith', 'sam@a.org', { ticketType: 'VIP', table: '4' }],
    ['Sam Smith', 'sam@b.org', { ticketType: 'Day' }],
    ['Zoë Ann Roe', undefined, {}],
  ]);
  expect([guests.page('', 1).length, guests.page('sam smith', 1).length, guests.page('zoe ann roe', 1)]).toEqual([
    2,
    1,
    [],
  ]);
  expect([guests.withKey('zoe roe'), guests.withKey('nobody')]).toMatchObject([[{ name: 'Zoë Ann Roe' }], []]);
});

test('a list that comes as keys alone keeps the guests who are still on it', async () => {
  const rules = testRules();
  const { policy } = rules;
  await policyEditor(rules).importList('guestList', await listOf(party));
  policy.replaceAll(policy.stored().policy, { guestList: ['bo li', 'zoe ann roe'], blockList: [] });
  expect(policy.guests.page('', 10).map(({ name }) => name)).toEqual(['bo li', 'Zoë Ann Roe']);
  expect(policy.guests.withKey('sam smith')).toEqual([]);
});

test('while a long list is written, the door sees the old one or the new one, whole', async () => {
  const rules = testRules();
  const editor = policyEditor(rules);
  await editor.importList('blockList', await many('old'));
  const seen = new Set();
  let done = false;
  const importing = editor.importList('blockList', await many('new')).then(() => (done = true));
  while (!done) {
    seen.add(['old 0', 'old 999', 'new 0', 'new 999'].filter((name) => editor.isListed('blockList', name)).join());
    await nextTurn();
  }
  await importing;
  expect([...seen]).toEqual(['old 0,old 999', 'new 0,new 999']);
  await editor.importList('blockList', await many('more'), true);
  expect(rules.policy.listSizes().blockList).toBe(2400);
  expect(rules.db.prepare('SELECT count(*) FROM list_values').pluck().get()).toBe(2400);
});

test('an import that another change overtakes fails, and undoes nothing', async () => {
  const rules = testRules();
  const importing = policyEditor(rules).importList('guestList', await many('guest'));
  rules.policy.setList('guestList', 'name', ['bo li']);
  await expect(importing).rejects.toThrow(/changed while/);
  expect(rules.policy.listKeys('guestList')).toEqual(['bo li']);
  expect(rules.db.prepare('SELECT count(*) FROM list_values').pluck().get()).toBe(1);
});

test('a long list is gone at once when it is removed, and its rows soon after', async () => {
  const rules = testRules();
  const rows = () => ['values', 'guests'].map((it) => rules.db.prepare(`SELECT 1 FROM list_${it}`).all().length);
  await policyEditor(rules).importList('guestList', await many('guest'));
  const removing = rules.policy.removeList('guestList');
  await nextTurn();
  expect([rules.policy.lookup('guestList'), rules.policy.stored().policy.guestList]).toEqual([undefined, undefined]);
  expect(rows()).not.toEqual([0, 0]);
  await removing;
  expect(rows()).toEqual([0, 0]);
});
