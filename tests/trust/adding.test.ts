import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { SignJWT } from 'jose';
import QRCode from 'qrcode';
import { describe, expect, test } from 'vitest';
import { createKeyring } from '../../src/credentials/keyring.ts';
import { verifyPresented } from '../../src/credentials/verify.ts';
import { Problem } from '../../src/base/problem.ts';
import { readIssuerFiles } from '../../src/trust/issuer-files.ts';
import { gather } from '../../src/trust/gather.ts';
import { urlOf } from '../../src/trust/fetch-material.ts';
import { intermediate, leafFor, root } from '../channels/online/test-ca.ts';
import { anotherKey, jwtKey } from '../support/issuer-site.ts';
import { testIssuer } from '../support/passes.ts';
import { hasVectors, readVector, readVectorJson } from '../support/vectors.ts';
import { file, testRules, testSite } from './support.ts';

const amara = { fullName: 'Amara Okafor' };
const kindsOf = ({ items }) => items.map(({ kind, missing }) => (missing ? `no ${kind}` : kind));

async function chainedToken(iss?: string) {
  const leaf = await leafFor('signer.example');
  const x5c = [leaf, intermediate, root].map(({ der }) => der.toString('base64'));
  return `${await new SignJWT({ iss, vct: 'Ticket' }).setProtectedHeader({ alg: 'ES256', typ: 'dc+sd-jwt', x5c }).sign(leaf.key)}~`;
}

test('a sample leads to its keys, context and status list, and nothing is trusted until the operator accepts', async () => {
  const [site, rules] = [await testSite(), testRules()];
  const ticket = await site.credential(amara);
  const { preview, accept } = await rules.propose({ files: [file(ticket)] });
  expect(preview).toMatchObject({ issuer: { id: site.did }, sample: { verifies: true }, offeredTypes: ['Ticket'] });
  expect(kindsOf(preview.issuer)).toEqual(['key', 'context', 'status-list']);
  expect(await rules.outcome(ticket)).toBe('reject untrusted-issuer');

  accept({ name: 'Box office', types: ['Ticket'] });
  expect(await rules.outcome(ticket)).toBe('accept');
  expect(await rules.outcome(await site.credential(amara, { type: 'Staff' }))).toBe('reject type-not-trusted');
  const [entry] = rules.entries();
  expect(entry).toMatchObject({ action: 'trust-added', details: { issuer: site.did, name: 'Box office' } });
  expect(entry.details.added).toContain(`key ${preview.issuer.items[0].fingerprint}`);
  expect(JSON.stringify([rules.entries(), rules.trust.records()])).not.toContain('Amara');
});

