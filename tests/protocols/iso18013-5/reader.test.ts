// The reader's limits, against a phone that the test plays by hand, on a clock that it moves.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { gattProfile } from '../../../src/protocols/iso18013-5/ble/gatt.ts';
import { parseEngagementCode } from '../../../src/protocols/iso18013-5/engagement.ts';
import { startPresentation } from '../../../src/protocols/iso18013-5/holder.ts';
import { startReaderSession } from '../../../src/protocols/iso18013-5/reader-session.ts';
import { retrieve } from '../../../src/protocols/iso18013-5/reader.ts';
import { cbor, coseKey, map, tagged } from '../../support/issuers/cbor.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const requests = [{ docType: 'card', nameSpaces: new Map([['card', new Map([['name', false]])]]) }];
const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

function reading() {
  const engagement = parseEngagementCode(startPresentation('central-client').code);
  const [offer] = engagement.ble;
  const { state, client2Server } = gattProfile(engagement, offer.mode, offer.service);
  const reader = { offers: [], sent: [], outcome: undefined, isFinished: false };
  const radio = {
    offer(_, listener) {
      reader.offers.push(listener);
      return { notify: (_uuid, value) => reader.sent.push(value), close: () => queueMicrotask(listener.ended) };
    },
  };
  const signal = new AbortController().signal;
  const { response, finished } = retrieve(startReaderSession(engagement, requests), { radio, offer, signal });
  response.catch((error) => (reader.outcome = `${error.code}: ${error.message}`));
  void finished.then(() => (reader.isFinished = true));
  return Object.assign(reader, {
    chunk: (...bytes) => reader.offers.at(-1).written(client2Server, Buffer.from(bytes)),
    async start() {
      reader.offers.at(-1).connected();
      reader.offers.at(-1).written(state, Buffer.of(1));
      await pass(0);
      return reader;
    },
  });
}

async function expectEndAfter(reader, ms, outcome) {
  await pass(ms - 1);
  expect(reader.outcome).toBeUndefined();
  await pass(1);
  expect(reader.outcome).toMatch(outcome);
  await pass(3000);
  expect([reader.isFinished, vi.getTimerCount()]).toEqual([true, 0]);
}

test('a phone has 15 s to connect', () => expectEndAfter(reading(), 15_000, /^mdoc-not-connected/));

test('a visitor has 60 s to approve, and the session is then ended', async () => {
  const reader = await reading().start();
  await expectEndAfter(reader, 60_000, /^mdoc-not-approved/);
  expect(reader.sent.at(-1).toString('hex')).toBe('00a16673746174757314');
});

test('a response may pause for 10 s', async () => {
  const reader = await reading().start();
  reader.chunk(1, 0xa1);
  await expectEndAfter(reader, 10_000, /^mdoc-interrupted/);
});

test.each([
  ['before it answers has shared nothing', [], /^mdoc-nothing-shared/],
  ['halfway through its response is interrupted', [[1, 0xa1]], /^mdoc-interrupted/],
  ['right after its message is still heard', [[0, ...cbor({ status: 11 })]], /^wallet-error/],
])('a phone that leaves %s', async (_, chunks, outcome) => {
  const reader = await reading().start();
  for (const chunk of chunks) reader.chunk(...chunk);
  reader.offers[0].ended();
  await pass(0);
  expect(reader.outcome).toMatch(outcome);
});

test('a trickle of chunks ends after 90 s', async () => {
  const reader = await reading().start();
  for (let second = 0; second < 90; second += 5) {
    reader.chunk(1);
    if (second < 85) await pass(5000);
  }
  await expectEndAfter(reader, 5000, /^mdoc-interrupted/);
});

test('a response ends at 512 KiB', async () => {
  const reader = await reading().start();
  for (let count = 0; count < 1027; count++) reader.chunk(1, ...Buffer.alloc(511));
  await pass(0);
  expect(reader.outcome).toMatch(/^over-limit.*512 KiB/);
});

test('a stranger is sent nothing, and gives way to the phone', async () => {
  const reader = reading();
  reader.offers[0].connected();
  reader.chunk(0, ...cbor({ status: 20 }));
  await pass(7100);
  expect([reader.offers.length, reader.sent, reader.outcome]).toEqual([2, [], undefined]);
  await reader.start();
  expect(reader.sent.length).toBeGreaterThan(0);
});

test.each([
  ['a chunk with another marker', [2, 0], /^mdoc-unreadable/],
  ['an empty message', [0], /^mdoc-unreadable/],
  ['data under another key', [0, ...cbor({ data: Buffer.alloc(40) })], /^mdoc-unreadable.*another session/],
  ['data shorter than a tag', [0, ...cbor({ data: Buffer.alloc(3) })], /^mdoc-unreadable/],
  ['status 10', [0, ...cbor({ status: 10 })], /^wallet-error.*could not decrypt/],
  ['status 11', [0, ...cbor({ status: 11 })], /^wallet-error.*error 11/],
])('%s is named', async (_, chunk, outcome) => {
  const reader = await reading().start();
  reader.chunk(...chunk);
  await pass(0);
  expect(reader.outcome).toMatch(outcome);
});

test('an X25519 key of small order gives no session', () => {
  const key = coseKey({ crv: 'X25519', x: Buffer.alloc(32).toString('base64url') });
  const code = `mdoc:${cbor(map([0, '1.0'], [1, [1, tagged(24, cbor(key))]])).toString('base64url')}`;
  expect(() => startReaderSession(parseEngagementCode(code), requests)).toThrow('damaged');
});
