import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { CHARACTERISTICS, UUID } from '../../../src/protocols/tuvali/gatt.ts';
import { parseUri } from '../../../src/protocols/tuvali/invitation.ts';
import { createWallet } from '../../../src/protocols/tuvali/wallet.ts';

const key = randomBytes(32);
const uri = `OPENID4VP://connect?name=DOOR&key=${key.toString('hex')}`;
const nameOf = (uuid) => Object.keys(UUID).find((name) => UUID[name] === uuid);

/** A wallet in front of a scripted verifier. `reports` are its answers in turn; the last one repeats. */
function walletAt({ mtu = 517, reports = ['010000'], status = 0, offered = CHARACTERISTICS } = {}, options = {}) {
  const [traffic, events] = [[], []];
  const closed = Promise.withResolvers();
  let notify;
  function answer() {
    const report = reports.length > 1 ? reports.shift() : reports[0];
    if (report === 'goodbye') return notify(UUID.disconnect, Buffer.of(1));
    notify(UUID.report, Buffer.from(report, 'hex'));
    if (report === '010000') notify(UUID.verificationStatus, Buffer.of(status));
  }
  const link = {
    discover: async () => offered.map(({ uuid }) => uuid),
    requestMtu: async (wanted) => (traffic.push(`mtu ${wanted}`), Math.min(wanted, mtu)),
    subscribe: async (uuid) => void traffic.push(`subscribe ${nameOf(uuid)}`),
    async write(uuid, _value, { withResponse }) {
      traffic.push(`${withResponse ? 'request' : 'command'} ${nameOf(uuid)}`);
      if (uuid === UUID.reportRequest) setImmediate(answer);
    },
    onNotification: (listener) => (notify = listener),
    closed: closed.promise,
    close: closed.resolve,
  };
  const serviceData = { '0001': Buffer.concat([Buffer.from('DOOR_'), key.subarray(0, 5)]), '0002': key.subarray(5) };
  const central = {
    scan: (_service, seen) => (seen({ peer: 'door', serviceData }), () => {}),
    connect: async () => link,
  };
  const wallet = createWallet(central, (event) => events.push(event.code ?? event.type), options);
  const share = (scanned = uri) => wallet.startConnection(scanned).then(() => wallet.sendData('{}'));
  return { wallet, share, traffic, events };
}

test('as Android: steps down to a fitting MTU, never subscribes, and writes without response', async () => {
  const { share, traffic, events, wallet } = walletAt({ mtu: 247, reports: ['0000010001', '010000'] });
  expect(await share()).toBe('accepted');
  const writes = ['identify', 'responseSize', 'submitResponse', 'reportRequest', 'submitResponse', 'reportRequest'];
  expect(traffic).toEqual(['mtu 512', 'mtu 185', ...writes.map((name) => `command ${name}`)]);
  expect(events).toEqual(['Connected', 'SecureChannelEstablished', 'DataSent', 'VerificationStatus', 'Disconnected']);
  await expect(wallet.sendData('again, with the same nonce')).rejects.toThrow('no unused connection');
});

test('as iOS: subscribes first, and wants a response to all but first-round chunks', async () => {
  const { share, traffic } = walletAt({ reports: ['0000010001', '010000'], status: 1 }, { platform: 'ios' });
  expect(await share()).toBe('rejected');
  expect(traffic).toEqual([
    ...['mtu 517', 'subscribe report', 'subscribe verificationStatus', 'subscribe disconnect'],
    ...['request identify', 'request responseSize', 'command submitResponse', 'request reportRequest'],
    ...['request submitResponse', 'request reportRequest'],
  ]);
});

test('as Android, an unknown status is a rejection', async () => {
  expect(await walletAt({ status: 9 }).share()).toBe('rejected');
});

test.each([
  ['TVW_CON_002', 'Android 14 at MTU 256', { mtu: 256 }, { systemMtu: 517 }],
  ['TVW_CON_002', 'iOS at MTU 66', { mtu: 66 }, { platform: 'ios' }],
  ['TVW_CON_003', 'no service', { offered: [] }, {}],
  ['TVW_REP_001', 'a chunk that never arrives', { reports: ['0000010001'] }, {}],
  ['TVW_UNK_003', 'a report of a chunk that does not exist', { reports: ['0000010009'] }, {}],
  ['TVW_UNK_003', 'an unknown status on iOS', { status: 9 }, { platform: 'ios' }],
  ['TVW_UNK_002', 'a disconnect notice', { reports: ['goodbye'] }, {}],
])('%s: %s', async (code, _what, verifier, options) => {
  const { share, events } = walletAt(verifier, options);
  await expect(share()).rejects.toMatchObject({ code });
  expect(events).toContain(code);
});

test('a verifier with another key or name is not connected to', async () => {
  for (const other of [uri.replace('DOOR', 'door'), uri.replace(/key=.{10}/, 'key=0000000000')]) {
    const { share, traffic } = walletAt({}, { connectTimeoutMs: 10 });
    await expect(share(other)).rejects.toMatchObject({ code: 'TVW_CON_004' });
    expect(traffic).toEqual([]);
  }
});

test('invitations are read as Inji reads them', () => {
  expect(parseUri('OPENID4VP://connect:?name=A_B&key=8520F00989&x=1').keyPrefix.toString('hex')).toBe('8520f00989');
  for (const bad of [
    uri.toLowerCase(),
    'OPENID4VP://connect?name=A',
    'OPENID4VP://connect?key=8520f00989',
    `${uri}zz`,
  ]) {
    expect(() => parseUri(bad)).toThrow(expect.objectContaining({ code: 'TVW_CON_001' }));
  }
});
