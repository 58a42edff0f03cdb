// What lenient decoders let through, so that one signed thing could have several spellings or readings.
import { expect, test } from 'vitest';
import { fromBase64Url, fromUtf8 } from '../../src/base/bytes.ts';
import { decodeCbor } from '../../src/base/cbor.ts';
import { parseDetachedJws, parseJwt } from '../../src/crypto/jws.ts';
import { parseForm } from '../../src/protocols/openid4vp/form.ts';
import { base64url, newKey, signJwt } from '../support/issuers/keys.ts';

test('base64url has no other characters, and UTF-8 no stray bytes', () => {
  expect(() => fromBase64Url('QU!JD')).toThrow('not valid base64url');
  expect(() => fromUtf8(Buffer.of(0x41, 0xff))).toThrow('not valid UTF-8');
});

test.each([
  ['a tag that cbor-x would make a regular expression of', 'd81b82665265674578706161', 'tag 27 is not allowed'],
  ['bytes after its end', '0101', 'bytes follow its end'],
])('CBOR may not have %s', (_, hex, cause) => expect(() => decodeCbor(Buffer.from(hex, 'hex'))).toThrow(cause));

test('a JWS has three parts', () => {
  expect(() => parseJwt(`${signJwt(newKey(), {})}.more`)).toThrow('three parts');
});

test.each([
  [{}, 'attached'],
  [{ b64: true }, ''],
  [{ alg: 'HS256' }, ''],
  [{ crit: ['b64', 'exp'] }, ''],
])('a detached JWS may not have %j %s', (changes, payload) => {
  const header = base64url(JSON.stringify({ alg: 'EdDSA', b64: false, crit: ['b64'], ...changes }));
  expect(() => parseDetachedJws(`${header}.${payload}.AAAA`, Buffer.of())).toThrow('not a detached signature');
});

test("a wallet's form has few fields", async () => {
  await expect(parseForm(Buffer.from(Array.from({ length: 21 }, (_, at) => `field${at}=1`).join('&')))).rejects.toThrow(
    'too many fields',
  );
});
