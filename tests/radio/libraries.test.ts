// The real bleno and noble, each in a radio process, over the virtual controller with its smallest buffers.
import { randomBytes } from 'node:crypto';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { openRadio } from '../../src/radio/radio.ts';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import {
  connectTo,
  INBOX,
  NEWS,
  notifications,
  offerService,
  readText,
  roundTrip,
  SERVICE,
  sight,
  VALUE,
} from './support.ts';

let air, door, phone, pids;

beforeAll(async () => {
  air = await startVirtualAir({ aclBytes: 27 });
  [door, phone] = await Promise.all([openRadio(air.spec), openRadio(air.spec)]);
  pids = [door.state.pid, phone.state.pid];
});
afterEach(() => {
  air.setConditions({});
  // A restart would hide a missing patch.
  expect([door.state.pid, phone.state.pid]).toEqual(pids);
});
afterAll(async () => {
  await Promise.all([door.close(), phone.close()]);
  await air.close();
});

async function connected(use, options) {
  const offer = await offerService(door, options);
  const link = await connectTo(phone, offer);
  await use(link, offer);
  link.close();
  await Promise.all([link.closed, offer.ended]);
}

function recordOpcodes(change = (pdu) => pdu) {
  const opcodes = [];
  air.setConditions({ intercept: (pdu) => (opcodes.push(pdu[0]), change(pdu)) });
  return opcodes;
}

describe('patches', () => {
  test('own socket: both libraries work in processes of their own, with no Bluetooth in the kernel', async () => {
    expect(new Set([process.pid, ...pids]).size).toBe(3);
    expect(await roundTrip(door, phone)).toBe(true);
  });

  test('handle zero: the peripheral can drop its first link', async () => {
    const offer = await offerService(door);
    const link = await connectTo(phone, offer);
    offer.close();
    await Promise.all([link.closed, offer.ended]);
    await expect(link.read(VALUE)).rejects.toThrow('The connection ended.');
  });

  test('MTU 517', () =>
    connected(async (link, offer) => {
      expect(await link.requestMtu(517)).toBe(517);
      await vi.waitUntil(() => offer.seen.mtu === 517, 30_000);
    }));

  test('MTU on request: none is exchanged unless asked for', async () => {
    const opcodes = recordOpcodes();
    await connected(readText);
    expect(opcodes).toContain(0x0a);
    expect(opcodes).not.toContain(0x02);
  });

  test('no old advertisement: a used offer stays off the air', async () => {
    await connected(readText);
    const sightings = [];
    const stop = phone.scan(SERVICE, (sighting) => sightings.push(sighting));
    // The virtual air reports an advertiser at once, so a whole exchange the other way round is time enough.
    await roundTrip(phone, door);
    stop();
    expect(sightings).toEqual([]);
  });

  test('notify without subscription', async () => {
    const opcodes = recordOpcodes();
    await connected(async (link, offer) => {
      const heard = notifications(link, 1);
      offer.notify(NEWS, Uint8Array.of(7));
      expect(await heard).toEqual([[7]]);
    });
    expect(opcodes).toContain(0x1b);
    expect(opcodes).not.toContain(0x12);
  });

  test('indications in turn, for a client that asks for nothing else', async () => {
    const opcodes = recordOpcodes((pdu) => (pdu[0] === 0x12 ? Buffer.of(...pdu.subarray(0, 3), 2, 0) : pdu));
    await connected(async (link, offer) => {
      await link.subscribe(NEWS);
      const heard = notifications(link, 3);
      for (const byte of [1, 2, 3]) offer.notify(NEWS, Uint8Array.of(byte));
      expect(await heard).toEqual([[1], [2], [3]]);
    });
    expect(opcodes.filter((opcode) => opcode > 0x1a).slice(0, 5)).toEqual([0x1d, 0x1e, 0x1d, 0x1e, 0x1d]);
  });

  test('no data for a dead link: it ends between the parts of a long read', async () => {
    const offer = await offerService(door, { value: Buffer.alloc(100) });
    const link = await connectTo(phone, offer);
    // The first part and the end of the link reach noble together.
    air.setConditions({ intercept: (pdu, from) => (from === 'peripheral' && process.nextTick(air.dropLinks), pdu) });
    await expect(link.read(VALUE)).rejects.toThrow('The connection ended.');
    await Promise.all([link.closed, offer.ended]);
    air.setConditions({});
    expect(await roundTrip(door, phone)).toBe(true);
  });

  test('refusals: a refused read or write rejects', async () => {
    await connected((link) => expect(link.read(INBOX)).rejects.toThrow('ATT error 2'));
    await connected(
      (link) => expect(link.write(INBOX, Buffer.alloc(3), { withResponse: true })).rejects.toThrow('ATT error 13'),
      { lengths: [4] },
    );
  });
});

test('long reads and prepared writes work at MTU 23, up to 512 bytes', async () => {
  const value = randomBytes(100);
  const opcodes = recordOpcodes();
  await connected(
    async (link, offer) => {
      expect(Buffer.from(await link.read(VALUE))).toEqual(value);
      await link.write(INBOX, value, { withResponse: true });
      await expect(link.write(INBOX, Buffer.alloc(513), { withResponse: true })).rejects.toThrow('ATT error 13');
      await vi.waitFor(() => expect(offer.seen.writes).toEqual([value]), 30_000);
    },
    { value },
  );
  expect(opcodes).toEqual(expect.arrayContaining([0x0c, 0x16, 0x18]));
});

test('one controller serves both roles, and neither takes the other’s link for its own', async () => {
  const third = await openRadio(air.spec);
  const incoming = await connectTo(phone, await offerService(door));
  expect(await roundTrip(third, door)).toBe(true);
  expect(await readText(incoming)).toBe('hello');
  incoming.close();
  await Promise.all([incoming.closed, third.close()]);
});

test('a packet too short for bleno to read costs its sender the link, and nothing else', async () => {
  const offer = await offerService(door);
  const link = await connectTo(phone, offer);
  air.setConditions({ intercept: (pdu) => pdu.subarray(0, 1) });
  await expect(link.read(VALUE)).rejects.toThrow('The connection ended.');
  await offer.ended;
  air.setConditions({});
  expect(await roundTrip(door, phone)).toBe(true);
});

test('connecting to a peer that has gone can be cancelled', async () => {
  const offer = await offerService(door);
  const { peer } = await sight(phone, offer);
  offer.close();
  await offer.ended;
  await expect(phone.connect(peer, AbortSignal.timeout(50))).rejects.toMatchObject({ code: 'link-failed' });
  expect(await roundTrip(door, phone)).toBe(true);
});

test('the virtual air sets signal strength and MTU, and loses or corrupts writes', async () => {
  air.setConditions({ rssi: -83, mtu: 100, loss: 0.3, corruption: 0.3 });
  const offer = await offerService(door);
  expect((await sight(phone, offer)).rssi).toBe(-83);
  const link = await connectTo(phone, offer);
  expect(await link.requestMtu(517)).toBe(100);
  for (let count = 0; count < 100; count++) await link.write(INBOX, Buffer.alloc(90), { withResponse: false });
  await readText(link);
  link.close();
  await offer.ended;
  const { writes } = offer.seen;
  expect(writes.length).toBeGreaterThan(55);
  expect(writes.length).toBeLessThan(85);
  expect(writes.filter((value) => value.some(Boolean)).length).toBeGreaterThan(10);
});
