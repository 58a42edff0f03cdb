import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { vailixOperations } from '../../src/contacts/operations.ts';
import { openDataFolder } from '../../src/runtime/data-folder.ts';
import { createTopics } from '../../src/runtime/topics.ts';
import { openVailixSettings } from '../../src/contacts/settings.ts';
import { startVailix } from '../../src/contacts/contacts.ts';
import { formatCode } from '../../src/protocols/vailix/code.ts';
import { displayName } from '../../src/protocols/vailix/identity.ts';
import { DAY_MS, MINUTE_MS } from '../../src/protocols/vailix/options.ts';
import { scratchFolder } from '../support/station.ts';
import { startReportServer } from './report-server.ts';
import { stranger } from './support.ts';

/** A station's data folder and its Vailix, with no door and no radio. */
async function openStation(world, dataDir = scratchFolder()) {
  const folder = openDataFolder({ dataDir, clock: () => new Date(world.now) });
  const topics = createTopics();
  const vailix = startVailix({ ...folder, topics, options: {}, emit() {} }, { isSupported: () => false });
  // Lets the upkeep of the start go first.
  await new Promise((resolve) => setTimeout(resolve));
  let closing;
  const close = () => (closing ??= vailix.close().then(folder.close));
  onTestFinished(close);
  const call = async (name, input) => vailixOperations({ vailix })[`vailix.${name}`].call(input);
  return {
    ...{ folder, vailix, call, close },
    state: () => topics.latest.vailix,
    identity: () => openVailixSettings(folder).identityAt(world.now),
    meet: (identity) => vailix.pairWithCode(formatCode(identity, world.now)),
    set: (options = {}, appSecret = world.server.secret) =>
      call('configure', { options: { reportUrl: `${world.server.url}/`, ...options }, appSecret }),
    report: (metadata, days = vailix.describe().days) => call('report', { days, metadata, confirmed: true }),
  };
}

/** Station `b` has met station `a`. */
async function twoStations() {
  const world = { now: new Date(2026, 5, 20, 12).getTime() };
  const server = (world.server = await startReportServer({ pageSize: 500, now: () => world.now }));
  onTestFinished(() => void server.close());
  const [a, b] = [await openStation(world), await openStation(world)];
  for (const station of [a, b]) {
    station.vailix.enable(true);
    await station.set();
  }
  b.meet(a.identity());
  return { world, server, a, b };
}

const onDisk = ({ dataDir }) => Buffer.concat(readdirSync(dataDir).map((name) => readFileSync(join(dataDir, name))));

test('a report by one station becomes a match with its metadata on the other, across pages, and is told once', async () => {
  const { world, server, a, b } = await twoStations();
  const name = displayName(a.identity().rpi);
  b.meet(a.identity());
  b.meet(stranger());
  world.now += 12 * DAY_MS;
  const metadata = { note: 'Masern, Saal 2 – bitte melden', level: 2, rooms: ['A', 'B'] };
  expect(await a.report(metadata)).toEqual({ identifiers: 13 * 96 + 49 });

  expect(await b.call('checkReports')).toEqual({ newMatches: 1 });
  expect(server.requests.filter(({ pathname }) => pathname === '/v1/download')).toHaveLength(3);
  const matches = await b.call('matches');
  expect(matches).toEqual([
    { id: expect.any(String), displayName: name, day: '2026-06-20', reportedAt: world.now, seen: false, metadata },
  ]);
  expect(b.state().newMatches).toBe(1);
  await b.call('acknowledge', { ids: [matches[0].id] });

  await b.close();
  const restarted = await openStation(world, b.folder.dataDir);
  expect(await restarted.call('checkReports')).toEqual({ newMatches: 0 });
  expect(server.requests.at(-1).searchParams.get('since')).toBe(String(world.now - 15 * MINUTE_MS));
  expect([restarted.state().newMatches, await restarted.call('matches')]).toMatchObject([
    0,
    [{ seen: true, metadata }],
  ]);
  expect(onDisk(restarted.folder).includes('Masern')).toBe(false);
});

