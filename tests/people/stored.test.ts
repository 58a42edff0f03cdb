import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { parsePolicy } from '../../src/policy/schema.ts';
import { lintel } from '../support/cli.ts';
import { restorableStation } from '../support/restorable-station.ts';
import { guest, testVenue } from './support.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

const statesAt = async ({ station }) => (await station.people.roll()).map(({ state }) => state);

it('a restore keeps the entries, exits and undos since the backup', async () => {
  const desk = await restorableStation({ policy: parsePolicy({ reentry: 'reject' }) });
  const [left, undone, late] = [await desk.issue(), await desk.issue(), await desk.issue()];
  for (const pass of [left, undone]) await desk.scan(pass);
  const backup = await desk.backUp();
  await desk.station.people.checkOut(left.id);
  await desk.station.people.undo(undone.id);
  await desk.scan(late);
  expect(await desk.restore(backup)).toMatchObject({ carriedOver: true });
  expect([await statesAt(desk), desk.station.people.venue.inside()]).toEqual([['left', 'expected', 'inside'], 1]);
  expect([await desk.scan(undone), await desk.scan(late)]).toEqual(['accept', 'already-used']);
});

it('an erased guest is gone from every database, stays so after a restore, and leaves a namesake as they were', async () => {
  const desk = await restorableStation();
  const guests = [guest('Sam Smith', 'erased@example.org'), guest('Sam Smith', 'stays@example.org')];
  await desk.station.policy.importList('guestList', 'name', { keys: ['sam smith'], guests });
  for (const { email } of guests) await desk.station.people.checkIn(email);
  const backup = await desk.backUp();
  await desk.restore(backup);
  expect(await desk.station.people.erase('erased@example.org')).toEqual({ unreached: [] });
  await desk.restore(backup);
  expect([await statesAt(desk), desk.station.people.venue.inside()]).toEqual([['inside'], 1]);
  const files = readdirSync(desk.dataDir, { recursive: true, withFileTypes: true }).filter((it) => it.isFile());
  expect(files.filter((it) => readFileSync(join(it.parentPath, it.name)).includes('erased@'))).toEqual([]);
});

it('`lintel people` works beside a running station', async () => {
  const door = await testVenue({ reentry: 'reject' });
  const { id, code } = await door.issue({ fullName: 'Ada Byron' });
  const people = (...words) => lintel(['people', ...words, '--data', door.station.dataDir]);
  expect((await people('check-in', id.slice(0, 8))).code).toBe(0);
  expect(await door.scan(code)).toBe('reject: already-used');
  const [again, listed, exported] = await Promise.all([
    people('check-in', id),
    people('list', '--json'),
    people('export'),
  ]);
  expect(again.code).toBe(1);
  expect(listed.json()).toMatchObject({ people: [{ id, name: 'Ada Byron', state: 'inside' }], inside: 1 });
  expect(exported.stdout).toContain(`${id},Ada Byron,,,Venue pass,inside,`);
  expect((await people('check-out', id, '--json')).json()).toMatchObject({ person: { state: 'left' }, inside: 0 });
  expect((await people('undo', id, '--json')).json()).toMatchObject({ person: { state: 'inside' }, inside: 1 });
});
