import { createCipheriv, randomBytes } from 'node:crypto';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { limits } from '../../../src/base/limits.ts';
import { crc16Kermit } from '../../../src/protocols/tuvali/chunks.ts';
import { seal } from '../../../src/protocols/tuvali/crypto.ts';
import { credentialFromEnvelope } from '../../../src/protocols/tuvali/envelope.ts';
import { TIMING } from '../../../src/protocols/tuvali/verifier-session.ts';
import { benchVerifier, handWallet, securedBench, uint32 } from './support.ts';

const payload = randomBytes(3000).toString('base64');
const [SUCCESS, GOODBYE] = [
  ['report', '010000'],
  ['disconnect', '01'],
];

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('the CRC is CRC-16/KERMIT', () => expect(crc16Kermit(Buffer.from('123456789'))).toBe(0x2189));

test('every MTU that an iPhone may pick carries a message', async () => {
  for (let mtu = 67; mtu <= 527; mtu++) {
    const { bench, wallet } = await securedBench(mtu);
    wallet.send(payload.slice(0, 800));
    expect(bench.received()[0].data).toBe(payload.slice(0, 800));
  }
});

test('each advertisement has a new key, and one runs at a time', async () => {
  const bench = await benchVerifier();
  await expect(bench.verifier.startAdvertisement('LINTEL')).rejects.toThrow('has not ended');
  bench.link.ended();
  expect(await bench.verifier.startAdvertisement('LINTEL')).not.toBe(bench.uri);
});

test.each(['', 'FIFTEEN_LETTERS', 'a b', 'é'])('the name "%s" is refused', (name) =>
  expect(benchVerifier({ name })).rejects.toThrow('1 to 14'),
);

test('the first report waits for an Android wallet to start listening', async () => {
  const bench = await benchVerifier();
  const wallet = handWallet(bench);
  bench.link.connected();
  bench.link.mtuChanged(185);
  wallet.identify();
  wallet.send(payload);
  expect(bench.notifications).toEqual([]);
  vi.advanceTimersByTime(TIMING.firstReport);
  expect(bench.notifications).toEqual([SUCCESS]);
});

describe('time-outs', () => {
  const stages = {
    identify: (wallet) => wallet.connect(),
    chooseCard: (wallet) => wallet.identify(),
    stall: (wallet) => wallet.announce(Buffer.alloc(1000)),
    status: (wallet) => wallet.send(payload),
  };

  test.each(Object.keys(stages))('%s: the phone is told to leave, and then dropped', async (stage) => {
    const bench = await benchVerifier();
    const wallet = handWallet(bench);
    for (const step of Object.values(stages).slice(0, Object.keys(stages).indexOf(stage) + 1)) step(wallet);
    vi.advanceTimersByTime(TIMING[stage] - 1);
    bench.write('identify', Buffer.alloc(3));
    bench.write('submitResponse', Buffer.alloc(50, 1));
    expect(bench.errors()).toEqual([]);
    vi.advanceTimersByTime(1);
    expect([bench.errors(), bench.notifications.at(-1), bench.dropped]).toEqual([['TVV_CON_002'], GOODBYE, false]);
    vi.advanceTimersByTime(TIMING.hangUp);
    expect(bench.dropped).toBe(true);
  });

  test('starting over again and again does not hold the door', async () => {
    const { bench, wallet } = await securedBench();
    for (let waited = 0; waited < TIMING.transfer; waited += 5000) {
      wallet.announce(Buffer.alloc(1000));
      vi.advanceTimersByTime(5000);
    }
    expect(bench.events.at(-1)).toMatchObject({ code: 'TVV_CON_002', message: 'The transfer took too long.' });
  });
});

function withoutGzip({ key, nonce }) {
  const cipher = createCipheriv('aes-256-gcm', key, nonce);
  return Buffer.concat([cipher.update('{}'), cipher.final(), cipher.getAuthTag()]);
}

