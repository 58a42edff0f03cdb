import { expect, test, vi } from 'vitest';
import { parsePolicy } from '../../src/policy/schema.ts';
import { readListFile } from '../../src/policy/list-file.ts';
import { policyEditor } from '../../src/policy/editor.ts';
import { testRules } from '../trust/support.ts';

const listOf = (csv: string, claim = 'name') => readListFile(Buffer.from(csv), { claim });

test('a list is replaced or added to, and a bad import leaves it as it was', async () => {
  const rules = testRules();
  const desk = policyEditor(rules);
  await desk.importList('guestList', await listOf('Amara'));
  await desk.importList('guestList', await listOf('Zoë'));
  await desk.importList('guestList', await listOf('Seán'), true);
  const [empty, ids] = [await listOf('Name\n#N/A'), await listOf('7', 'id')];
  await expect(desk.importList('guestList', empty)).rejects.toThrow(/no usable entry. Line 2/);
  await expect(desk.importList('guestList', ids, true)).rejects.toThrow(/matched on "name"/);
  expect(['Amara', 'ZOE', 'sean'].map((name) => desk.isListed('guestList', name))).toEqual([false, true, true]);
  expect([desk.isListed('blockList', 'zoe'), desk.state().version, rules.entries().length]).toEqual([false, 4, 3]);

  await rules.policy.removeList('guestList');
  expect([desk.state().policy.guestList, desk.state().lists.guestList]).toEqual([undefined, 0]);
});

test('a policy that leaves a stored list unused, or names a list or an issuer that is not there, is warned of', async () => {
  const desk = policyEditor(testRules());
  await desk.importList('blockList', await listOf('Amara'));
  desk.save({ guestList: { claim: 'id' }, issuers: ['did:web:gone.example'] });
  expect(desk.state().warnings.join('\n')).toMatch(/everyone is rejected.*\n.*does not use it.*\n.*not trusted/);
});

test('a change by another process is seen, and announced once', () => {
  const station = testRules();
  const listener = vi.fn();
  station.policy.onChange(listener);
  testRules(station.dataDir).policy.set(parsePolicy({ types: ['Ticket'] }));
  expect(station.policy.needs().types).toEqual(['Ticket']);
  station.policy.announceChange();
  station.policy.announceChange();
  expect(listener).toHaveBeenCalledOnce();
});

test('a policy given for one run is version 0, is not stored, and cannot be changed', () => {
  const { policy, dataDir } = testRules(undefined, { policy: parsePolicy({ reentry: 'reject' }) });
  expect(policy.current()).toMatchObject({ version: 0, policy: { reentry: 'reject' } });
  expect(() => policy.set(parsePolicy({}))).toThrow(/started with --policy/);
  expect(testRules(dataDir).policy.current()).toMatchObject({ version: 1, policy: { reentry: 'accept' } });
});
