// The rules of discovery, on a scripted radio and a clock that the test moves.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { formatCode } from '../../src/protocols/vailix/code.ts';
import { openContacts } from '../../src/protocols/vailix/contacts.ts';
import { UUID } from '../../src/protocols/vailix/gatt.ts';
import { displayName, identityAt } from '../../src/protocols/vailix/identity.ts';
import { vailixOptions } from '../../src/protocols/vailix/options.ts';
import { createPairing } from '../../src/protocols/vailix/pairing.ts';
import { SERVICE, stranger } from './support.ts';

beforeEach(() => void vi.useFakeTimers({ now: Date.UTC(2026, 5, 1) }));
afterEach(() => void vi.useRealTimers());

function station(given = {}, save = vi.fn()) {
  const options = vailixOptions.parse(given);
  const contacts = openContacts({ load: () => [], save, erase() {} }, () => options, Date.now);
  const [offers, failed] = [[], vi.fn()];
  const radio = {
    seen: undefined,
    scan: (_service, seen) => ((radio.seen = seen), () => (radio.seen = undefined)),
    connect: vi.fn(() => Promise.reject(new Error('gone'))),
    offer(definition, listener) {
      const offer = { definition, listener, open: true, close: () => (offer.open = false) };
      offers.push(offer);
      return offer;
    },
  };
  const own = (time) => identityAt('key', options.rpiDurationMs, time);
  const pairing = createPairing({
    options: () => options,
    now: Date.now,
    identityAt: own,
    contacts,
    changed() {},
    paired() {},
    failed,
  });
  pairing.startDiscovery(radio);

  function write({ rpi, metadataKey }) {
    offers.at(-1).listener.written(UUID.rpiIn, Buffer.from(rpi, 'hex'));
    offers.at(-1).listener.written(UUID.metaIn, Buffer.from(metadataKey, 'hex'));
  }
  return {
    ...{ pairing, contacts, radio, offers, failed, own, write },
    list: pairing.getNearbyUsers,
    hear: ({ rpi }, peer = rpi, rssi = -50) =>
      radio.seen({ peer, rssi, serviceData: { [SERVICE]: Buffer.from(rpi.slice(0, 16), 'hex') } }),
    visit(...identities) {
      const offer = offers.at(-1);
      offer.listener.connected();
      identities.forEach(write);
      offer.open = false;
      offer.listener.ended();
    },
    wait(ms) {
      vi.advanceTimersByTime(ms);
      pairing.tick();
    },
  };
}

test('a person is listed once, refreshed by each advertisement, and removed when stale', () => {
  const { hear, list, wait } = station();
  const person = stranger();
  hear(person);
  const [{ id }] = list();
  wait(10_000);
  hear(person, 'another address', -70);
  wait(15_000);
  expect(list()).toMatchObject([
    { id, displayName: displayName(person.rpi), rssi: -70, discoveredAt: Date.now() - 15_000 },
  ]);
  wait(1);
  expect(list()).toEqual([]);
});

test('a new RPI at a known address replaces the old one, and a flood cannot grow the list', () => {
  const { hear, list } = station();
  for (let count = 0; count < 2; count++) hear(stranger(), 'phone');
  expect(list()).toHaveLength(1);
  for (let count = 0; count < 300; count++) hear(stranger());
  expect(list()).toHaveLength(200);
});

test('the advertisement follows the epoch, but not during a connection, which lasts 10 s at most', () => {
  const { offers, wait, own } = station();
  const served = () => offers.at(-1).definition.characteristics[0].value.toString('hex');
  wait(900_000);
  expect([offers.map(({ open }) => open), served()]).toEqual([[false, true], own(Date.now()).rpi]);
  wait(899_000);
  offers[1].listener.connected();
  wait(9_999);
  expect(offers.map(({ open }) => open)).toEqual([false, true]);
  wait(1);
  expect(offers[1].open).toBe(false);
  offers[1].listener.ended();
  expect([offers.length, served()]).toEqual([3, own(Date.now()).rpi]);
});

test('stopping ends the scan and the advertisement, and empties the list', () => {
  const { pairing, hear, list, radio, offers, write, contacts } = station();
  hear(stranger());
  pairing.stopDiscovery();
  write(stranger());
  expect([list(), radio.seen, offers[0].open, contacts.all()]).toEqual([[], undefined, false, []]);
});

