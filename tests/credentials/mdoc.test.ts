import { createRequire } from 'node:module';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { cbor, mdl, mdocToken, presentMdoc, signMdoc, tagged, transcriptFor } from '../support/issuers/cbor.ts';
import { asAuthority, certified, criticalExtension } from '../support/issuers/certificates.ts';
import { newKey, person, validity } from '../support/issuers/keys.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';
import { outcome, outcomeOf, town, verify } from './support.ts';

const root = await certified('Root', { extensions: asAuthority() });
const signer = await certified('Signer', { parent: root });
const device = newKey('ES256');
const anchoredIn = (anchor) => trustedIssuer({ id: 'x509:root', name: 'Licences', anchors: [anchor.pem] });
const check = (value, options = {}) => verify(mdocToken(value), { trust: anchoredIn(root), ...options });
const document = signMdoc(signer, device);
const withItems = (items, nameSpace = mdl.nameSpace) => ({
  ...document,
  issuerSigned: { ...document.issuerSigned, nameSpaces: { [nameSpace]: items } },
});
const [name, birth] = document.issuerSigned.nameSpaces[mdl.nameSpace];

describe("the issuer's part", () => {
  test('any part of it may be disclosed, and it stays one credential', async () => {
    const [all, some] = [
      (await check(document)).credentials[0],
      (await check(withItems([birth]).issuerSigned)).credentials[0],
    ];
    expect(all).toMatchObject({
      status: 'valid',
      issuer: 'Signer',
      types: [mdl.docType],
      claims: person,
      proven: { issuer: { name: 'Licences' } },
    });
    expect([some.claims, some.proven.identity]).toEqual([{ dateOfBirth: person.dateOfBirth }, all.proven.identity]);
  });

  test('elements of another document, in another namespace, or under another type are refused', async () => {
    const [foreign] = signMdoc(signer, device).issuerSigned.nameSpaces[mdl.nameSpace];
    for (const changed of [withItems([foreign]), withItems([name], 'other'), { ...document, docType: 'staff' }]) {
      expect(outcome(await check(changed))).toBe('invalid: bad-signature');
    }
  });

  test('a weak hash is refused', async () => {
    const weak = signMdoc(signer, device, { mso: { digestAlgorithm: 'SHA-1' } });
    expect(outcome(await check(weak))).toBe('invalid: unsupported');
  });

  test('it needs a period of validity, and must be within it', async () => {
    const during = (validityInfo) => check(signMdoc(signer, device, { mso: { validityInfo } })).then(outcome);
    expect(await during({ validFrom: tagged(0, validity.from) })).toBe('invalid: malformed');
    expect(await during({ validFrom: tagged(0, validity.from), validUntil: tagged(0, '2029-01-01T00:00:00Z') })).toBe(
      'expired: expired',
    );
  });

  test('a JPEG 2000 portrait is shown as a PNG', async () => {
    const codec = await createRequire(import.meta.url)('@cornerstonejs/codec-openjpeg/wasmjs')({ print() {} });
    const encoder = new codec.J2KEncoder();
    const pixels = encoder.getDecodedBuffer({
      width: 64,
      height: 80,
      bitsPerSample: 8,
      componentCount: 3,
      isSigned: false,
    });
    for (let at = 0; at < pixels.length; at += 3) pixels.set([200, 120, 40], at);
    encoder.encode();
    const portrait = Buffer.from(encoder.getEncodedBuffer());
    const faceOf = async (bytes) =>
      (await check(signMdoc(signer, device, { elements: { portrait: bytes } }))).credentials[0].proven.face;
    const png = PNG.sync.read(Buffer.from((await faceOf(portrait)).replace('data:image/png;base64,', ''), 'base64'));
    expect([png.width, png.height, ...png.data.subarray(0, 3)]).toEqual([64, 80, 200, 120, 40]);
    expect(await faceOf(portrait.subarray(0, 40))).toBeUndefined();
    expect(await faceOf(Buffer.from('<svg onload="alert(1)"/>'))).toBeUndefined();
  });
});

