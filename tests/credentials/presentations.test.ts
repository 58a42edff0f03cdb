import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import { cryptosuite } from '@digitalbazaar/eddsa-rdfc-2022-cryptosuite';
import * as vc from '@digitalbazaar/vc';
import { base58 } from '@scure/base';
import { describe, expect, test } from 'vitest';
import { newKey, person, signJwt } from '../support/issuers/keys.ts';
import {
  jws2020,
  loaderOf,
  presentLinked,
  signLinked,
  ticket,
  ticket2,
  townContext,
  v1,
  v2,
} from '../support/issuers/linked-data.ts';
import { bindSdJwt, presentJwt, signJwtVc, signSdJwt } from '../support/issuers/tokens.ts';
import { key, outcomeOf, request, verify } from './support.ts';

const [holder, stranger] = [newKey(), newKey()];
const binding = request;
// Spelt as issuers spell it: members in another order, and padded.
const subjectId = `did:jwk:${Buffer.from(JSON.stringify({ use: 'sig', ...holder.jwk }))
  .toString('base64')
  .replaceAll('+', '-')
  .replaceAll('/', '_')}`;
const document = ticket({ credentialSubject: { id: subjectId, ...person } });
const linked = await signLinked(document, key);
const expired = { ...document, expirationDate: '2029-01-01T00:00:00Z' };

describe.each([
  ['JSON-LD', presentLinked, (body, signer = key) => signLinked(body, signer), { expires: '2029-01-01T00:00:00Z' }],
  ['JWT', presentJwt, (body, signer = key) => signJwtVc(signer, { vc: body }), { exp: 1e9 }],
])('a %s presentation', async (_, present, issue, outdated) => {
  const credential = await issue(document);
  const check = async (credentials, signer = holder, changes = {}) =>
    outcomeOf(await present(credentials, signer, { ...request, ...changes }), { binding });

  test('tells the subject from another key, and proves nothing without a request', async () => {
    const holderOf = async (signer, options) =>
      (await verify(await present([credential], signer, request), options)).holder;
    expect([
      await holderOf(holder, { binding }),
      await holderOf(stranger, { binding }),
      await holderOf(holder, {}),
    ]).toEqual(['subject', 'other-key', 'none']);
  });

  test('must answer this request', async () => {
    expect(await check([credential], holder, { nonce: 'old' })).toBe('invalid: wrong-nonce');
    expect(await check([credential], holder, { audience: 'https://elsewhere.example' })).toBe(
      'invalid: wrong-audience',
    );
    expect(await check([credential], holder, outdated)).toBe('invalid: holder-proof-invalid');
  });

  test('must be signed by the key that it names', async () => {
    expect(await check([credential], { ...stranger, did: holder.did })).toBe('invalid: holder-proof-invalid');
    expect(await check([credential], { ...holder, did: 'did:web:holder.example' })).toBe(
      'invalid: holder-proof-invalid',
    );
  });

  test('is as bad as its worst credential', async () => {
    expect(await check([credential, await issue(expired)])).toBe('expired: expired');
    expect(await check([credential, await issue(document, stranger)])).toBe('invalid: bad-signature');
    expect(await check([])).toBe('undecodable: not-a-credential');
  });

  test("is as weak as its weakest: somebody else's credential does not borrow the proof", async () => {
    const theirs = await issue(ticket({ credentialSubject: { id: stranger.did } }));
    const findings = await verify(await present([credential, theirs], holder, request), { binding });
    expect([findings.holder, ...findings.credentials.map((found) => found.holder)]).toEqual([
      'other-key',
      'subject',
      'other-key',
    ]);
  });

  test('a credential alone answers no request, unless that is tolerated', async () => {
    expect(await outcomeOf(credential, { binding })).toBe('invalid: holder-proof-missing');
    expect(await verify(credential, { binding: { ...binding, tolerate: ['missing'] } })).toMatchObject({
      status: 'valid',
      holder: 'none',
    });
  });
});

test('a JSON-LD proof covers each credential and is for authentication', async () => {
  const presentation = await presentLinked([linked], holder, request);
  for (const added of [await signLinked({ ...document, id: 'urn:2' }, key), signJwtVc(key, { vc: document })]) {
    expect(await outcomeOf({ ...presentation, verifiableCredential: [linked, added] }, { binding })).toBe(
      'invalid: holder-proof-invalid',
    );
  }
  const asserted = await presentLinked([linked], holder, { ...request, proofPurpose: 'assertionMethod' });
  expect(await outcomeOf(asserted, { binding })).toBe('invalid: holder-proof-invalid');
  expect(await outcomeOf({ ...presentation, proof: undefined }, { binding })).toBe('invalid: holder-proof-missing');
});