test('only the chosen days are reported, and only after a confirmation', async () => {
  const { world, server, a, b } = await twoStations();
  world.now += 2 * DAY_MS;
  await expect(a.call('report', { days: ['2026-06-20'] })).rejects.toThrow('must be confirmed');
  await expect(a.report(undefined, ['2026-05-01'])).rejects.toThrow('only the last 14 days');
  await expect(a.report({ note: 'x'.repeat(7700) })).rejects.toThrow('over the limit of 7647 bytes');
  expect(server.requests).toEqual([]);
  expect(await a.report(undefined, ['2026-06-21', '2026-06-19'])).toEqual({ identifiers: 192 });
  expect(await b.call('checkReports')).toEqual({ newMatches: 0 });
  await a.report(undefined, ['2026-06-20']);
  expect(await b.call('checkReports')).toEqual({ newMatches: 1 });
});

test('a long report stays within the server’s limits, and covers identifiers from before a change of their length', async () => {
  const { world, a, b } = await twoStations();
  world.now += MINUTE_MS;
  await a.set({ rpiDurationMs: MINUTE_MS });
  world.now += DAY_MS;
  expect((await a.report({ note: 'x'.repeat(7636) }, ['2026-06-20'])).identifiers).toBeGreaterThan(700);
  expect((await a.report()).identifiers).toBeGreaterThan(1500);
  expect(await b.call('checkReports')).toEqual({ newMatches: 1 });
});

const onLaterPages = (answer) => (usual, url) => (url.searchParams.has('cursor') ? answer(usual()) : undefined);

test.each([
  ['a 429', onLaterPages(() => [429, { 'retry-after': '42' }, '']), 'too many requests. Try again in 42 seconds.'],
  [
    'a truncated page',
    onLaterPages(([status, headers, body]) => [status, headers, body.subarray(0, 100)]),
    'cut short',
  ],
  [
    'a broken connection',
    onLaterPages(([status, headers, body]) => [status, headers, body.subarray(0, 100), true]),
    'cut short',
  ],
  ['a server fault', onLaterPages(() => [503, {}, '']), 'status 503. Try again later.'],
  ['a login page', () => [200, { 'content-type': 'text/html' }, '<h1>Wi-Fi</h1>'], 'not a list of reports'],
  ['a redirect', () => [307, { location: '/elsewhere' }, ''], 'status 307'],
  [
    'endless pages',
    () => [200, { 'content-type': 'application/octet-stream', 'x-vailix-next-cursor': 'a+b/0' }, Buffer.alloc(4)],
    'does not end',
  ],
])('%s gives a clear message and loses no match', async (_what, fault, message) => {
  const { world, server, a, b } = await twoStations();
  world.now += 12 * DAY_MS;
  await a.report({ level: 1 });
  server.fault = fault;
  await expect(b.call('checkReports')).rejects.toThrow(message);
  expect((await b.call('describe')).checkProblem).toContain(message);
  expect(server.requests.map(({ pathname }) => pathname)).not.toContain('/elsewhere');
  server.fault = undefined;
  expect(await b.call('checkReports')).toEqual({ newMatches: 1 });
  expect(server.requests.at(-1).searchParams.get('since')).toBe('0');
  expect((await b.call('describe')).checkProblem).toBeUndefined();
});

test('the whole entries of a truncated page are matched', async () => {
  const { server, a, b } = await twoStations();
  await a.report();
  server.fault = (usual) => usual().map((part, index) => (index === 2 ? part.subarray(0, 4 + 26 + 5) : part));
  await expect(b.call('checkReports')).rejects.toMatchObject({ code: 'vailix-truncated' });
  expect(b.state().newMatches).toBe(1);
});

