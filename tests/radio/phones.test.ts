// What phones ask of a link and do to it, against the real radio process.
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { CHANNEL } from '../../src/radio/hci/l2cap.ts';
import { FEATURE, uint16 } from '../../src/radio/hci/packets.ts';
import { openRadio } from '../../src/radio/radio.ts';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { ENCRYPTION_CHANGED, START_ENCRYPTION } from '../../src/radio/virtual/link-commands.ts';
import { startBarePhone } from './bare-phone.ts';
import { modelledShare } from './modelled-share.ts';
import { connectTo, INBOX, offerService, readText, roundTrip, SERVICE } from './support.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
let air, door, visitor, pid;

beforeAll(async () => {
  air = await startVirtualAir({ aclBytes: 27 });
  [door, visitor] = await Promise.all([openRadio(air.spec), openRadio(air.spec)]);
  pid = door.state.pid;
});
afterEach(() => expect(door.state.pid).toBe(pid));
afterAll(async () => {
  await Promise.all([door.close(), visitor.close()]);
  await air.close();
});

async function barePhone(options) {
  const phone = await startBarePhone(air, options);
  onTestFinished(phone.close);
  return phone;
}

async function offered(radio = door) {
  const offer = await offerService(radio);
  onTestFinished(() => (offer.close(), offer.ended));
  return offer;
}

async function phoneAs(role) {
  const phone = await barePhone({ grantsInterval: false });
  if (role === 'central') {
    await offered();
    await phone.connect((await phone.sight()).peer);
    return { phone };
  }
  const accepted = phone.advertise(SERVICE);
  const sighting = Promise.withResolvers();
  const stop = door.scan(SERVICE, sighting.resolve);
  const link = await door.connect((await sighting.promise.finally(stop)).peer, AbortSignal.timeout(30_000));
  onTestFinished(() => (link.close(), link.closed));
  return { phone, link, ...(await accepted) };
}

describe.each(['central', 'peripheral'])('a phone as %s is answered', (role) => {
  test.each([
    ['Pairing Request', CHANNEL.security, '01 04 00 2d 10 0f 0f', '05 05'],
    ['Security Request', CHANNEL.security, '0b 0d', '05 05'],
    ['a credit-based channel', CHANNEL.signalling, '14 07 0a00 8000 4000 0001 4000 0a00', '01 07 0200 0000'],
    ['an enhanced channel', CHANNEL.signalling, '17 08 0a00 2700 0001 4000 0a00 4000', '01 08 0200 0000'],
    ['an unknown signal', CHANNEL.signalling, '7f 09 0000', '01 09 0200 0000'],
    ['an indication', CHANNEL.att, '1d 0300 0100ffff', '1e'],
    ['an unknown ATT request', CHANNEL.att, '20 0100 0200', '01 20 0000 06'],
  ])('%s', async (_name, channel, request, answer) => {
    const { phone } = await phoneAs(role);
    phone.send(channel, hex(request));
    expect(await phone.frame(channel)).toEqual(hex(answer));
  });

  test.each([
    [[24, 40, 0, 400], 0x00, 50],
    [[24, 40, 400, 400], 0x3b, role === 'central' ? 45 : 15],
  ])('new parameters %j in the Link Layer', async (parameters, status, intervalMs) => {
    const { phone } = await phoneAs(role);
    phone.command(0x2013, 0, 0, parameters.flatMap(uint16), 0, 0, 0, 0);
    expect([(await phone.event(0x3e, 3))[4], air.airTime().agreed().intervalMs]).toEqual([status, intervalMs]);
  });

  test('with silence, for what is no request', async () => {
    const { phone } = await phoneAs(role);
    phone.send(CHANNEL.att, hex('d2 0300 00'));
    phone.send(CHANNEL.signalling, hex('01 01 0200 0000'));
    phone.send(CHANNEL.security, hex('05 05'));
    await phone.request(0x20, 1, 0, 2, 0);
    expect(phone.unread.filter(({ channel }) => channel)).toEqual([]);
  });
});

test('a phone that asks for the key of an old bond is told that there is none', async () => {
  const { phone } = await phoneAs('central');
  phone.command(START_ENCRYPTION, 0, 0, [...Buffer.alloc(26)]);
  expect((await phone.event(ENCRYPTION_CHANGED))[3]).toBe(0x06);
});

