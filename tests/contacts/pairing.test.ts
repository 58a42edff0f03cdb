// Two whole stations and a phone, each with the real bleno and noble, over the virtual controller.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { startStation } from '../../src/station/station.ts';
import { openVailixSettings } from '../../src/contacts/settings.ts';
import { openContactStorage } from '../../src/contacts/storage.ts';
import { UUID } from '../../src/protocols/vailix/gatt.ts';
import { displayName } from '../../src/protocols/vailix/identity.ts';
import { vailixOptions } from '../../src/protocols/vailix/options.ts';
import { startBluetoothVisitors, topicWhere } from '../support/bluetooth.ts';
import { connectAsShippedApp, stranger } from './support.ts';

const folder = mkdtempSync(join(tmpdir(), 'lintel-vailix-'));
let now = Date.UTC(2026, 5, 1);
let visitors, a, b;

async function start(name) {
  const paired = [];
  const station = await startStation({
    ...{ dataDir: join(folder, name), host: '127.0.0.1', port: 0, radio: visitors.air.spec, vailix: true },
    clock: () => new Date(now),
    onEvent: (event) => event.event === 'paired' && paired.push(event),
  });
  return { ...station, paired };
}

const identityOf = (station) => openVailixSettings(station).identityAt(now);
const nameOf = (station) => displayName(identityOf(station).rpi);
const stored = ({ db, secrets }) => openContactStorage(db, secrets).load();
const set = (station, options) => station.vailix.configure(vailixOptions.parse(options));

async function rowOf(station, name, test = () => true) {
  const find = ({ nearby }) => nearby.find((row) => row.displayName === name && test(row));
  return find(await topicWhere(station, 'vailix', find));
}
const tap = async (from, to) => from.vailix.pairWithUser((await rowOf(from, nameOf(to))).id);

async function expectPaired() {
  await Promise.all([rowOf(a, nameOf(b), ({ paired }) => paired), rowOf(b, nameOf(a), ({ paired }) => paired)]);
  for (const [station, other] of [
    [a, b],
    [b, a],
  ]) {
    expect(stored(station).length).toBeGreaterThan(0);
    for (const contact of stored(station)) expect(contact).toMatchObject({ ...identityOf(other), timestamp: now });
    expect(station.paired).toEqual([{ event: 'paired', displayName: nameOf(other) }]);
    expect(station.vailix.getNearbyUsers()).toMatchObject([{ paired: true, hasIncomingRequest: false }]);
  }
}

beforeAll(async () => {
  visitors = await startBluetoothVisitors();
  [a, b] = await Promise.all([start('a'), start('b')]);
});

// Weeks later, everyone is a stranger again. The tests find people by name, so no name may repeat.
beforeEach(async () => {
  const before = [nameOf(a), nameOf(b)];
  do now += 20 * 86_400_000;
  while (new Set([...before, nameOf(a), nameOf(b)]).size < new Set(before).size + 2);
  visitors.air.setConditions({});
  for (const station of [a, b]) {
    set(station, {});
    station.paired.length = 0;
  }
  await Promise.all([rowOf(a, nameOf(b)), rowOf(b, nameOf(a))]);
});

afterAll(async () => {
  await Promise.all([a.close(), b.close()]);
  await visitors.close();
  rmSync(folder, { recursive: true });
});

test('with automatic consent, one tap pairs both, and unpairing deletes on one side', async () => {
  await tap(a, b);
  await expectPaired();
  a.vailix.unpairUser((await rowOf(a, nameOf(b))).id);
  expect([stored(a).length, stored(b).length]).toEqual([0, 1]);
  expect(a.vailix.getNearbyUsers()).toMatchObject([{ paired: false }]);
});

test('with explicit consent, nothing is stored before Accept, which needs no connection', async () => {
  set(b, { autoAcceptIncomingPairs: false });
  await tap(a, b);
  const request = await rowOf(b, nameOf(a), ({ hasIncomingRequest }) => hasIncomingRequest);
  expect([request.paired, stored(b), b.paired]).toEqual([false, [], []]);
  visitors.air.setConditions({ intercept: () => undefined });
  await b.vailix.pairWithUser(request.id);
  await expectPaired();
});

test.each([true, false])('both tap at once (automatic consent: %s)', async (autoAcceptIncomingPairs) => {
  for (const station of [a, b]) set(station, { autoAcceptIncomingPairs });
  await Promise.all([tap(a, b), tap(b, a)]);
  await expectPaired();
});