test('a request cannot be changed while it waits, can be refused, and lapses', async () => {
  const { pairing, visit, list, contacts, wait } = station({ autoAcceptIncomingPairs: false });
  const person = stranger();
  visit(person);
  visit({ ...person, metadataKey: stranger().metadataKey });
  visit(stranger());
  visit(stranger());
  await pairing.pairWithUser(list()[0].id);
  pairing.unpairUser(list()[1].id);
  wait(120_000);
  expect(list()).toMatchObject([{ hasIncomingRequest: true }]);
  wait(1);
  expect([list(), contacts.all()]).toMatchObject([[], [person]]);
});

test('incoming pairings are limited to one a connection and 20 connections a minute', () => {
  const { visit, contacts, offers, wait } = station();
  for (let count = 0; count < 20; count++) visit(stranger(), stranger());
  expect([contacts.all().length, offers.at(-1).open]).toEqual([20, false]);
  wait(60_000);
  expect(offers.at(-1).open).toBe(true);
});

test('own attempts run one at a time, and they and scanned codes are limited to 20 a minute', async () => {
  const { pairing, hear, list, radio } = station();
  hear(stranger());
  hear(stranger());
  const outcome = (row) => pairing.pairWithUser(list()[row].id).catch(({ code }) => code);
  expect(await Promise.all([outcome(0), outcome(1)])).toEqual(['vailix-peer-left', 'busy']);
  for (let count = 1; count < 20; count++) await outcome(0);
  expect([await outcome(0), radio.connect.mock.calls.length]).toEqual(['vailix-too-often', 20]);

  const scan = () => pairing.takeCode(formatCode(stranger(), Date.now()), { consented: true });
  for (let count = 0; count < 20; count++) scan();
  expect(scan).toThrow('too many pairings');
});

test('an attempt that fails because theirs is under way succeeds when theirs does', async () => {
  const { pairing, hear, list, offers, write } = station({ autoAcceptIncomingPairs: false });
  const person = stranger();
  hear(person);
  offers[0].listener.connected();
  const attempt = pairing.pairWithUser(list()[0].id);
  await vi.advanceTimersByTimeAsync(100);
  write(person);
  offers[0].listener.ended();
  await attempt;
  expect(list()).toMatchObject([{ paired: true, pairing: false }]);
});

test('rescanIntervalMs spaces the entries of one RPI, and refuses a scan', () => {
  const { pairing, visit, contacts, wait } = station({ rescanIntervalMs: 60_000 });
  const person = stranger();
  visit(person);
  visit(person);
  expect(() => pairing.takeCode(formatCode(person, Date.now()), { consented: true })).toThrow('a short while ago');
  wait(60_000);
  visit(person);
  expect(contacts.all()).toHaveLength(2);
});

test('a code must be fresh and someone else’s, and at the door it needs consent like any pairing', () => {
  const { pairing, contacts, own } = station({ autoAcceptIncomingPairs: false });
  const take = (text, consented = true) => pairing.takeCode(text, { consented }).outcome;
  expect(() => take(formatCode(stranger(), Date.now() - 900_001))).toThrow('too old');
  expect(() => take(formatCode(stranger(), Date.now() + 3_600_000))).toThrow('in the future');
  expect(() => take(formatCode(own(Date.now()), Date.now()))).toThrow('own Vailix code');
  expect([take(formatCode(stranger(), Date.now()), false), contacts.all()]).toEqual(['requested', []]);
  const person = stranger();
  expect([take(`${formatCode(person, Date.now()).toUpperCase()}\r\n`), contacts.all()]).toMatchObject([
    'paired',
    [person],
  ]);
});

test('a pairing that cannot be stored is reported, and not shown as paired', () => {
  const { visit, failed, list } = station({}, () => {
    throw new Error('The disk is full.');
  });
  visit(stranger());
  expect(failed).toHaveBeenCalledOnce();
  expect(list()).toMatchObject([{ paired: false }]);
});

test.each([
  [{ rescanIntervalMs: 900_001 }, 'cannot be longer'],
  [{ reportDays: 0 }, '1 to 60 days'],
  [{ serviceUUID: 'vailix' }, 'has the form'],
  [{ reportUrl: 'http://reports.example' }, 'starts with https'],
  [{ downloadUrl: 'https://user:password@reports.example' }, 'no password'],
])('the options %j are refused', (options, message) => expect(() => vailixOptions.parse(options)).toThrow(message));
