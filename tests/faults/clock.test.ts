import { expect, test } from 'vitest';
import { key } from '../credentials/support.ts';
import { brief, newCode, testDoor } from '../door/support.ts';
import { newKey } from '../support/issuers/keys.ts';
import { bindSdJwt, signSdJwt } from '../support/issuers/tokens.ts';
import { checkInOnline } from '../support/online.ts';
import { scratchFolder } from '../support/station.ts';

const hour = 3_600_000;

test('a clock set back is logged and shown, also after a restart, and opens the door to no used pass', async () => {
  let offset = 0;
  const options = { dataDir: scratchFolder(), clock: () => new Date(Date.now() + offset) };
  const policy = { reentry: 'reject', reentryHours: 1 };
  const first = await testDoor(policy, options);
  const clockItem = async ({ call }) => (await call('station.readiness')).find(({ title }) => title === 'Clock');
  const code = newCode();
  await first.scan(code);
  expect((await clockItem(first)).tone).toBe('good');

  offset = -24 * hour;
  first.station.clockWatch.look();
  expect(first.entries().at(-1).action).toBe('clock-went-back');
  expect(brief(await first.scan(code))).toBe('reject: already-used');
  expect(await clockItem(first)).toMatchObject({ tone: 'bad', message: expect.stringContaining('gone backwards') });
  await first.close();

  offset = -48 * hour;
  expect((await clockItem(await testDoor(policy, options))).tone).toBe('bad');
});

test('after a sleep, the request from before is dead and a new one works', async () => {
  let offset = 0;
  const { station, entries, events } = await testDoor({}, { clock: () => new Date(Date.now() + offset) });
  const invitation = () => events.findLast(({ channel, uri }) => uri && channel === 'online')?.uri;
  const holder = newKey('ES256');
  const present = (request) => bindSdJwt(signSdJwt(key, { holder }), holder, request);
  await expect.poll(invitation).toBeDefined();
  const before = invitation();
  station.clockWatch.look();

  offset = 8 * hour;
  station.clockWatch.look();
  expect(entries().at(-1).action).toBe('clock-jumped');
  expect((await checkInOnline(before, present)).status).toBe(400);
  await expect.poll(invitation, { timeout: 20_000 }).not.toBe(before);
  expect((await checkInOnline(invitation(), present)).status).toBe(200);
  expect(entries().filter(({ decision }) => decision === 'accept')).toHaveLength(1);
});
