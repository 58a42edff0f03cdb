// A whole station with the real bleno, and phones with the real noble, each in a process of its own.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { openRadio } from '../../../src/radio/radio.ts';
import { startStation } from '../../../src/station/station.ts';
import { readKeyFile } from '../../../src/trust/key-file.ts';
import { runIssuers } from '../../../src/trust/run-material.ts';
import { SERVICE, UUID } from '../../../src/protocols/tuvali/gatt.ts';
import { TIMING } from '../../../src/protocols/tuvali/verifier-session.ts';
import { createWallet } from '../../../src/protocols/tuvali/wallet.ts';
import { injiEnvelope } from '../../../src/wallet/bluetooth/envelope.ts';
import { startBluetoothVisitors, topicWhere } from '../../support/bluetooth.ts';
import { testIssuer } from '../../support/passes.ts';
import { altered, jwtIssuer } from './support.ts';

const dataDir = mkdtempSync(join(tmpdir(), 'lintel-bluetooth-'));
const [issuer, venue, events] = [jwtIssuer(), testIssuer(), []];
let visitors, station, small, large;

beforeAll(async () => {
  [visitors, small, large] = await Promise.all([startBluetoothVisitors(), issuer.sign(200), issuer.sign(34_500)]);
  station = await startStation({
    ...{ dataDir, host: '127.0.0.1', port: 0, radio: visitors.air.spec },
    extraTrust: [...runIssuers([readKeyFile(issuer.keyFile)], []), venue.trusted()],
    onEvent: (event) => events.push(event),
  });
  await topicWhere(station, 'bluetooth', ({ uri }) => uri);
});
afterEach(() => visitors.air.setConditions({}));
afterAll(async () => {
  await station.close();
  await visitors.close();
  rmSync(dataDir, { recursive: true });
});

const checkIn = (credential, options) => visitors.checkIn(station, credential, options);
const radioPid = () => station.bluetooth.describe().state.pid;
const step = (name) => topicWhere(station, 'bluetooth', (state) => state.step === name);
const loggedSince = (seq) =>
  station.db.prepare('SELECT body FROM audit WHERE seq > ?').pluck().all(seq).map(JSON.parse);
const isChunk = (pdu) => pdu[0] === 0x52 && pdu.length > 100;

async function connectBare() {
  await visitors.scan(station);
  const { promise, resolve } = Promise.withResolvers();
  const stop = visitors.phone.scan(SERVICE, resolve);
  const link = await visitors.phone.connect((await promise.finally(stop)).peer, AbortSignal.timeout(30_000));
  await link.discover(SERVICE);
  return link;
}

async function securedWallet() {
  const wallet = createWallet(visitors.phone, () => {});
  await wallet.startConnection(await visitors.scan(station));
  await step('secured');
  return wallet;
}

describe.each(['android', 'ios'])('60 KB as %s', (platform) => {
  const conditions = [100, 185, 517].flatMap((mtu) => [0, 5, 30].map((percent) => [mtu, percent]));

  test.each(conditions)('at MTU %i with %i percent lost: accepted, and rejected when altered', async (mtu, percent) => {
    expect(large.length).toBeGreaterThan(60 * 1024);
    visitors.air.setConditions({ mtu, loss: percent / 100, seed: mtu + percent });
    const seq = station.log.lastSeq();
    expect(await checkIn(large, { platform, systemMtu: 517 })).toBe('accepted');
    expect(await checkIn(altered(large), { platform, systemMtu: 517 })).toBe('rejected');
    const [good, bad] = loggedSince(seq);
    expect([good, bad]).toMatchObject([
      { channel: 'bluetooth', decision: 'accept', holder: 'none' },
      { channel: 'bluetooth', decision: 'reject', reasons: [{ code: 'bad-signature' }] },
    ]);
    expect(Math.round(46_500 / good.details.chunks / (Math.min(mtu, 512) - 7))).toBe(1);
  });
});

test('200 visitors in a row pass, each with a new key, and with no restart', async () => {
  const [pid, uris] = [radioPid(), new Set()];
  for (let count = 0; count < 200; count++) {
    const uri = await visitors.scan(station);
    uris.add(uri);
    expect(await visitors.share(uri, small, { platform: count % 20 ? 'ios' : 'android' })).toBe('accepted');
  }
  expect([uris.size, radioPid()]).toEqual([200, pid]);
  expect(events.filter(({ event, uri }) => event === 'invitation' && uris.has(uri))).toHaveLength(200);
});

