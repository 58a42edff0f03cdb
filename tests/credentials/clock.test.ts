import { describe, expect, test } from 'vitest';
import { signClaim169 } from '../support/issuers/cbor.ts';
import { newKey, now } from '../support/issuers/keys.ts';
import { signLinked, ticket } from '../support/issuers/linked-data.ts';
import { bindSdJwt, presentJwt, signJwtVc, signSdJwt } from '../support/issuers/tokens.ts';
import { key, outcome, outcomeOf, request, scan } from './support.ts';

const inSeconds = (ahead: number) => now.getTime() / 1000 + ahead;
const iso = (seconds: number) => new Date(seconds * 1000).toISOString();

test.each([
  ['an SD-JWT by nbf', (nbf) => outcomeOf(signSdJwt(key, { payload: { nbf } }))],
  ['an SD-JWT by iat alone', (iat) => outcomeOf(signSdJwt(key, { payload: { nbf: undefined, iat } }))],
  ['a JWT VC', (nbf) => outcomeOf(signJwtVc(key, { payload: { nbf } }))],
  ['JSON-LD', async (start) => outcomeOf(await signLinked({ ...ticket(), issuanceDate: iso(start) }, key))],
  ['a Claim 169 code', (nbf) => scan(signClaim169(key, { claims: [[5, nbf]] })).then(outcome)],
])('%s may start five minutes ahead, and no more', async (_, startingAt) => {
  expect(await startingAt(inSeconds(300))).toBe('valid');
  expect(await startingAt(inSeconds(301))).toBe('not-yet-valid: not-yet-valid');
});

test('an end has no grace', async () => {
  expect(await outcomeOf(signSdJwt(key, { payload: { exp: inSeconds(0) } }))).toBe('expired: expired');
});

const holder = newKey('ES256');

describe.each([
  ['a key-binding JWT', (dates) => bindSdJwt(signSdJwt(key, { holder }), holder, { ...request, ...dates })],
  ['a JWT presentation', (dates) => presentJwt([signJwtVc(key)], holder, { ...request, ...dates })],
])('%s', (_, dated) => {
  test.each([
    [{ exp: inSeconds(1), nbf: inSeconds(300) }, 'valid'],
    [{ exp: inSeconds(0) }, 'invalid: holder-proof-invalid'],
    [{ nbf: inSeconds(301) }, 'invalid: holder-proof-invalid'],
    [{ exp: 'soon' }, 'invalid: malformed'],
  ])('with %j is %s', async (dates, expected) => {
    expect(await outcomeOf(dated(dates), { binding: request })).toBe(expected);
  });
});
