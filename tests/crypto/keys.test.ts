import { generateKeyPairSync, sign } from 'node:crypto';
import { expect, test } from 'vitest';
import { keyFromDer, keyFromJwk, keyFromMultikey, toMultikey } from '../../src/crypto/public-key.ts';
import { verifySignature } from '../../src/crypto/signature.ts';
import { keysOfDocument } from '../../src/trust/key-document.ts';
import { readDocument, runIssuers } from '../../src/trust/run-material.ts';
import { issuerId, newKey } from '../support/issuers/keys.ts';

test.each(['EdDSA', 'ES256', 'ES384', 'ES256K'])('a %s key is the same as a multikey', (alg) => {
  const key = keyFromJwk(newKey(alg).jwk);
  expect(keyFromMultikey(toMultikey(key)).thumbprint).toBe(key.thumbprint);
});

test('secp256k1 works where node:crypto cannot read it, as in Electron', () => {
  const signer = newKey('ES256K');
  const key = keyFromDer(signer.publicKey.export({ format: 'der', type: 'spki' }));
  expect(key.material).toBeInstanceOf(Uint8Array);
  expect(verifySignature({ algorithm: 'ES256K', message: Buffer.from('hi'), signature: signer.sign('hi') }, key)).toBe(
    true,
  );
});

test('a point that is not on its curve is no key', () => {
  expect(() => keyFromJwk({ ...newKey('ES256').jwk, y: newKey('ES256').jwk.y })).toThrow('damaged');
});

test('a short RSA key is refused, and an algorithm needs its own kind of key', () => {
  expect(() =>
    keyFromJwk(generateKeyPairSync('rsa', { modulusLength: 1024 }).publicKey.export({ format: 'jwk' })),
  ).toThrow('2048');
  const rsa = newKey('RS256');
  expect(
    verifySignature({ algorithm: 'ES256', message: Buffer.from('hi'), signature: rsa.sign('hi') }, keyFromJwk(rsa.jwk)),
  ).toBe(false);
});

test('only the keys that a DID document asserts with are trusted', () => {
  const verificationMethod = ['sign', 'login', 'old'].map((name) => ({
    id: `#${name}`,
    publicKeyJwk: newKey().jwk,
    revoked: name === 'old' ? '2020' : undefined,
  }));
  const idsOf = (document) =>
    keysOfDocument(issuerId, { verificationMethod, ...document }).map(({ id }) => id.split('#')[1]);
  expect(idsOf({ assertionMethod: [`${issuerId}#sign`, '#old'], authentication: ['#login'] })).toEqual(['sign']);
  expect(idsOf({ assertionMethod: [issuerId] })).toEqual(['sign', 'login']);
  expect(idsOf({ authentication: ['#login'] })).toEqual([]);
});

test("a key document does not make itself its controller's against the controller's word", () => {
  const [controller, keyUrl] = ['https://id.example/controller', 'https://id.example/key'];
  const given = (id, document) => readDocument(id, Buffer.from(JSON.stringify({ id, ...document })));
  const keyDocument = given(keyUrl, { controller, publicKeyJwk: newKey().jwk });
  const keysWith = (assertionMethod) => runIssuers([], [keyDocument, given(controller, { assertionMethod })])[0].keys;
  expect([keysWith([keyUrl]).length, keysWith([]).length]).toEqual([1, 0]);
});

test.each([
  ['ES256', 'P-256', 'sha256'],
  ['ES512', 'P-521', 'sha512'],
])('an %s signature has one length', (algorithm, namedCurve, digest) => {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve });
  const message = Buffer.from('hi');
  const good = sign(digest, message, { key: privateKey, dsaEncoding: 'ieee-p1363' });
  const half = good.length / 2;
  const padded = Buffer.concat([Buffer.of(0), good.subarray(0, half), Buffer.of(0), good.subarray(half)]);
  const key = keyFromJwk(publicKey.export({ format: 'jwk' }));
  expect([good, padded].map((signature) => verifySignature({ algorithm, message, signature }, key))).toEqual([
    true,
    false,
  ]);
});

test("an SD-JWT issuer's metadata gives its keys", () => {
  const { jwk } = newKey();
  const metadata = Buffer.from(JSON.stringify({ issuer: 'https://id.example', jwks: { keys: [jwk] } }));
  const [issuer] = runIssuers([], [readDocument('https://id.example/.well-known/jwt-vc-issuer', metadata)]);
  expect(issuer).toMatchObject({ id: 'https://id.example', keys: [{ jwk }] });
});