describe('as central', () => {
  test('it connects from a random static address, at 15 ms, with a time-out of 5 s, and asks for speed', async () => {
    const { connection } = await phoneAs('peripheral');
    expect([connection[8], connection[14] >> 6, connection.readUInt16LE(19)]).toEqual([1, 3, 500]);
    await vi.waitFor(
      () => expect(air.airTime().agreed()).toEqual({ intervalMs: 15, packetBytes: 251, phy: 2 }),
      30_000,
    );
  });

  test('it grants valid parameters that are asked for by L2CAP, and refuses others', async () => {
    const { phone } = await phoneAs('peripheral');
    phone.send(CHANNEL.signalling, hex('12 01 0800 0100 0200 0000 9001'));
    phone.send(CHANNEL.signalling, hex('12 02 0800 1800 1800 0000 9001'));
    expect(await phone.frame(CHANNEL.signalling)).toEqual(hex('13 01 0200 0100'));
    expect(await phone.frame(CHANNEL.signalling)).toEqual(hex('13 02 0200 0000'));
    expect((await phone.event(0x3e, 3)).readUInt16LE(7)).toBe(24);
  });

  test('it tells a phone that searches for services that it has none', async () => {
    const { phone } = await phoneAs('peripheral');
    expect(await phone.request(0x10, 1, 0, 0xff, 0xff, 0, 0x28)).toEqual(hex('01 10 0100 0a'));
  });

  test('patch "the peer’s MTU": an exchange that the phone began stands', async () => {
    const { phone, link } = await phoneAs('peripheral');
    expect(await phone.request(0x02, uint16(185))).toEqual(hex('03 0502'));
    expect(await link.requestMtu(517)).toBe(185);
  });

  test('patch "the peer’s MTU": both sides ask for the same at once', async () => {
    const { phone, link } = await phoneAs('peripheral');
    const agreed = link.requestMtu(517);
    expect(await phone.frame(CHANNEL.att)).toEqual(hex('02 0502'));
    expect(await phone.request(0x02, uint16(517))).toEqual(hex('03 0502'));
    phone.send(CHANNEL.att, hex('03 0502'));
    expect(await agreed).toBe(517);
  });

  test('patch "no pairing": a refusal for want of encryption is only a refusal', async () => {
    const { phone, link } = await phoneAs('peripheral');
    const found = link.discover(SERVICE);
    await phone.frame(CHANNEL.att);
    phone.send(CHANNEL.att, hex('01 10 0100 0f'));
    expect(await found).toEqual([]);
  });
});

test('connections that fail to establish leave the offer on the air, and the central tries again', async () => {
  const offer = await offered();
  air.setConditions({ failedConnections: 3 });
  expect(await readText(await connectTo(visitor, offer))).toBe('hello');
});

describe('a device that keeps reconnecting', () => {
  async function haunt(phone, peer, visit) {
    let haunting = true;
    onTestFinished(() => void (haunting = false));
    while (haunting) await visit(await phone.connect(peer));
  }

  test('and says nothing leaves the same offer to a visitor', async () => {
    const [offer, phone] = await Promise.all([offered(), barePhone()]);
    const holding = Promise.withResolvers();
    void haunt(phone, (await phone.sight()).peer, (link) => (holding.resolve(), link.closed));
    await holding.promise;
    expect(await readText(await connectTo(visitor, offer))).toBe('hello');
  });

  test('and only looks around spends two offers, and then has to give way', async () => {
    const phone = await barePhone();
    async function lookAround() {
      const offer = await offered();
      const link = await phone.connect((await phone.sight()).peer);
      await link.discover();
      return { offer, link };
    }
    for (let count = 0; count < 2; count++) {
      const { offer, link } = await lookAround();
      link.close();
      await offer.ended;
    }
    const { offer, link } = await lookAround();
    const visit = await connectTo(visitor, offer);
    await link.closed;
    expect(offer.seen.connected).toBe(false);
    await visit.requestMtu(185);
    await visit.write(INBOX, Buffer.of(1), { withResponse: true });
    await vi.waitFor(() => expect(offer.seen).toEqual({ connected: true, mtu: 185, writes: [Buffer.of(1)] }), 30_000);
  });
});

describe('60 KB in the model of air time', () => {
  test('takes under 3 s from a phone that agrees to all three', async () => {
    const share = await modelledShare(air, door, {
      features: FEATURE.dataLength | FEATURE.phy2M,
      grantsInterval: true,
    });
    expect(share).toMatchObject({ status: 'accepted', intervalMs: 15, packetBytes: 251, phy: 2 });
    // The bytes alone take a quarter of a second at 2 Mbit/s.
    expect(share.seconds).toBeGreaterThan(0.25);
    expect(share.seconds).toBeLessThan(3);
  });

  test('still arrives from a phone that declines them', async () => {
    const share = await modelledShare(air, door, { features: 0, grantsInterval: false });
    expect(share).toMatchObject({ status: 'accepted', intervalMs: 45, packetBytes: 27, phy: 1 });
    expect(share.seconds).toBeGreaterThan(10);
  });
});

test('patch "refused advertisement": a plain controller with few states, little credit and no address serves both roles', async () => {
  air.setModel({ features: 0, hasPublicAddress: false, combinesStates: false, withholdsCredit: true });
  const plain = await openRadio(air.spec);
  onTestFinished(() => plain.close());
  air.setModel({});
  const started = plain.state;
  const stopScanning = plain.scan('fe00', () => {});
  expect(await roundTrip(plain, visitor)).toBe(true);
  stopScanning();

  const link = await connectTo(plain, await offered());
  const refusedAtFirst = offerService(plain);
  await readText(link);
  link.close();
  const offer = await refusedAtFirst;
  expect(await readText(await connectTo(visitor, offer))).toBe('hello');
  expect(plain.state).toBe(started);
});