test('the screen sees each step, and damaged chunks are counted', async () => {
  const uri = await visitors.scan(station);
  const states = [];
  const stop = station.topics.subscribe(({ topic, value }) => topic === 'bluetooth' && states.push(value));
  visitors.air.setConditions({ corruption: 0.1 });
  await visitors.share(uri, large);
  stop();
  expect([...new Set(states.flatMap((state) => state.step ?? []))]).toEqual([
    'connected',
    'secured',
    'receiving',
    'checking',
  ]);
  const progress = states.flatMap((state) => state.progress ?? []);
  expect([progress[0], progress.at(-1), progress]).toEqual([0, 1, progress.toSorted()]);
  expect(loggedSince(station.log.lastSeq() - 1)[0].details.damagedChunks).toBeGreaterThan(0);
});

test.each([
  ['ldp_vc', (credential) => ({ credential })],
  ['ldp_vc', (credential) => credential],
  ['sd-jwt', (credential) => ({ credential, processedCredential: { fullName: 'UNSIGNED' } })],
  ['mso_mdoc', (credential) => ({ credential, processedCredential: { portrait: 'UNSIGNED' } })],
])('nothing of an envelope around %s is shown, believed or stored (%#)', async (format, wrap) => {
  const credential = await venue.credential(await venue.pass(), format);
  const envelope = {
    vcMetadata: { format: 'jwt_vc_json', isVerified: false, isRevoked: true, mosipIndividualId: 'UNSIGNED' },
    credential: { biometrics: { face: 'data:image/jpeg;base64,UNSIGNED' } },
    privateKey: 'UNSIGNED',
    verifiableCredential: wrap(credential),
  };
  expect(await checkIn(envelope)).toBe('accepted');
  expect(station.topics.latest.door.result).toMatchObject({ name: 'Amara Okafor' });
  expect(JSON.stringify([station.topics.latest, events])).not.toContain('UNSIGNED');
  expect(
    readdirSync(dataDir).filter(
      (name) => /^lintel\.db/.test(name) && readFileSync(join(dataDir, name)).includes('UNSIGNED'),
    ),
  ).toEqual([]);
});

test('an envelope with no credential is rejected, whatever it says of itself', async () => {
  expect(await checkIn({ vcMetadata: { isVerified: true }, verifiableCredential: null })).toBe('rejected');
  expect(station.topics.latest.door.result.reasons).toMatchObject([{ code: 'bluetooth-no-credential' }]);
});

describe('on Check', () => {
  beforeAll(() => void station.policy.set(parsePolicy({ unprovenHolder: 'review' })));
  afterAll(() => void station.policy.set(parsePolicy({})));
  const waiting = async () =>
    (await topicWhere(station, 'door', ({ result }) => result?.decision === 'review')).result.id;

  test.each(['accept', 'reject'])('the status byte follows the attendant’s logged "%s"', async (decision) => {
    const answer = checkIn(small).then((status) => [status, loggedSince(station.log.lastSeq() - 1)]);
    await station.door.decide(await waiting(), decision);
    expect(await answer).toMatchObject([`${decision}ed`, [{ kind: 'attendant', decision }]]);
  });

  test('a decision for a phone that has left does not reach the next one', async () => {
    const gone = checkIn(small).catch(({ code }) => code);
    const first = await waiting();
    visitors.air.dropLinks();
    expect(await gone).toBe('TVW_UNK_002');
    const next = checkIn(small);
    await topicWhere(station, 'door', (door) => door.waiting === 1);
    await station.door.decide(first, 'accept');
    station.door.dismiss(first);
    await station.door.decide(await waiting(), 'reject');
    expect(await next).toBe('rejected');
  });
});

