import { randomUUID } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { key } from '../credentials/support.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';
import { brief, testDoor } from './support.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

const card = (payload = {}) => signSdJwt(key, { payload: { jti: randomUUID(), ...payload } });
const used = 'reject: already-used';

async function doorWith(policy = {}, attempt = {}) {
  const door = await testDoor({ reentry: 'reject', ...policy });
  return async (...tokens) => brief(await door.show({ kind: 'tokens', tokens }, attempt));
}

test('credentials that got in together do not get in again reordered, alone or beside a fresh one', async () => {
  const show = await doorWith();
  const [one, two, fresh] = [card(), card(), card()];
  expect(await show(one, two)).toBe('accept');
  expect([await show(two, one), await show(two), await show(fresh, one)]).toEqual([used, used, used]);
  expect(await show(fresh, fresh)).toBe('accept');
});

test('an accepted Check uses up the credentials that would have led to the same Check', async () => {
  const door = await testDoor({ reentry: 'reject', faceCheck: true });
  const [one, two] = [card(), card()];
  await door.door.decide((await door.show({ kind: 'tokens', tokens: [one, two] })).id, 'accept');
  expect(brief(await door.show({ kind: 'tokens', tokens: [two] }))).toBe(used);
});

test('a ticket for another door that comes along is not used up', async () => {
  const door = await testDoor({ reentry: 'reject', conditions: [{ claim: 'hall', test: 'is', value: 'A' }] });
  const { judgedIndexes } = await door.show({ kind: 'tokens', tokens: [card({ hall: 'B' }), card({ hall: 'A' })] });
  expect(judgedIndexes).toEqual([1]);
});

test.each([
  ['no query', {}],
  ['a query', { query: async () => ({ answering: [[0, 1]], objections: [] }) }],
])('with %s, the person on each credential is known again by a second download', async (_, attempt) => {
  const show = await doorWith({ reentryBy: 'member' }, attempt);
  const download = (member) => card({ member });
  expect(await show(download('A1'), download('B2'))).toBe('accept');
  expect(await show(download('B2'), download('A1'))).toBe(used);
  expect(await show(download('C3'), download('A1'))).toBe(used);
  expect(await show(download('C3'), download('C3'))).toBe('accept');
});
