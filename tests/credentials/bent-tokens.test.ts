// Forms that real software sends, and the checks that must hold for them all the same.
import { describe, expect, test } from 'vitest';
import { rootOf } from '../../src/protocols/openid4vp/candidate.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { issuerId, newKey, person } from '../support/issuers/keys.ts';
import { presentLinked, signLinked, ticket } from '../support/issuers/linked-data.ts';
import { bindSdJwt, bitstringEntry, disclosure, presentJwt, signJwtVc, signSdJwt } from '../support/issuers/tokens.ts';
import { key, outcomeOf, request, scan, verify } from './support.ts';

const holder = newKey('ES256');
const binding = request;
const proven = { status: 'valid', holder: 'subject', credentials: [{ claims: person }] };

test.each([
  ['typed JWT', { header: { typ: 'JWT' } }],
  ['whose hash is named in capitals', { payload: { _sd_alg: 'SHA-256' } }],
  ['whose cnf is a bare JWK', { payload: { cnf: { ...holder.jwk, kid: 'one' } } }],
])('an SD-JWT %s is read, and still needs its holder', async (_, options) => {
  const token = signSdJwt(key, { holder, ...options });
  expect(await verify(bindSdJwt(token, holder, request), { binding })).toMatchObject(proven);
  expect(await outcomeOf(token, { binding })).toBe('invalid: holder-proof-missing');
  expect(await outcomeOf(bindSdJwt(token, newKey('ES256'), request), { binding })).toBe(
    'invalid: holder-proof-invalid',
  );
});

describe('a W3C credential in the vc claim of an SD-JWT', () => {
  const birth = disclosure('dateOfBirth', person.dateOfBirth);
  const credentialSubject = { fullName: person.fullName, _sd: [birth.digest] };
  const signed = (changes = {}, more = [], payload = {}) =>
    signSdJwt(key, {
      holder,
      hidden: {},
      header: { typ: 'JWT' },
      more: [birth, ...more],
      payload: { vct: undefined, vc: { ...ticket(), credentialSubject, ...changes }, ...payload },
    });

  test('gives its types and its subject’s claims', async () => {
    const found = await verify(bindSdJwt(signed(), holder, request), { binding });
    expect(found).toMatchObject(proven);
    expect(found.credentials[0].types).toEqual(ticket().type);
    expect(rootOf({ format: 'sd-jwt', document: found.credentials[0].proven.document }).credentialSubject).toEqual(
      person,
    );
  });

  test('is held to its own dates, issuer and status', async () => {
    expect(await outcomeOf(signed({ expirationDate: '2029-01-01T00:00:00Z' }))).toBe('expired: expired');
    expect(await outcomeOf(signed({ issuer: `${issuerId}.other` }))).toBe('invalid: malformed');
    const { credentials } = await verify(signed({ credentialStatus: bitstringEntry(3) }));
    expect(credentials[0].checks.revocation).toBe('unknown');
  });

  test.each([
    ['credentialStatus', bitstringEntry(3)],
    ['expirationDate', '2080-01-01T00:00:00Z'],
  ])('may not leave %s to its holder', async (name, value) => {
    const optional = disclosure(name, value);
    const token = signed({ [name]: undefined, _sd: [optional.digest] }, [optional], { exp: undefined });
    expect(await outcomeOf(token)).toBe('invalid: malformed');
  });

  test('a copy of a JWT VC does not escape the holder’s proof by gaining a tilde', async () => {
    const token = `${signJwtVc(key, { header: { typ: 'JWT' } })}~`;
    expect(await outcomeOf(token, { binding })).toBe('invalid: holder-proof-missing');
    expect(await outcomeOf(`${token}${birth.text}~`)).toBe('undecodable: malformed');
  });
});

describe('a secp256k1 signature labelled ES256', () => {
  const mislabelled = () => ({ ...newKey('ES256K'), alg: 'ES256' });
  const wallet = mislabelled();
  const token = signSdJwt(key, { holder: wallet });

  test('proves a holder', async () => {
    const vc = signJwtVc(key, { payload: { cnf: { jwk: wallet.jwk } } });
    expect(await verify(bindSdJwt(token, wallet, request), { binding })).toMatchObject(proven);
    expect(await verify(presentJwt([vc], wallet, request), { binding })).toMatchObject(proven);
  });

  test.each(['JsonWebSignature2020', 'EcdsaSecp256k1Signature2019'])('proves a holder by %s', async (type) => {
    const credential = await signLinked(ticket({ credentialSubject: { id: wallet.did, ...person } }), key);
    const presentation = await presentLinked([credential], wallet, { ...request, type });
    expect(await verify(presentation, { binding })).toMatchObject(proven);
  });

  test('by the right key only', async () => {
    expect(await outcomeOf(bindSdJwt(token, mislabelled(), request), { binding })).toBe(
      'invalid: holder-proof-invalid',
    );
  });
});

describe('the JSON serialisation', () => {
  const compact = bindSdJwt(signSdJwt(key, { holder }), holder, request);
  const [jwt, ...rest] = compact.split('~');
  const [header, payload, signature] = jwt.split('.');
  const members = { disclosures: rest.slice(0, -1), kb_jwt: rest.at(-1) };
  const flattened = { protected: header, payload, signature, header: members };

  test.each([
    ['flattened', flattened],
    ['general', { payload, signatures: [{ protected: header, signature, header: members }] }],
    ['of earlier drafts', { protected: header, payload, signature, ...members }],
  ])('%s is the same credential as the compact one', async (_, json) => {
    const found = await verify(JSON.stringify(json), { binding });
    expect(found).toMatchObject(proven);
    expect(found).toEqual(await verify(compact, { binding }));
  });

  test('is checked as strictly', async () => {
    const fewer = { ...flattened, header: { ...members, disclosures: members.disclosures.slice(1) } };
    expect(await outcomeOf(fewer, { binding })).toBe('invalid: holder-proof-invalid');
    expect(await outcomeOf({ ...flattened, protected: undefined })).toBe('undecodable: malformed');
  });

  test('serves a JWT VC too', async () => {
    const [header, payload, signature] = signJwtVc(key).split('.');
    expect(await outcomeOf({ protected: header, payload, signature })).toBe('valid');
  });
});

test('a COSE algorithm that is not supported is named', async () => {
  const { reasons } = await scan(signClaim169(key, { header: map([1, -48]) }));
  expect(reasons).toEqual([{ code: 'unsupported', message: expect.stringContaining('COSE algorithm -48') }]);
});