describe('the next visitor is served after', () => {
  afterEach(async () => {
    visitors.air.setConditions({});
    expect(await checkIn(small)).toBe('accepted');
  });

  test('a disconnect at each packet of an exchange', async () => {
    const pid = radioPid();
    const outcomes = [];
    for (let last = 1; outcomes.at(-1) !== 'accepted'; last++) {
      let count = 0;
      visitors.air.setConditions({ intercept: (pdu) => (++count === last ? void visitors.air.dropLinks() : pdu) });
      const uri = await visitors.scan(station);
      outcomes.push(await visitors.share(uri, small).catch(({ code }) => code));
      visitors.air.setConditions({});
      // A link that ends before its first packet leaves the code as it was.
      expect(await (last === 1 ? visitors.share(uri, small) : checkIn(small))).toBe('accepted');
    }
    expect(outcomes.length).toBeGreaterThan(25);
    expect(new Set(outcomes.slice(0, -1))).toEqual(new Set(['TVW_UNK_002']));
    expect(radioPid()).toBe(pid);
  });

  test('a phone that leaves in mid-transfer, which is logged', async () => {
    const seq = station.log.lastSeq();
    visitors.air.setConditions({ intercept: (pdu) => (isChunk(pdu) ? void visitors.air.dropLinks() : pdu) });
    await expect(checkIn(large)).rejects.toThrow();
    await vi.waitFor(
      () => expect(loggedSince(seq)).toMatchObject([{ reasons: [{ code: 'bluetooth-interrupted' }] }]),
      30_000,
    );
  });

  test('a silent client, which times out and is not logged', async () => {
    const seq = station.log.lastSeq();
    await topicWhere(station, 'bluetooth', ({ uri }) => uri);
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    const link = await connectBare();
    await step('connected');
    vi.advanceTimersByTime(TIMING.identify + TIMING.hangUp);
    vi.useRealTimers();
    await link.closed;
    expect(loggedSince(seq)).toEqual([]);
  });

  test('a silent client that the attendant sends away', async () => {
    const link = await connectBare();
    await step('connected');
    station.bluetooth.cancel();
    await link.closed;
  });

  test('a replayed exchange, which is rejected', async () => {
    const writes = [];
    const connect = async (...given) => {
      const link = await visitors.phone.connect(...given);
      return { ...link, write: (...write) => (writes.push(write), link.write(...write)) };
    };
    expect(await checkIn(small, { radio: { ...visitors.phone, connect } })).toBe('accepted');
    const seq = station.log.lastSeq();
    const link = await connectBare();
    const heard = [];
    link.onNotification((uuid) => heard.push(uuid) && uuid === UUID.disconnect && link.close());
    await link.requestMtu(517);
    for (const write of writes) await link.write(...write);
    await link.closed;
    expect(heard).toEqual([UUID.report, UUID.disconnect]);
    expect(loggedSince(seq)).toMatchObject([{ decision: 'reject', details: { tuvali: 'TVV_UNK_003' } }]);
  });

  test('a second phone, which finds the code used and leaves the first alone', async () => {
    const [second, uri] = await Promise.all([openRadio(visitors.air.spec), visitors.scan(station)]);
    const first = createWallet(visitors.phone, () => {});
    await first.startConnection(uri);
    await expect(visitors.share(uri, small, { radio: second, connectTimeoutMs: 200 })).rejects.toMatchObject({
      code: 'TVW_CON_004',
    });
    expect(await first.sendData(injiEnvelope(small))).toBe('accepted');
    expect(await checkIn(small, { radio: second })).toBe('accepted');
    await second.close();
  });

  test.each(['52', '5200', '12', '16', '0a', '02', '08', '10', '04', '06', ''])(
    'the malformed packet "%s"',
    async (hex) => {
      const pid = radioPid();
      const wallet = await securedWallet();
      visitors.air.setConditions({ intercept: (pdu) => (isChunk(pdu) ? Buffer.from(hex, 'hex') : pdu) });
      await expect(wallet.sendData(injiEnvelope(small))).rejects.toThrow();
      expect(radioPid()).toBe(pid);
    },
  );

  test('a killed radio process, of which the screen is told', async () => {
    const wallet = await securedWallet();
    const pid = radioPid();
    process.kill(pid, 'SIGKILL');
    expect((await topicWhere(station, 'bluetooth', ({ problem }) => problem)).problem.code).toBe('not-responding');
    await expect(wallet.sendData('{}')).rejects.toMatchObject({ code: 'TVW_UNK_002' });
  });
});

describe('with one adapter, Vailix', () => {
  const discovery = (status) => topicWhere(station, 'vailix', (state) => state.discovery === status);

  test('waits for a transfer under way, takes the advertiser, and gives it back', async () => {
    station.vailix.enable(true);
    const wallet = await securedWallet();
    station.vailix.startDiscovery();
    await discovery('transfer-under-way');
    expect(await wallet.sendData(injiEnvelope(large))).toBe('accepted');
    expect(await discovery('on')).toMatchObject({ sharesAdapter: true });
    expect(station.topics.latest.bluetooth).toEqual({ problem: expect.objectContaining({ code: 'vailix-in-use' }) });
    station.vailix.stopDiscovery();
    expect(await checkIn(small)).toBe('accepted');
  });

  test('gives it back by itself when its screen stops asking', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    station.vailix.startDiscovery();
    vi.advanceTimersByTime(10_000);
    vi.useRealTimers();
    expect(station.topics.latest.vailix.discovery).toBe('off');
    await topicWhere(station, 'bluetooth', ({ uri }) => uri);
    expect(await checkIn(small)).toBe('accepted');
  });
});