test.each([
  ['size 0', 'TVV_TRA_001', ({ bench }) => bench.write('responseSize', uint32(0))],
  [
    'a size past the cap',
    'TVV_TRA_003',
    ({ bench }) => bench.write('responseSize', uint32(limits.presentationBytes + 1)),
  ],
  ['a gzip bomb', 'TVV_TRA_003', ({ wallet }) => wallet.send('0'.repeat(limits.presentationBytes + 1))],
  ['no gzip', 'TVV_UNK_003', ({ wallet }) => wallet.transfer(withoutGzip(wallet.channel))],
  ['less than a tag', 'TVV_UNK_003', ({ wallet }) => wallet.transfer(Buffer.alloc(4))],
  [
    'another key',
    'TVV_UNK_003',
    ({ wallet }) => wallet.transfer(seal({ ...wallet.channel, key: randomBytes(32) }, payload)),
  ],
])('%s ends with %s', async (_what, code, act) => {
  const { bench, wallet } = await securedBench(517);
  act({ bench, wallet });
  expect([bench.errors(), bench.received(), bench.notifications.at(-1)]).toEqual([[code], [], GOODBYE]);
});

test('an MTU under 67 is refused', async () =>
  expect((await securedBench(66)).bench.errors()).toEqual(['TVV_CON_001']));

test('a wallet key that gives an all-zero secret is refused', async () => {
  const bench = await benchVerifier();
  bench.link.connected();
  bench.write('identify', Buffer.alloc(44));
  expect(bench.errors()).toEqual(['TVV_UNK_001']);
});

test('a second identify and a second message are ignored, and the status is sent once and in turn', async () => {
  const { bench, wallet } = await securedBench();
  handWallet(bench).identify();
  bench.verifier.sendVerificationStatus('accepted');
  wallet.send(payload);
  wallet.send('another');
  bench.verifier.sendVerificationStatus('rejected');
  bench.verifier.sendVerificationStatus('accepted');
  expect(bench.received().map(({ data }) => data)).toEqual([payload]);
  expect(bench.notifications).toEqual([SUCCESS, ['verificationStatus', '01']]);
});

test('a chunk with a right CRC and a wrong number or length is asked for again', async () => {
  const { bench, wallet } = await securedBench();
  const [first, ...rest] = wallet.announce(seal(wallet.channel, payload));
  const numbered = (sequence, chunk) => Buffer.concat([Buffer.of(0, sequence), chunk.subarray(2)]);
  for (const chunk of [numbered(0, first), numbered(200, first), numbered(1, rest.at(-1)), ...rest]) {
    bench.write('submitResponse', chunk);
  }
  expect(bench.events.at(-1)).toMatchObject({ received: rest.length });
  wallet.askForReport();
  expect(bench.notifications).toEqual([['report', '0000010001']]);
});

describe('envelopes', () => {
  const signed = { proof: {}, credentialSubject: { name: 'Signed' } };
  const unsigned = { credential: { biometrics: { face: 'unsigned' } }, privateKey: 'secret', format: 'wrong' };

  test.each([
    ['ldp_vc', { credential: signed, processedCredential: { name: 'Unsigned' } }, JSON.stringify(signed)],
    ['a one-time-password download', signed, JSON.stringify(signed)],
    ['SD-JWT', { credential: 'a.b.c~d~' }, 'a.b.c~d~'],
    ['mdoc', { credential: 'omRkYXRh', issuerLogo: '' }, 'omRkYXRh'],
  ])('%s gives the credential alone', (_form, verifiableCredential, expected) => {
    expect(credentialFromEnvelope(JSON.stringify({ ...unsigned, verifiableCredential }))).toBe(expected);
  });

  test.each(['{"privateKey": secret', JSON.stringify(unsigned), '{"verifiableCredential":["secret"]}', 'null'])(
    '%s is refused without being quoted',
    (envelope) => {
      const refusal = { code: 'TVV_ENV_001', message: expect.not.stringContaining('secret') };
      expect(() => credentialFromEnvelope(envelope)).toThrow(expect.objectContaining(refusal));
    },
  );
});