test('a 2.0 presentation by Digital Bazaar proves its subject', async () => {
  const signer = { id: `${holder.did}#0`, algorithm: 'Ed25519', sign: async ({ data }) => holder.sign(data) };
  const credential = await signLinked(ticket2({ credentialSubject: document.credentialSubject }), key, {
    cryptosuite: 'eddsa-rdfc-2022',
  });
  const presentation = await vc.signPresentation({
    presentation: { '@context': [v2], type: ['VerifiablePresentation'], verifiableCredential: [credential] },
    suite: new DataIntegrityProof({ signer, cryptosuite }),
    challenge: request.nonce,
    domain: request.audience,
    documentLoader: loaderOf([townContext]),
  });
  expect(await verify(presentation, { binding })).toMatchObject({ status: 'valid', holder: 'subject' });
});

test('a presentation may carry its submission', async () => {
  const body = {
    '@context': [v1, 'https://identity.foundation/presentation-exchange/submission/v1', jws2020],
    type: ['VerifiablePresentation', 'PresentationSubmission'],
    presentation_submission: { id: '1', descriptor_map: [] },
    verifiableCredential: [linked],
  };
  const proof = { type: 'JsonWebSignature2020', proofPurpose: 'authentication', verificationMethod: `${holder.did}#0` };
  const presentation = await signLinked(body, holder, { ...proof, challenge: request.nonce, domain: request.audience });
  expect(await verify(presentation, { binding })).toMatchObject({ status: 'valid', holder: 'subject' });
});

test("a copy of a key-bound SD-JWT gains nothing from a stranger's presentation", async () => {
  const copy = signSdJwt(key, { holder });
  expect(await outcomeOf(presentJwt([copy], stranger, request), { binding })).toBe('invalid: holder-proof-missing');
  expect(await verify(presentJwt([copy], holder, request), { binding })).toMatchObject({
    status: 'valid',
    holder: 'subject',
  });
});

test("EBSI's did:key is read, and one of an unknown kind does not spoil a share that needs no proof", async () => {
  const didOf = (...prefix) =>
    `did:key:z${base58.encode(Buffer.concat([Buffer.from(prefix), Buffer.from(JSON.stringify(holder.jwk))]))}`;
  const presented = (did) => presentJwt([signJwtVc(key, { vc: document })], { ...holder, did }, request);
  expect(await verify(presented(didOf(0xd1, 0xd6, 3)), { binding })).toMatchObject({
    status: 'valid',
    holder: 'subject',
  });
  expect(await verify(presented(didOf(0xeb, 1)))).toMatchObject({ status: 'valid', holder: 'none' });
  expect(await outcomeOf(presented(didOf(0xeb, 1)), { binding })).toBe('invalid: holder-proof-invalid');
});

test("a key in a JWT's header does not speak for the DID that it names", async () => {
  const credential = signJwtVc(key, { vc: ticket({ credentialSubject: { id: 'did:web:victim.example' } }) });
  const token = presentJwt(
    [credential],
    { ...stranger, did: 'did:web:victim.example' },
    { ...request, header: { jwk: stranger.jwk } },
  );
  expect(await verify(token, { binding })).toMatchObject({ status: 'valid', holder: 'other-key' });
});

test("old Inji's proof is no proof", async () => {
  const record = JSON.stringify({ verifiableCredential: { credential: linked } });
  const proof = {
    type: 'Ed25519Signature2020',
    challenge: request.nonce,
    domain: 'OpenID4VP',
    jws: signJwt(holder, {}),
  };
  const legacy = { verifiableCredential: [record], proof };
  const tolerant = { ...binding, tolerate: ['inji-legacy'] };
  expect(await outcomeOf(legacy, { binding })).toBe('invalid: holder-proof-nonstandard');
  expect(await verify(legacy, { binding: tolerant })).toMatchObject({
    status: 'valid',
    holder: 'none',
    reasons: [{ code: 'holder-proof-nonstandard' }],
  });
  expect(await outcomeOf(legacy, { binding: { ...tolerant, nonce: 'new' } })).toBe('invalid: wrong-nonce');
});

test("somebody else's presentation cannot be passed off inside one's own", async () => {
  const stolen = presentJwt([signJwtVc(key, { vc: document })], holder, { ...request, nonce: 'old' });
  expect(await outcomeOf(presentJwt([stolen], stranger, request), { binding })).toBe('undecodable: not-a-credential');
});

test('wrapping has an end', async () => {
  const wrapped = Array.from({ length: 11 }).reduce((credential) => ({ credential }), linked);
  expect(await outcomeOf(wrapped)).toBe('undecodable: over-limit');
});

test("a holder's key that cannot be read proves nobody", async () => {
  const credential = signSdJwt(key, { payload: { cnf: { kid: 'did:web:holder.example#1' } } });
  expect(await outcomeOf(bindSdJwt(credential, stranger, request), { binding })).toBe('invalid: unsupported');
});

test("an issuer's token of another kind is no credential", async () => {
  expect(await outcomeOf(signJwt(key, { iss: document.issuer, sub: 'noor' }))).toBe('undecodable: not-a-credential');
});
