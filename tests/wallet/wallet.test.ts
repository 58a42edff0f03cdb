import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pixelpass from '@mosip/pixelpass';
import { describe, expect, test } from 'vitest';
import { signCredential } from '../../src/passes/issuer/credential.ts';
import { qrPng } from '../../src/media/qr/write.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { generateSigningKey } from '../../src/crypto/signing-key.ts';
import { readKeyFile } from '../../src/trust/key-file.ts';
import { fetchIssuerKeys } from '../../src/wallet/issuers.ts';
import { signInWithDeskCode } from '../../src/wallet/openid4vci/authorize.ts';
import { fileVault, memoryVault } from '../../src/wallet/vault.ts';
import { openWallet } from '../../src/wallet/wallet.ts';
import { samplePerson, testIssuer } from '../support/passes.ts';
import { scratchFolder, testStation } from '../support/station.ts';
import { hasVectors, readVector, readVectorJson } from '../support/vectors.ts';

const failsWith = (work, code) => expect(work).rejects.toMatchObject({ code });
const asFile = (credential) => Buffer.from(typeof credential === 'string' ? credential : JSON.stringify(credential));

describe('downloading from a station', () => {
  async function setUp(options = {}) {
    const host = await testStation();
    const { id } = await host.call('passes.issue', { person: samplePerson });
    const wallet = openWallet(memoryVault(), options);
    const issuer = { name: 'Hall A', url: host.walletUrl, contexts: [], ...(await fetchIssuerKeys(host.walletUrl)) };
    wallet.trustIssuer(issuer);
    const offer = (format = 'sd-jwt', flow = 'pre-authorized') => host.call('passes.offer', { id, format, flow });
    return { ...host, id, wallet, issuer, offer };
  }

  test('each format is bound to each kind of key, and proves its holder at the door', async () => {
    const { wallet, offer, station, events } = await setUp();
    const pairs = ['ldp_vc', 'sd-jwt', 'jwt_vc'].flatMap((format) =>
      ['ES256', 'EdDSA', 'RS256'].map((key) => [format, key]),
    );
    for (const [format, algorithm] of pairs) {
      const card = await wallet.download((await offer(format)).uri, { algorithm });
      expect(card).toMatchObject({ format, boundTo: algorithm, name: 'Amara Okafor', issuer: 'Hall A' });
      await (await wallet.openRequest(await station.online.localInvitation(), card.id)).share();
      const { verdict } = events.findLast(({ event }) => event === 'check-in');
      expect(verdict, `${format} ${algorithm}`).toMatchObject({
        decision: 'accept',
        holder: 'subject',
        credentials: [{ format }],
      });
    }
  });

  test('an mdoc is bound to a P-256 or Ed25519 key; RSA is refused before the code is spent', async () => {
    const { wallet, offer } = await setUp();
    const { uri } = await offer('mso_mdoc');
    await failsWith(wallet.download(uri, { algorithm: 'RS256' }), 'InvalidInput');
    expect(await wallet.download(uri)).toMatchObject({ boundTo: 'ES256', name: 'Amara Okafor', type: 'VenuePass' });
    expect(await wallet.download((await offer('mso_mdoc')).uri, { algorithm: 'EdDSA' })).toMatchObject({
      boundTo: 'EdDSA',
    });
  });

  test.each(['inji-0.17-mdoc', 'inji-0.20', 'openid4vp-1.0'])(
    'an mdoc proves its holder to a door set up for %s',
    async (profile) => {
      const { wallet, offer, station, call, events } = await setUp();
      station.policy.set(parsePolicy({ types: ['org.lintel.pass.VenuePass'] }));
      await call('online.change', { wallet: { profile } });
      await wallet.download((await offer('mso_mdoc')).uri);
      await (await wallet.openRequest(station.topics.latest.online.uri)).share();
      expect(events.findLast(({ event }) => event === 'check-in').verdict).toMatchObject({
        decision: 'accept',
        holder: 'subject',
      });
    },
  );

  test('signing in takes the code from the desk, and only an answer to this request', async () => {
    const { wallet, offer } = await setUp();
    const { uri, deskCode } = await offer('sd-jwt', 'sign-in');
    await failsWith(wallet.download(uri), 'MissingInput');
    await failsWith(wallet.download(uri, { signIn: signInWithDeskCode('AAAAA-AAAAA') }), 'DownloadRefused');
    const forged = async () => 'org.lintel.wallet:/signed-in?code=theirs&state=theirs';
    await expect(wallet.download(uri, { signIn: forged })).rejects.toThrow(/another request/);
    expect((await wallet.download(uri, { signIn: signInWithDeskCode(deskCode) })).name).toBe('Amara Okafor');
  });

  test('an issuer that is not listed is not spoken to', async () => {
    const { wallet, issuer, offer } = await setUp();
    const { uri } = await offer();
    wallet.distrust('Hall A');
    await failsWith(wallet.download(uri), 'UntrustedIssuer');
    wallet.trustIssuer(issuer);
    expect((await wallet.download(uri)).issuer).toBe('Hall A');
  });

  test('a credential signed by other keys, or bound to another wallet, is not stored', async () => {
    let substitute;
    const fetch = async (url, init) =>
      url.endsWith('/credential') ? Response.json({ credential: substitute }) : globalThis.fetch(url, init);
    const { wallet, offer, station, id } = await setUp({ fetch });
    const [stranger, { service }] = [testIssuer(), station.passes];
    substitute = await stranger.credential(await stranger.pass(), 'sd-jwt');
    await expect(wallet.download((await offer()).uri)).rejects.toThrow(/not stored/);
    substitute = await signCredential(
      service.issuer(),
      service.register.get(id),
      'sd-jwt',
      generateSigningKey('ES256').publicKey,
    );
    await expect(wallet.download((await offer()).uri)).rejects.toThrow(/another wallet's key/);
    expect(wallet.cards()).toEqual([]);
  });

  test('an issuer of draft 13, with no nonce endpoint, is spoken to in that draft', async () => {
    const sent = [];
    async function fetch(url, init) {
      if (url.endsWith('/credential')) sent.push(JSON.parse(init.body));
      const response = await globalThis.fetch(url, init);
      return url.endsWith('credential-issuer')
        ? Response.json({ ...(await response.json()), nonce_endpoint: undefined })
        : response;
    }
    const { wallet, offer } = await setUp({ fetch });
    expect((await wallet.download((await offer('ldp_vc')).uri)).format).toBe('ldp_vc');
    expect(sent).toMatchObject([{ format: 'ldp_vc', proof: { proof_type: 'jwt' } }]);
  });
});

describe('cards', async () => {
  const venue = testIssuer();
  const pass = await venue.pass({ withFace: true });
  const credential = await venue.credential(pass, 'ldp_vc');
  function trusting(vault = memoryVault()) {
    const wallet = openWallet(vault);
    for (const issuer of [testIssuer('Another'), venue]) {
      const { name, keys, anchors } = issuer.trusted();
      wallet.trustIssuer({ name, keys, anchors, contexts: [] });
    }
    return wallet;
  }

  test('only a valid credential of a trusted issuer is stored, once', async () => {
    const wallet = trusting();
    const [stranger, expired] = [testIssuer(), await venue.pass({ now: new Date('2020-01-01') })];
    await expect(wallet.add(asFile(JSON.stringify(credential).replace('Amara', 'Amira')))).rejects.toThrow(
      /not stored/,
    );
    await expect(wallet.add(asFile(await venue.credential(expired, 'sd-jwt')))).rejects.toThrow(/expired/);
    await expect(wallet.add(asFile(await stranger.credential(await stranger.pass(), 'ldp_vc')))).rejects.toThrow(
      /not stored/,
    );
    await wallet.add(asFile(credential));
    await wallet.add(asFile(credential));
    expect(wallet.cards()).toMatchObject([{ issuer: 'Test venue', codes: ['identity', 'age', 'pixelpass'] }]);
  });

  test('a card shows its first Claim 169 code, or the one that is named', async () => {
    const wallet = trusting();
    const { id } = await wallet.add(asFile(credential));
    expect([wallet.code(id), wallet.code(id, 'age')]).toEqual(pass.codes.map(({ text }) => text));
    expect(() => wallet.code(id, 'height')).toThrow(/identity, age, pixelpass/);
    const scanned = await wallet.add(qrPng(pass.codes[1].text));
    expect(wallet.code(scanned.id)).toBe(pass.codes[1].text);
  });

  test('@mosip/pixelpass reads the PixelPass code of a JSON-LD credential and of an SD-JWT', async () => {
    const wallet = trusting();
    for (const whole of [
      await venue.credential(await venue.pass(), 'ldp_vc'),
      await venue.credential(pass, 'sd-jwt'),
    ]) {
      const { id } = await wallet.add(asFile(whole));
      expect(JSON.parse(pixelpass.decode(wallet.code(id, 'pixelpass')))).toEqual(whole);
    }
  });

  test('the file gives away nothing, and opens only unaltered and with its passphrase', async () => {
    const path = join(scratchFolder(), 'wallet.json');
    await trusting(fileVault(path, 'open sesame')).add(asFile(credential));
    const file = JSON.parse(readFileSync(path, 'utf8'));
    expect(Object.keys(file)).toEqual(['lintelWallet', 'salt', 'iv', 'tag', 'content']);
    expect(Buffer.from(file.content, 'base64').includes('Amara')).toBe(false);
    expect(statSync(path).mode & 0o077).toBe(0);

    const cards = (passphrase) => openWallet(fileVault(path, passphrase)).cards();
    expect(cards('open sesame')).toHaveLength(1);
    expect(() => cards('open barley')).toThrow(/passphrase does not open/);
    writeFileSync(path, JSON.stringify({ ...file, content: `AAAA${file.content.slice(4)}` }));
    expect(() => cards('open sesame')).toThrow(/altered/);
  });
});

test.skipIf(!hasVectors).each([
  ['sd-jwt', 'certify-es256-sha384', 'Rice'],
  ['pixelpass', 'sd-jwt', 'Doe'],
  ['claim169', 'certify-identity', '1990-05-25'],
])("other issuers' credentials become cards: %s, %s", async (set, name, value) => {
  const { input, at, keys } = readVectorJson(set, 'cases.json').find((one) => one.name === name);
  const wallet = openWallet(memoryVault(), { clock: () => new Date(at) });
  wallet.trustIssuer({ name: 'Theirs', contexts: [], ...readKeyFile(readVector(set, keys[0])) });
  expect((await wallet.add(readVector(set, input))).claims).toContainEqual(expect.objectContaining({ value }));
});
