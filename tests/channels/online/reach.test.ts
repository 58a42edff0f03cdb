import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { readCertificate } from '../../../src/channels/own-certificate.ts';
import { addressProblem } from '../../../src/protocols/openid4vp/address.ts';
import { createListening } from '../../../src/channels/online/listening.ts';
import { setupProblem } from '../../../src/channels/online/setup-problems.ts';
import { baseUrlSchema, setupSchema, walletsOf } from '../../../src/channels/online/setup.ts';
import { presentOnline } from '../../support/openid4vp-wallet.ts';
import { scratchFolder } from '../../support/station.ts';
import { onlineDoor, tunnel, visitor } from './support.ts';
import { intermediate, leafFor, root } from './test-ca.ts';

const leaf = await leafFor('door.example.org');
const read = (...files) =>
  readCertificate(
    files.map((file) => Buffer.from(file)),
    'open sesame',
  );

test.each([
  ['https://door.example.org/r', undefined],
  ['https://192.0.2.10', undefined],
  ['https://lintel.local', undefined],
  ['https://door.example.org:8443', /port/],
  ['http://door.example.org', /https/],
  ['https://door', /dot/],
  ['https://door.example.org/a//b', /empty path/],
  ...['localhost', 'a.localhost', '[::1]', '127.9.9.9', '0.0.0.0', '0x7f.1', '[::ffff:127.0.0.1]'].map((host) => [
    `https://${host}`,
    /only to this computer/,
  ]),
])('Inji and %s', (url, obstacle) => {
  expect(addressProblem(url, 'inji')).toEqual(obstacle && expect.stringMatching(obstacle));
});

test('an address is read as people type it', () => {
  for (const text of ['door.example.org', ' HTTPS://Door.Example.org/ ', 'https://door.example.org:443//']) {
    expect(baseUrlSchema.parse(text)).toBe('https://door.example.org');
  }
  for (const text of ['', 'ftp://a.example', 'https://me:pw@a.example', 'a.example/?x=1', 'two words']) {
    expect(baseUrlSchema.safeParse(text).error.message).toContain('Give an address such as');
  }
});

test('visitors see no code until their phones can use it, and the choice outlives a restart', async () => {
  const options = { own: true, host: undefined, dataDir: scratchFolder() };
  let door = await onlineDoor(options);
  expect(door.walletUrl).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(door.state()).toEqual({ problem: expect.objectContaining({ code: 'not-set-up' }) });
  for (const url of ['https://localhost', 'http://door.example.org', 'https://door.example.org:8443']) {
    await door.call('online.change', { reach: { way: 'proxy', url } });
    expect(door.state()).toEqual({ problem: expect.objectContaining({ code: 'unusable-address' }) });
  }
  const reach = { way: 'proxy', url: 'door.example.org/hall' };
  await door.call('online.change', { reach, wallet: { profile: 'eudi' } });
  expect(door.state().problem.code).toBe('no-certificate');
  expect(door.events.filter(({ channel }) => channel === 'online')).toEqual([]);

  await door.call('online.change', { reach });
  await door.close();
  door = await onlineDoor(options);
  const { present } = await visitor();
  for (const phone of [
    tunnel('https://door.example.org', door.walletUrl),
    tunnel(`https://${reach.url}`, door.walletUrl),
  ]) {
    expect((await presentOnline(door.uri(), present, { fetch: phone })).status).toBe(200);
  }
});

test('each way says which wallets it serves', async () => {
  const door = await onlineDoor({ host: undefined });
  const served = async (reach) =>
    (await door.call('online.wallets', { reach })).wallets.filter(({ obstacle }) => !obstacle).map(({ id }) => id);
  expect(await served({ way: 'proxy', url: 'http://door.example.org' })).toEqual(['lintel']);
  expect(await served({ way: 'domain', url: 'door.example.org:8443' })).toEqual(['openid4vp-1.0', 'eu-age', 'lintel']);
  expect(await served({ way: 'domain', url: 'door.example.org' })).toHaveLength(7);
  expect(await served({ way: 'hosted', url: 'verify.example.org' })).toEqual([
    'inji-0.17',
    'inji-0.20',
    'inji-0.16',
    'lintel',
  ]);
});