describe('by address', () => {
  test('a did:web, to which contexts and lists can be added later', async () => {
    const [site, rules] = [await testSite(), testRules()];
    const ticket = await site.credential(amara);
    await rules.add({ address: ` ${site.did}#key ` });
    expect(await rules.outcome(ticket)).toBe('reject unknown-context');
    await rules.add({ issuer: site.did, contextUrls: [site.contextUrl] });
    expect(await rules.outcome(ticket)).toBe('review revocation-unknown');
    await rules.add({ issuer: site.did, statusUrls: [site.listUrl] });
    expect(await rules.outcome(ticket)).toBe('accept');
  });

  test.each(['', '/', '/.well-known/jwks.json'])('an issuer URL or its JWKS: "%s"', async (path) => {
    const [site, rules] = [await testSite(), testRules()];
    expect((await rules.add({ address: site.origin + path, statusUrls: [site.tokenListUrl] })).id).toBe(site.origin);
    expect(await rules.outcome(await site.token(amara))).toBe('accept');
  });

  test("SD-JWT VC and OpenID4VCI metadata give keys, a name, types and contexts, and the service's DID is only mentioned", async () => {
    const [site, rules] = [await testSite(), testRules()];
    const issuer = `${site.origin}/tenant`;
    const definition = { '@context': ['https://www.w3.org/ns/credentials/v2', site.contextUrl], type: ['Ticket'] };
    site.pages.set('/.well-known/jwt-vc-issuer/tenant', { issuer, jwks_uri: `${site.origin}/.well-known/jwks.json` });
    site.pages.set('/tenant/.well-known/did.json', { id: site.did });
    site.pages.set('/tenant/.well-known/openid-credential-issuer', {
      display: [{ name: 'Box office' }],
      credential_configurations_supported: { one: { credential_definition: definition }, two: { vct: 'Pass' } },
    });
    const { preview } = await rules.propose({ address: issuer });
    expect(preview).toMatchObject({ issuer: { id: issuer, name: 'Box office' }, offeredTypes: ['Ticket', 'Pass'] });
    expect(kindsOf(preview.issuer)).toEqual(['key', 'context']);
    expect(preview.notes[0]).toContain(`also signs as ${site.did}`);
  });

  test('a did:key and a did:jwk', async () => {
    const [venue, rules, signer] = [testIssuer(), testRules(), await jwtKey('0')];
    const iss = `did:jwk:${Buffer.from(JSON.stringify(signer.jwk)).toString('base64url')}`;
    const token = await new SignJWT({ iss, vct: 'Ticket' })
      .setProtectedHeader({ alg: 'ES256', typ: 'dc+sd-jwt' })
      .sign(signer.privateKey);
    for (const address of [venue.issuer.id, iss]) await rules.add({ address });
    expect(await rules.outcome(`${token}~`)).toBe('accept');
    expect(await rules.outcome(await venue.credential(await venue.pass(), 'jwt_vc'))).toBe('review revocation-unknown');
  });

  test.each([
    [{}, /Give the issuer's address/],
    [{ address: 'http://127.0.0.1/jwks.json' }, /Give a DID or an https address/],
    [{ address: 'did:example:123' }, /Give its DID document as a file/],
    [{ address: 'did:key:zzz' }, /key/],
    [{ files: [file('Dear Sir')] }, /^given.txt: /],
  ])('%j is refused with its cause', (request, message) =>
    expect(testRules().propose(request)).rejects.toThrow(message),
  );
});

describe('by file', () => {
  test('a bare key needs its issuer, is tied to it, and causes no search for other keys', async () => {
    const [site, rules] = [await testSite(), testRules()];
    const key = file(site.tokenKey.jwk);
    await expect(rules.propose({ files: [key] })).rejects.toMatchObject({ code: 'issuer-needed' });
    await rules.add({ files: [key, file(await site.token(amara))] });
    expect(site.requests).toEqual(['/status/token']);
    expect(await rules.outcome(await site.token(amara))).toBe('accept');
    expect(await rules.outcome(await site.token({ iss: 'https://other.example' }))).toBe('reject untrusted-issuer');
  });

  test('a certificate, as PEM or DER, is an anchor', async () => {
    for (const bytes of [Buffer.from(root.pem), root.der]) {
      const rules = testRules();
      expect(await rules.add({ files: [{ name: 'root', bytes }] })).toMatchObject({ name: 'Test root' });
      expect(await rules.outcome(await chainedToken())).toBe('accept');
    }
  });

  test("a sample's own root is offered with a warning", async () => {
    const { preview } = await testRules().propose({ files: [file(await chainedToken())] });
    expect([kindsOf(preview.issuer), preview.sample.verifies]).toEqual([['certificate'], true]);
    expect(preview.notes.join()).toMatch(/came out of the sample/);
  });

  test('documents stand in for a host that cannot be reached', async () => {
    const [site, rules] = [await testSite(), testRules()];
    const [did, context, list] = ['/.well-known/did.json', '/context.json', '/status/1'].map((path) =>
      site.pages.get(path),
    );
    await rules.add({ files: [file(did), file(context, site.contextUrl), file(list, site.listUrl)] });
    expect([await rules.outcome(await site.credential(amara)), site.requests]).toEqual(['accept', []]);
  });

  test('a picture of a QR code is a sample', async () => {
    const [venue, rules] = [testIssuer(), testRules()];
    const { text } = (await venue.pass()).codes[0];
    const { preview } = await rules.propose({ files: [{ name: 'pass.png', bytes: await QRCode.toBuffer(text) }] });
    expect(preview).toMatchObject({ issuer: { id: venue.issuer.id }, sample: { verifies: true } });
  });

  test('a decryption key is neither stored in the clear nor logged', async () => {
    const [rules, k] = [testRules(), randomBytes(32).toString('base64url')];
    await rules.add({ issuer: 'urn:registry', files: [file({ keys: [{ kty: 'oct', k }, (await jwtKey('a')).jwk] })] });
    expect(rules.trust.issuers()[0].decryptionKeys).toEqual([k]);
    rules.db.pragma('wal_checkpoint(TRUNCATE)');
    expect(readFileSync(rules.db.name, 'latin1')).not.toContain(k);
  });
});

describe('what a stranger says is not taken for an issuer’s word', () => {
  test('a forged sample adds no key or certificate to an issuer that publishes its own', async () => {
    const [site, rules] = [await testSite(), testRules()];
    for (const forged of [
      await site.credential(amara, { signer: await anotherKey(site) }),
      await chainedToken(site.origin),
    ]) {
      const { preview, accept } = await rules.propose({ files: [file(forged)] });
      accept();
      expect(preview.sample.verifies).toBe(false);
      expect(await rules.outcome(forged)).toMatch(/^reject/);
    }
  });

  test("a key that names another host as its controller is not that controller's", async () => {
    const [site, stranger, rules] = [await testSite(), await testSite(), testRules()];
    stranger.pages.set('/key', {
      id: `${stranger.origin}/key`,
      controller: site.did,
      publicKeyJwk: stranger.tokenKey.jwk,
    });
    await rules.add({ address: `${stranger.origin}/key` });
    expect(await rules.outcome(await stranger.token({ iss: site.did }))).toMatch(/^reject/);
  });

  test("a host that serves another DID's document", async () => {
    const [site, other] = [await testSite(), await testSite()];
    site.pages.set('/.well-known/did.json', other.pages.get('/.well-known/did.json'));
    await expect(testRules().propose({ address: site.did })).rejects.toThrow(/another DID/);
  });

  test('a sample adds no key to an issuer whose key came from a file', async () => {
    const [site, rules] = [await testSite(), testRules()];
    await rules.add({ issuer: site.origin, files: [file((await jwtKey('pinned')).jwk)] });
    const { items } = await rules.add({ files: [file(await chainedToken(site.origin))] });
    expect([kindsOf({ items }), site.requests]).toEqual([['key'], []]);
  });

  test("another issuer's sample is refused, unless the operator says that both are one", async () => {
    const [site, rules] = [await testSite(), testRules()];
    const request = { address: site.origin, files: [file(await site.credential(amara))] };
    await expect(rules.propose(request)).rejects.toThrow(/The sample names the issuer did:web/);
    expect((await rules.add({ ...request, aliases: [site.did] })).aliases).toEqual([site.did]);
  });

  test('a preview that is out of date is not stored', async () => {
    const [site, rules] = [await testSite(), testRules()];
    await rules.add({ address: site.did });
    const { accept } = await rules.propose({ address: site.did });
    rules.trust.remove(site.did);
    expect(accept).toThrow(/changed meanwhile/);
  });
});

describe.skipIf(!hasVectors)("other people's credentials as samples, with their hosts' answers replayed", () => {
  const cases = ['ldp', 'status', 'sd-jwt', 'mdoc'].flatMap((set) =>
    (hasVectors ? readVectorJson(set, 'cases.json') : [])
      .filter(({ name, expect: status }) => status === 'valid' && /^(certify|sunbird|lookalike|mosip|w3c)/.test(name))
      .map((vector) => ({ set, ...vector })),
  );

  test.each(cases)('$set/$name', async ({ set, name, input, at, keys, documents = {} }) => {
    const answers = new Map(Object.entries(documents).map(([id, path]) => [urlOf(id), readVector(set, path)]));
    const replay = async (url) =>
      answers.get(url) ?? Promise.reject(new Problem('not-published', `${url} is not there.`));
    const [bytes, now] = [readVector(set, input), new Date(at)];
    // This one is signed by another did:key than its issuer's, which no sample can vouch for.
    const files = [input, ...(name === 'w3c-ecdsa-sd-2023-derived' ? keys : [])].map((path) => ({
      name: path,
      bytes: readVector(set, path),
    }));
    const { sample, material } = await readIssuerFiles(files);
    const leads = { sample: sample.sample, material, aliases: [], contextUrls: [], statusUrls: [] };
    const { issuer } = await gather(leads, () => undefined, replay, now);
    const { reasons, credentials } = await verifyPresented(
      { kind: 'file', bytes },
      { keyring: createKeyring([issuer]), now },
    );
    expect([credentials[0].status, reasons]).toEqual(['valid', []]);
  });
});