test('a wrong secret gives a clear message in both directions, and loses nothing', async () => {
  const { server, a, b } = await twoStations();
  for (const station of [a, b]) await station.set({}, 'wrong');
  await expect(a.report()).rejects.toThrow('refused the app secret');
  await expect(b.call('checkReports')).rejects.toThrow('refused the app secret');
  for (const station of [a, b]) await station.set();
  await a.report();
  expect(await b.call('checkReports')).toEqual({ newMatches: 1 });
  expect(onDisk(b.folder).includes(server.secret)).toBe(false);
  await expect(a.set({}, 'line\nbreak')).rejects.toThrow('no accents or line breaks');
});

test('a server with a lower limit is said to find the report too large', async () => {
  const { server, a } = await twoStations();
  server.fault = () => [413, {}, ''];
  await expect(a.report()).rejects.toThrow('too large for the report server. Shorten the message');
});

test('an upload that stops half-way says how far it came, and can be sent again', async () => {
  const { server, a } = await twoStations();
  await a.set({ reportDays: 20 });
  server.fault = () => (server.requests.length === 2 ? [429, {}, ''] : undefined);
  await expect(a.report()).rejects.toThrow('Try again in a minute. 1500 of 1873 identifiers were delivered.');
  await a.report();
  expect(server.entries.size).toBe(1873);
  server.fault = () => [200, {}, '<h1>Wi-Fi</h1>'];
  await expect(a.report()).rejects.toThrow('did not confirm');
  server.close();
  await expect(a.report()).rejects.toThrow('cannot be reached');
});

test('a reported RPI matches while it is still current, but not when it is replayed later', async () => {
  const { world, server, b } = await twoStations();
  const [current, replayed] = [stranger(), stranger()];
  server.entries.set(replayed.rpi, { ...replayed, reportedAt: world.now - 60 * MINUTE_MS });
  server.entries.set(current.rpi, { ...current, reportedAt: world.now - MINUTE_MS, metadata: 'un:read:able' });
  server.entries.set('later', { ...stranger(), reportedAt: world.now + 100 * DAY_MS });
  b.meet(replayed);
  expect(await b.call('checkReports')).toEqual({ newMatches: 0 });
  b.meet(current);
  expect(await b.call('checkReports')).toEqual({ newMatches: 1 });
  expect(await b.call('matches')).toMatchObject([{ displayName: displayName(current.rpi), metadata: undefined }]);
});

test.each([
  ['unpairing', async ({ b }) => b.call('forgetContact', (await b.call('contacts'))[0])],
  [
    'the retention period, even with Vailix off',
    async ({ world, b }) => {
      b.vailix.enable(false);
      await b.close();
      world.now += 14 * DAY_MS + 1;
      await openStation(world, b.folder.dataDir);
    },
  ],
])('a contact is stored encrypted, and is gone from the disk after %s', async (_how, remove) => {
  const stations = await twoStations();
  const { a, b } = stations;
  const sealed = b.folder.db.prepare('SELECT sealed FROM vailix_contacts').pluck().get();
  expect(onDisk(b.folder).includes(sealed)).toBe(true);
  for (const value of Object.values(a.identity())) {
    expect([value, Buffer.from(value, 'hex')].filter((form) => onDisk(b.folder).includes(form))).toEqual([]);
  }
  await remove(stations);
  expect(onDisk(b.folder).includes(sealed)).toBe(false);
});

test('Vailix is off at first: it makes no key, takes no code and calls no server', async () => {
  const { vailix, call, state, folder } = await openStation({ now: Date.now() });
  expect(state()).toMatchObject({ enabled: false, discovery: 'off' });
  expect(vailix.takeScannedCode(formatCode(stranger(), Date.now()))).toBe(false);
  for (const name of ['startDiscovery', 'code', 'checkReports']) await expect(call(name)).rejects.toThrow('turned off');
  expect(folder.secrets.get('vailix-master-key')).toBeUndefined();
});