describe("the device's part", () => {
  const binding = { nonce: 'new', mdocTranscripts: [cbor(transcriptFor('other')), cbor(transcriptFor('new'))] };

  test('proves the holder within the session', async () => {
    expect(await check(presentMdoc(document, device, 'new'), { binding })).toMatchObject({
      status: 'valid',
      holder: 'subject',
    });
    expect(await check(presentMdoc(document, device, 'new'))).toMatchObject({ status: 'valid', holder: 'none' });
  });

  test('is refused from another session or device, when absent, and when there is no transcript to check', async () => {
    const tolerant = { ...binding, tolerate: ['inji-mdoc'] };
    expect(outcome(await check(presentMdoc(document, device, 'old'), { binding: tolerant }))).toBe(
      'invalid: holder-proof-invalid',
    );
    expect(outcome(await check(presentMdoc(document, newKey('ES256'), 'new'), { binding }))).toBe(
      'invalid: holder-proof-invalid',
    );
    expect(outcome(await check(document, { binding }))).toBe('invalid: holder-proof-missing');
    expect(outcome(await check(presentMdoc(document, device, 'new'), { binding: { nonce: 'new' } }))).toBe(
      'invalid: holder-proof-invalid',
    );
  });

  test('a MAC is no proof when the request offered no key for it', async () => {
    const response = presentMdoc(document, device, 'new');
    const deviceMac = [cbor(new Map([[1, 5]])), new Map(), null, Buffer.alloc(32)];
    response.documents[0].deviceSigned.deviceAuth = { deviceMac };
    expect(outcome(await check(response, { binding }))).toBe('invalid: holder-proof-invalid');
  });

  test("Inji's wrapped signature is no proof", async () => {
    const response = presentMdoc(document, device, 'new');
    const { deviceSignature } = response.documents[0].deviceSigned.deviceAuth;
    deviceSignature[3] = cbor(deviceSignature[3]);
    expect(outcome(await check(response, { binding }))).toBe('invalid: holder-proof-nonstandard');
    expect(await check(response, { binding: { ...binding, tolerate: ['inji-mdoc'] } })).toMatchObject({
      status: 'valid',
      holder: 'none',
    });
  });
});

describe('certificate paths', () => {
  const signedBy = async (parent, options = {}, anchor = root) =>
    outcome(
      await check(signMdoc(await certified('Leaf', { parent, ...options }), device), { trust: anchoredIn(anchor) }),
    );
  const authority = (parent, options = {}) =>
    certified(`Under ${parent.name}`, { parent, extensions: asAuthority(), ...options });

  test('lead through authorities to an anchor, which may be the signer itself', async () => {
    expect(await signedBy(await authority(await authority(root)))).toBe('valid');
    expect(outcome(await check(document, { trust: anchoredIn(signer) }))).toBe('valid');
  });

  test("a root with the anchor's name and another key is nobody", async () => {
    const impostor = await certified('Root', { extensions: asAuthority() });
    expect(await signedBy(impostor)).toBe('unknown-key: untrusted-issuer');
    expect(await signedBy(undefined)).toBe('unknown-key: untrusted-issuer');
  });

  test("a trusted signer's certificate on another key's document", async () => {
    expect(outcome(await check(signMdoc({ ...newKey('ES256'), chain: signer.chain }, device)))).toBe(
      'invalid: bad-signature',
    );
  });

  test('only authorities issue, and only as deep as they may', async () => {
    expect(await signedBy(signer)).toBe('invalid: bad-certificate');
    expect(await signedBy(signer, {}, signer)).toBe('invalid: bad-certificate');
    const shallow = await authority(root, { extensions: asAuthority(0) });
    expect(await signedBy(shallow)).toBe('valid');
    expect(await signedBy(await authority(shallow))).toBe('invalid: bad-certificate');
  });

  test('each certificate must be in date, also in a remembered path', async () => {
    expect(await signedBy(root, { until: '2029-01-01' })).toBe('invalid: bad-certificate');
    expect(await signedBy(root, { from: '2031-01-01' })).toBe('invalid: bad-certificate');
    expect(await signedBy(await authority(root, { until: '2029-01-01' }))).toBe('invalid: bad-certificate');
  });

  test('name constraints that cannot be read refuse the path', async () => {
    const constrained = await authority(root, { extensions: [...asAuthority(), criticalExtension('2.5.29.30')] });
    expect(await signedBy(constrained)).toBe('invalid: bad-certificate');
  });

  test("an authority covers any name but another trusted issuer's", async () => {
    const token = signSdJwt(signer, { header: { x5c: signer.chain.map((der) => der.toString('base64')) } });
    expect((await verify(token, { trust: anchoredIn(root) })).credentials[0].proven.issuer.id).toBe('x509:root');
    expect(await outcomeOf(token, { trust: [anchoredIn(root), town()] })).toBe('invalid: bad-signature');
    expect(await outcomeOf(token, { trust: { ...anchoredIn(root), id: 'https://other.example' } })).toBe(
      'unknown-key: untrusted-issuer',
    );
  });
});

test('a renewed root serves in the place of the one that has run out', async () => {
  const old = await certified('Root', { renews: root, extensions: asAuthority(), until: '2029-01-01' });
  const trusting = (...roots) => ({ trust: trustedIssuer({ id: 'x509:root', anchors: roots.map(({ pem }) => pem) }) });
  expect(outcome(await check(document, trusting(old)))).toBe('invalid: bad-certificate');
  expect(outcome(await check(document, trusting(old, root)))).toBe('valid');
});
