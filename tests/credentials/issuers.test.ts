import { describe, expect, test } from 'vitest';
import { anyIssuer } from '../../src/credentials/trust-material.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { issuerId, newKey } from '../support/issuers/keys.ts';
import { signLinked, ticket } from '../support/issuers/linked-data.ts';
import { signJwtVc, signSdJwt } from '../support/issuers/tokens.ts';
import { key, outcome, outcomeOf, scan, town, verify } from './support.ts';

const other = newKey();
const shop = town({ id: 'did:web:shop.example', keys: [{ id: 'did:web:shop.example#key', jwk: other.jwk }] });

describe.each([
  ['ldp_vc', async (signer, options) => verify(await signLinked(ticket(), signer), options)],
  ['jwt_vc', (signer, options) => verify(signJwtVc(signer), options)],
  ['sd-jwt', (signer, options) => verify(signSdJwt(signer), options)],
  ['claim169', (signer, options) => scan(signClaim169(signer), options)],
])('%s', (format, check) => {
  test("is valid under its issuer's key", async () => {
    expect((await check(key, {})).credentials).toMatchObject([
      { format, status: 'valid', proven: { issuer: { id: issuerId, name: 'Town' } } },
    ]);
  });

  test("is not valid under another trusted issuer's key, and shows no claim", async () => {
    const findings = await check(other, { trust: [shop, town()] });
    expect(findings).toMatchObject({ status: 'invalid', credentials: [{ types: [] }] });
    expect(findings.credentials[0].proven).toBeUndefined();
    expect(findings.credentials[0].claims).toEqual({});
  });

  test('is unknown when its issuer is not trusted, even if its key is trusted for someone else', async () => {
    expect(outcome(await check(key, { trust: town({ id: 'did:web:shop.example' }) }))).toBe(
      'unknown-key: untrusted-issuer',
    );
  });

  test('is valid under an alias, and under a key given for any issuer', async () => {
    expect((await check(key, { trust: town({ id: 'https://town.example', aliases: [issuerId] }) })).status).toBe(
      'valid',
    );
    expect((await check(key, { trust: town({ id: anyIssuer }) })).credentials[0].proven.issuer.id).toBe(issuerId);
  });

  test('is refused when its issuer is trusted for other types only', async () => {
    expect(outcome(await check(key, { trust: town({ types: ['Permit'] }) }))).toBe('unknown-key: type-not-trusted');
    expect((await check(key, { trust: town({ types: ['Ticket', 'Claim169'] }) })).status).toBe('valid');
  });
});

test('a key that describes itself confers no trust', async () => {
  const verificationMethod = `${other.did}#0`;
  expect(await outcomeOf(await signLinked(ticket({ issuer: other.did }), other, { verificationMethod }))).toBe(
    'unknown-key: untrusted-issuer',
  );
  expect(await outcomeOf(await signLinked(ticket(), other, { verificationMethod }))).toBe('invalid: key-not-issuers');
});

test('an unsigned type does not meet a limit on types', async () => {
  const credential = await signLinked(ticket(), key);
  const edited = { ...credential, type: [...credential.type, 'Permit'] };
  expect(await outcomeOf(edited, { trust: town({ types: ['Permit'] }) })).toBe('unknown-key: type-not-trusted');
});

test('a new key of a trusted issuer asks for a refresh', async () => {
  const trust = town({ keys: [{ id: `${issuerId}#old`, jwk: key.jwk }] });
  expect(outcome(await scan(signClaim169(other, { unprotected: map([4, Buffer.from('new')]) }), { trust }))).toBe(
    'unknown-key: unknown-key',
  );
  expect(outcome(await scan(signClaim169(other, { unprotected: map([4, Buffer.from('old')]) }), { trust }))).toBe(
    'invalid: bad-signature',
  );
});

test('one unreadable key does not stop the others', async () => {
  const trust = town({
    keys: [{ jwk: { kty: 'EC', crv: 'P-256', x: 'AA', y: 'AA' } }, { jwk: key.jwk }],
    anchors: ['junk'],
  });
  expect(await outcomeOf(signSdJwt(key), { trust })).toBe('valid');
});