test('the test tells this station from another server, and from none', async () => {
  const door = await onlineDoor({ host: undefined });
  const tried = async (url) => {
    await door.call('online.change', { reach: { way: 'proxy', url } });
    return door.call('online.test');
  };
  const other = createServer((_, response) => response.end('{}')).listen(0, '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  const otherUrl = `http://127.0.0.1:${other.address().port}`;
  await expect(tried(door.walletUrl)).rejects.toThrow('leads to this station. But visitors get no code.');
  expect(await (await onlineDoor()).call('online.test')).toMatch(/leads to this station\.$/);
  await expect(tried(otherUrl)).rejects.toThrow('it is not this station');
  await expect(tried(otherUrl.replace('http', 'https'))).rejects.toThrow('does not speak HTTPS');
  other.closeAllConnections();
  await once(other.close(), 'close');
  await expect(tried(otherUrl)).rejects.toThrow(/nothing listens there|closed the connection/);
});

/** The listener is a stand-in, so that no test opens a port to the network. */
async function planned(reach, certificate?, listen = async () => ({ port: 1, close: async () => {} })) {
  const certificates = { get: () => certificate };
  const listening = createListening({}, certificates);
  const plans = [];
  listening.attach((plan) => plans.push(plan) && listen());
  const setup = setupSchema.parse({ reach });
  await listening.apply(setup.reach);
  return {
    plan: plans[0],
    obstacle: setupProblem(setup.reach, walletsOf(setup)[0].profile, listening, certificates, new Date())?.message,
  };
}

test('the listener leaves loopback only when the operator opens it', async () => {
  const url = 'door.example.org';
  const certificate = read(leaf.pem, leaf.keyPem);
  for (const reach of [{ way: 'closed' }, { way: 'proxy', url }, { way: 'hosted', url }, { way: 'domain', url }]) {
    expect((await planned(reach)).plan.host).toBe('127.0.0.1');
  }
  expect((await planned({ way: 'proxy', url, remote: true })).plan).toEqual({ host: '0.0.0.0', port: 8480 });
  expect(await planned({ way: 'domain', url }, certificate)).toEqual({
    plan: { host: '0.0.0.0', port: 443, tls: { cert: expect.any(String), key: expect.any(String) } },
  });
});

test('a certificate or a port that will not do is named', async () => {
  const reach = { way: 'domain', url: 'door.example.org' };
  const expired = await leafFor('door.example.org', new Date(Date.now() - 86_400_000));
  const certificate = read(leaf.pem, leaf.keyPem);
  const failing = (code) => () => Promise.reject(Object.assign(new Error(), { code }));
  expect((await planned(reach)).obstacle).toContain('no certificate for door.example.org');
  expect((await planned(reach, read(expired.pem, expired.keyPem))).obstacle).toContain('expired on');
  expect((await planned({ ...reach, url: 'gate.example.org' }, certificate)).obstacle).toContain('not for gate');
  expect((await planned(reach, certificate, failing('EADDRINUSE'))).obstacle).toContain('Port 443 is in use');
  expect((await planned(reach, certificate, failing('EACCES'))).obstacle).toContain('does not let Lintel open port');
});

test('certificates are read as authorities, editors and mail deliver them', async () => {
  const all = root.pem + leaf.keyPem + leaf.pem + intermediate.pem;
  const locked = (passphrase) => leaf.key.export({ format: 'pem', type: 'pkcs8', cipher: 'aes-256-cbc', passphrase });
  for (const files of [
    [all],
    [`\uFEFF${all.replaceAll('\n', '\r\n')}`],
    [Buffer.from(`\uFEFF${all}`, 'utf16le')],
    [`Bag Attributes\n${all.replaceAll('\n', ' ')}`],
    [leaf.der, root.der, intermediate.der, leaf.key.export({ format: 'der', type: 'sec1' })],
    [locked('open sesame'), intermediate.pem, leaf.pem, root.pem],
  ]) {
    expect(read(...files).chain.map(({ raw }) => raw)).toEqual([leaf.der, intermediate.der, root.der]);
  }
  expect(() => read(leaf.pem)).toThrow('no private key');
  expect(() => read(leaf.keyPem)).toThrow('no certificate');
  expect(() => read(leaf.pem, root.keyPem)).toThrow('does not belong');
  expect(() => read(leaf.pem, locked('other'))).toThrow('passphrase does not open');
});
