import { createCipheriv, randomBytes } from 'node:crypto';
import { brotliCompressSync } from 'node:zlib';
import { generateQRData } from '@mosip/pixelpass';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { cbor, map, signClaim169, signCwt, tagged, toCode } from '../support/issuers/cbor.ts';
import { base64url, newKey, person } from '../support/issuers/keys.ts';
import { signLinked, ticket } from '../support/issuers/linked-data.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';
import { key, outcome, scan, town, verify, verifyAs } from './support.ts';

const cwt = signCwt(key);
const linked = await signLinked(ticket(), key);

describe('Claim 169', () => {
  test('is one credential in every dialect and packing', async () => {
    const codes = [
      toCode(cwt),
      toCode(cwt, brotliCompressSync),
      toCode(cwt.toString('hex')),
      toCode(cwt.subarray(2)),
      toCode(cwt, (bytes) => bytes),
    ];
    const found = await Promise.all(
      [...codes, `${codes[0]}\r\n`].map(async (code) => (await scan(code)).credentials[0]),
    );
    for (const credential of found)
      expect(credential).toMatchObject({
        status: 'valid',
        claims: person,
        proven: { identity: found[0].proven.identity },
      });
  });

  test.each(['ES256', 'ES256K', 'RS256', 'PS256'])('under %s', async (alg) => {
    const signer = newKey(alg);
    expect((await scan(signClaim169(signer), { trust: town({}, signer) })).status).toBe('valid');
  });

  test('has a type of its own only if its issuer signed one', async () => {
    const typesOf = async (claims) => (await scan(signClaim169(key, { claims }))).credentials[0].types;
    expect([await typesOf([]), await typesOf([['vct', 'Crew']])]).toEqual([['Claim169'], ['Claim169', 'Crew']]);
  });

  test('the algorithm must be protected, and nothing critical', async () => {
    for (const options of [{ header: map(), unprotected: map([1, -8]) }, { header: map([1, -8], [2, [99]]) }]) {
      expect(outcome(await scan(signClaim169(key, options)))).toBe('invalid: unsigned');
    }
  });

  test('encrypted: it needs the key, and a signature inside', async () => {
    const secret = randomBytes(16);
    function encrypted(plaintext) {
      const [header, iv] = [cbor(map([1, 1])), randomBytes(12)];
      const cipher = createCipheriv('aes-128-gcm', secret, iv).setAAD(cbor(['Encrypt0', header, Buffer.of()]));
      return toCode(
        cbor(
          tagged(16, [
            header,
            map([5, iv]),
            Buffer.concat([cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]),
          ]),
        ),
      );
    }
    const trust = town({ decryptionKeys: [base64url(randomBytes(32)), base64url(secret)] });
    expect(outcome(await scan(encrypted(cwt), { trust }))).toBe('valid');
    expect(outcome(await scan(encrypted(cwt)))).toBe('undecodable: encrypted');
    expect(outcome(await scan(encrypted(cbor(map([169, map([4, 'Eve'])]))), { trust }))).toBe('invalid: unsigned');
  });
});

test("PixelPass, as MOSIP's package writes it, and its ZIP form", async () => {
  const zip = zipSync({ 'certificate.json': Buffer.from(JSON.stringify(linked)) });
  const { identity } = (await verify(linked)).credentials[0].proven;
  for (const code of [generateQRData(JSON.stringify(linked)), zip])
    expect((await scan(code)).credentials[0].proven.identity).toBe(identity);
  expect((await scan(generateQRData(signSdJwt(key)))).status).toBe('valid');
});

test.each([
  ['INJI_OVP://https://wallet.example/authorize', 'online-link', 'link to a web service'],
  ['https://menu.example', 'not-a-credential', 'web link'],
  ['OPENID4VP://connect?name=OVPMOSIP', 'not-a-credential', "door's own code"],
  ['4006381333931', 'not-a-credential', 'other text'],
  ['', 'not-a-credential', 'other text'],
  [toCode('hello'), 'not-a-credential', 'plain text'],
  [toCode(cwt).slice(0, 90), 'malformed', 'damaged or incomplete'],
])('a code that is no credential gets a plain message: %s', async (code, reason, words) => {
  expect(await scan(code)).toMatchObject({
    status: 'undecodable',
    reasons: [{ code: reason, message: expect.stringContaining(words) }],
  });
});

test.each([
  ['with a byte-order mark', (text) => Buffer.from(`\uFEFF${text}\r\n`)],
  ['as UTF-16', (text) => Buffer.from(`\uFEFF${text}\r\n`, 'utf16le')],
  ['with space around it', (text) => Buffer.from(`\n  ${text}  \n\n`)],
])('a file saved %s is read', async (_, save) => {
  for (const text of [JSON.stringify(linked, null, 2), signSdJwt(key), toCode(cwt), cwt.toString('hex')]) {
    expect(outcome(await verifyAs({ kind: 'file', bytes: save(text) }))).toBe('valid');
  }
});