test.each(['hex', 'latin1'])('a central like the shipped app pairs at MTU 23 (values as %s)', async (encoding) => {
  const opcodes = new Set();
  let longest = 0;
  visitors.air.setConditions({
    intercept: (pdu) => (opcodes.add(pdu[0]), (longest = Math.max(longest, pdu.length)), pdu),
  });
  const own = stranger();
  expect(await (await connectAsShippedApp(visitors.phone, nameOf(a))).pair(own, encoding)).toEqual(identityOf(a));
  await rowOf(a, displayName(own.rpi), ({ paired }) => paired);
  expect(stored(a)).toMatchObject([own]);
  const [readBlob, prepareWrite] = [0x0c, 0x16];
  expect([longest, opcodes.has(readBlob), opcodes.has(prepareWrite)]).toEqual([23, true, true]);
});

test('a peer that leaves half-way stores nothing, its halves are never joined, and it can retry', async () => {
  const own = stranger();
  for (const [uuid, value] of [
    [UUID.rpiIn, own.rpi],
    [UUID.metaIn, own.metadataKey],
  ]) {
    const app = await connectAsShippedApp(visitors.phone, nameOf(a));
    await app.write(uuid, value);
    await app.leave();
  }
  const app = await connectAsShippedApp(visitors.phone, nameOf(a));
  expect(stored(a)).toEqual([]);
  await app.pair(own);
  await rowOf(a, displayName(own.rpi), ({ paired }) => paired);
  expect(stored(a)).toMatchObject([own]);
});

test('when the link drops half-way, the one who tapped is told, neither stores, and a retry pairs', async () => {
  visitors.air.setConditions({ intercept: (pdu) => (pdu[0] === 0x16 ? void visitors.air.dropLinks() : pdu) });
  await expect(tap(a, b)).rejects.toMatchObject({ code: 'vailix-peer-left' });
  expect([stored(a), stored(b)]).toEqual([[], []]);
  visitors.air.setConditions({});
  await tap(a, b);
  await expectPaired();
});

test('values of a wrong length or form, and the station’s own, are not stored', async () => {
  const first = await connectAsShippedApp(visitors.phone, nameOf(a));
  await expect(first.write(UUID.rpiIn, 'abcd')).rejects.toThrow('ATT error 13');
  await first.pair({ rpi: 'z'.repeat(32), metadataKey: stranger().metadataKey }, 'latin1');
  for (const values of [{ ...stranger(), rpi: '0'.repeat(32) }, identityOf(a)]) {
    await (await connectAsShippedApp(visitors.phone, nameOf(a))).pair(values);
  }
  await (await connectAsShippedApp(visitors.phone, nameOf(a))).leave();
  expect(stored(a)).toEqual([]);
});

test('a peer that serves another RPI than it advertises is not paired with', async () => {
  const isRpi = (pdu) => pdu[0] === 0x0b && pdu.length === 17;
  visitors.air.setConditions({ intercept: (pdu) => (isRpi(pdu) ? Buffer.from(`0b${stranger().rpi}`, 'hex') : pdu) });
  await expect(tap(a, b)).rejects.toMatchObject({ code: 'vailix-renamed' });
  expect([stored(a), stored(b)]).toEqual([[], []]);
});

test('a peer that serves a key of the wrong length is not paired with', async () => {
  const isEndOfKey = (pdu) => (pdu[0] === 0x0b && pdu.length === 33) || (pdu[0] === 0x0d && pdu.length === 11);
  visitors.air.setConditions({ intercept: (pdu) => (isEndOfKey(pdu) ? pdu.subarray(0, -1) : pdu) });
  await expect(tap(a, b)).rejects.toMatchObject({ code: 'vailix-invalid' });
  expect([stored(a), stored(b)]).toEqual([[], []]);
});

test('a weak signal hides a person, unless the filter is off', async () => {
  visitors.air.setConditions({ rssi: -71 });
  await vi.waitFor(() => expect(a.vailix.getNearbyUsers()).toEqual([]), 30_000);
  set(a, { proximityThreshold: null });
  expect(a.vailix.getNearbyUsers()).toMatchObject([{ displayName: nameOf(b), rssi: -71 }]);
});

test('no identifier or key reaches a screen, an event or the log, and a pairing logs nothing', async () => {
  const logLength = a.log.lastSeq();
  const shown = [];
  const stop = a.topics.subscribe((update) => shown.push(update));
  await tap(a, b);
  await expectPaired();
  stop();
  shown.push(a.paired, a.vailix.describe(), a.vailix.contacts(), atob((await a.vailix.code()).split(',')[1]));
  shown.push(a.db.prepare('SELECT * FROM audit').all());
  for (const secret of [a, b].flatMap((station) => Object.values(identityOf(station)))) {
    expect(JSON.stringify(shown)).not.toContain(secret.slice(0, 16));
  }
  // The station does log that these tests move its clock.
  const since = a.db.prepare('SELECT body FROM audit WHERE seq > ?').pluck().all(logLength).map(JSON.parse);
  expect(since.filter(({ action }) => action !== 'clock-jumped')).toEqual([]);
});
