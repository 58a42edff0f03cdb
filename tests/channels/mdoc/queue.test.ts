// One adapter, and a queue of visitors with both kinds of wallet. `npm run test:queue` raises their number to 200.
import { afterEach, describe, expect, test } from 'vitest';
import { timing } from '../../../src/protocols/iso18013-5/limits.ts';
import { topicWhere } from '../../support/bluetooth.ts';
import { modes, sharedDoor } from './door.ts';

const door = sharedDoor();
const visitors = Number(process.env.VISITORS ?? 6);
const usualTiming = { ...timing };
const radioPid = () => door.station.adapters.state().pid;
const byTuvali = async () => door.tuvali.checkIn(door.station, await door.tickets.sign(200));

afterEach(() => {
  Object.assign(timing, usualTiming);
  door.air.setConditions({});
});

test(`${visitors} visitors alternate with Tuvali, and the radio never restarts`, { timeout: 900_000 }, async () => {
  const [pid, before] = [radioPid(), door.host.entries().length];
  for (let visitor = 0; visitor < visitors; visitor++) {
    const { codes, phone } = await door.checkIn({ mode: modes[visitor % 2], endsSession: visitor % 3 === 0 });
    expect([visitor, codes, phone.error]).toEqual([visitor, [], undefined]);
    expect(await byTuvali()).toBe('accepted');
  }
  const logged = door.host.entries().slice(before);
  expect(logged.map(({ channel, decision }) => `${channel} ${decision}`)).toEqual(
    Array.from({ length: visitors }, () => ['mdoc accept', 'bluetooth accept']).flat(),
  );
  expect(radioPid()).toBe(pid);
});

describe.each(modes)('in %s mode, the next visitor is served after one who leaves', (mode) => {
  // A disconnect can overtake what was last sent, so some steps have several reasons.
  test.each([
    ['code', ['mdoc-not-connected']],
    ['connected', ['mdoc-not-connected']],
    ['subscribed', ['mdoc-not-connected', 'mdoc-interrupted', 'mdoc-nothing-shared']],
    ['request', ['mdoc-interrupted', 'mdoc-nothing-shared']],
    ['consent', ['mdoc-nothing-shared']],
    ['response', ['mdoc-interrupted', 'mdoc-nothing-shared']],
  ])('at: %s', async (leavesAt, reasons) => {
    const pid = radioPid();
    if (reasons.includes('mdoc-not-connected')) timing.connectMs = 700;
    expect(reasons).toContain((await door.checkIn({ mode, leavesAt })).codes[0]);
    Object.assign(timing, usualTiming);
    expect((await door.checkIn({ mode, endsSession: true })).codes).toEqual([]);
    expect(radioPid()).toBe(pid);
  });
});

test.each(modes)('in %s mode, connections that fail at first are tried again', async (mode) => {
  door.air.setConditions({ failedConnections: 3 });
  expect((await door.checkIn({ mode })).codes).toEqual([]);
});

test('a Tuvali transfer that is under way is not cut off', async () => {
  door.setPolicy({ unprovenHolder: 'review' });
  const shared = byTuvali();
  const { result } = await topicWhere(door.station, 'door', (state) => state.result?.decision === 'review');
  const checkIn = door.checkIn({ mode: 'central-client' });
  await door.reaches('waiting');
  await door.station.door.decide(result.id, 'accept');
  expect(await shared).toBe('accepted');
  expect((await checkIn).codes).toEqual([]);
  door.setPolicy({});
  expect(await byTuvali()).toBe('accepted');
});

test('a second scan waits its turn, and the attendant can cancel the first', async () => {
  const absent = await door.phone.present(door.authority.issue(), { leavesAt: 'code' });
  const first = door.scan(absent.code);
  await door.reaches('connecting');
  const second = door.checkIn();
  await door.host.call('mdoc.cancel');
  expect((await first).verdict.reasons).toMatchObject([{ code: 'mdoc-cancelled' }]);
  expect((await second).codes).toEqual([]);
});

test('the adapter cannot be changed under a visitor, and its failure ends the visit', async () => {
  const checkIn = door.checkIn({ waits: true });
  await door.reaches('approving');
  await expect(door.host.call('bluetooth.configure', { radio: 'off', name: 'DOOR' })).rejects.toThrow(
    'A phone is sharing',
  );
  process.kill(radioPid(), 'SIGKILL');
  expect((await checkIn).codes).toEqual(['mdoc-interrupted']);
  expect(await byTuvali()).toBe('accepted');
  expect((await door.checkIn()).codes).toEqual([]);
});
