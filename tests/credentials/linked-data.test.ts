import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import * as multikey from '@digitalbazaar/ecdsa-multikey';
import * as sd from '@digitalbazaar/ecdsa-sd-2023-cryptosuite';
import * as vc from '@digitalbazaar/vc';
import { decode, encode } from 'cborg';
import { describe, expect, test } from 'vitest';
import { issuerId, newKey, person, validity } from '../support/issuers/keys.ts';
import {
  ed25519,
  jws2020,
  loaderOf,
  signLinked,
  ticket,
  ticket2,
  townContext,
  v1,
} from '../support/issuers/linked-data.ts';
import { key, outcome, outcomeOf, town, verify } from './support.ts';

const cred = 'https://www.w3.org/2018/credentials#';
const signed = await signLinked(ticket(), key);
const withSubject = (credential, changes) => ({
  ...credential,
  credentialSubject: { ...credential.credentialSubject, ...changes },
});
const first = async (token, options = {}) => (await verify(token, options)).credentials[0];

describe('suites', () => {
  const plain = ticket({ '@context': [v1, townContext.url] });
  test.each([
    ['EdDSA', plain, { type: 'Ed25519Signature2018' }],
    ['RS256', plain, { type: 'RsaSignature2018' }],
    ['PS256', plain, { type: 'RsaSignature2018' }],
    ['ES256K', plain, { type: 'EcdsaSecp256k1Signature2019' }],
    ['ES256K', plain, { type: 'EcdsaKoblitzSignature2016' }],
    ['ES256', plain, { type: 'EcdsaSecp256r1Signature2019' }],
    ['ES384', ticket({ '@context': [v1, townContext.url, jws2020] }), { type: 'JsonWebSignature2020' }],
    ['EdDSA', ticket2(), { cryptosuite: 'eddsa-rdfc-2022' }],
    ['EdDSA', ticket2(), { cryptosuite: 'eddsa-jcs-2022' }],
    ['ES256', ticket2(), { cryptosuite: 'ecdsa-rdfc-2019' }],
    ['ES384', ticket2(), { cryptosuite: 'ecdsa-rdfc-2019' }],
    ['ES384', ticket2(), { cryptosuite: 'ecdsa-jcs-2019' }],
  ])('%s %#', async (alg, document, proof) => {
    const signer = newKey(alg);
    const credential = await signLinked(document, signer, proof);
    const trust = town({}, signer);
    expect(await first(credential, { trust })).toMatchObject({ status: 'valid', claims: person });
    expect(await outcomeOf(withSubject(credential, { fullName: 'Eve' }), { trust })).toBe('invalid: bad-signature');
  });

  test('a suite takes only its own algorithms', async () => {
    const [rsa, p256] = [newKey('RS256'), newKey('ES256')];
    const trust = town({ keys: [{ jwk: rsa.jwk }, { jwk: key.jwk }, { jwk: p256.jwk }] });
    expect(await outcomeOf(await signLinked(plain, key, { type: 'RsaSignature2018' }), { trust })).toBe(
      'invalid: bad-signature',
    );
    expect(await outcomeOf(await signLinked(ticket2(), p256, { cryptosuite: 'eddsa-rdfc-2022' }), { trust })).toBe(
      'invalid: bad-signature',
    );
  });

  test('an unknown suite, and no proof at all, are named', async () => {
    expect(await outcomeOf({ ...signed, proof: { ...signed.proof, type: 'BbsBlsSignature2020' } })).toBe(
      'invalid: unsupported',
    );
    expect(await outcomeOf(ticket())).toBe('invalid: unsigned');
  });

  test('one trusted proof in a set is enough', async () => {
    const stranger = await signLinked(ticket(), newKey());
    expect(await outcomeOf({ ...signed, proof: [stranger.proof, signed.proof] })).toBe('valid');
    expect(await outcomeOf({ ...signed, proof: [stranger.proof, stranger.proof] })).toBe('invalid: bad-signature');
  });

  test("a proof's purpose and expiry count", async () => {
    expect(await outcomeOf(await signLinked(ticket(), key, { proofPurpose: 'authentication' }))).toBe(
      'invalid: bad-signature',
    );
    expect(await outcomeOf(await signLinked(ticket(), key, { expires: '2029-01-01T00:00:00Z' }))).toBe(
      'expired: expired',
    );
  });

  test("a proof's expiry counts under its other name", async () => {
    const pinned = {
      url: 'https://town.example/old.json',
      document: {
        '@context': {
          expiration: {
            '@id': 'https://w3id.org/security#expiration',
            '@type': 'http://www.w3.org/2001/XMLSchema#dateTime',
          },
        },
      },
    };
    const {
      proof: { expires, ...proof },
      ...credential
    } = await signLinked(ticket2(), key, { cryptosuite: 'eddsa-rdfc-2022', expires: '2029-01-01T00:00:00Z' });
    const renamed = {
      ...credential,
      '@context': [...credential['@context'], pinned.url],
      proof: { ...proof, expiration: expires },
    };
    expect(await outcomeOf(renamed, { trust: town({ contexts: [townContext, pinned] }) })).toBe('expired: expired');
  });

  test.each([Infinity, '\ud800'])('%j, which JCS cannot write, is refused', async (seat) => {
    const credential = await signLinked(ticket2(), key, { cryptosuite: 'eddsa-jcs-2022' });
    expect(await outcomeOf(withSubject(credential, { seat }))).toBe('invalid: malformed');
  });

  test('ecdsa-sd-2023: each disclosure verifies, and all are one credential', async () => {
    const pair = await multikey.generate({ curve: 'P-256', id: `${issuerId}#key`, controller: issuerId });
    const documentLoader = loaderOf([townContext]);
    const cryptosuite = sd.createSignCryptosuite({ mandatoryPointers: ['/issuer', '/validUntil'] });
    const suite = new DataIntegrityProof({ signer: pair.signer(), cryptosuite });
    const verifiableCredential = await vc.issue({ credential: ticket2(), suite, documentLoader });
    const derive = (claim) => {
      const disclose = sd.createDiscloseCryptosuite({ selectivePointers: [`/credentialSubject/${claim}`] });
      return vc.derive({
        verifiableCredential,
        suite: new DataIntegrityProof({ cryptosuite: disclose }),
        documentLoader,
      });
    };
    const trust = town({}, { jwk: await multikey.toJwk({ keyPair: pair }) });
    const [name, birth] = [await derive('fullName'), await derive('dateOfBirth')];
    const found = [await first(name, { trust }), await first(birth, { trust })];
    expect(found.map(({ claims }) => claims)).toEqual([
      { fullName: person.fullName },
      { dateOfBirth: person.dateOfBirth },
    ]);
    expect(found[0].proven.identity).toBe(found[1].proven.identity);
    for (const changed of [
      withSubject(name, { fullName: 'Eve' }),
      withSubject(name, { seat: 'A1' }),
      { ...name, validUntil: undefined },
    ]) {
      expect((await verify(changed, { trust })).status).toBe('invalid');
    }
    expect(await outcomeOf(verifiableCredential, { trust })).toBe('invalid: unsupported');

    const bytes = Buffer.from(name.proof.proofValue.slice(1), 'base64url');
    const parts = decode(bytes.subarray(3), { useMaps: true });
    parts[3].set(1, parts[3].get(0));
    const proofValue = `u${Buffer.concat([bytes.subarray(0, 3), encode(parts)]).toString('base64url')}`;
    const { reasons } = await verify({ ...name, proof: { ...name.proof, proofValue } }, { trust });
    expect(reasons[0].message).toContain('one label');
  });
});

describe('what a good signature does not cover', () => {
  test('members and types that no context defines are neither claims nor types', async () => {
    const edited = { ...withSubject(signed, { over18: true }), type: [...signed.type, 'StaffPass'] };
    const found = await first(edited);
    expect(found).toMatchObject({ status: 'valid', types: ['VerifiableCredential', 'Ticket'] });
    expect(found.claims).toEqual(person);
    expect(found.unsigned.sort()).toEqual(['credentialSubject.over18', 'type:StaffPass']);
    expect(JSON.stringify(found.proven.document)).not.toMatch(/over18|StaffPass/);
  });

  test('null and an empty list are absent', async () => {
    expect((await first(withSubject(signed, { seat: null, number: [], city: { '@value': null } }))).claims).toEqual(
      person,
    );
  });

  test('no rewriting makes it another credential', async () => {
    const { identity } = (await first(signed)).proven;
    const rewritten = {
      ...withSubject(signed, { fullName: [[person.fullName], person.fullName], x: 1 }),
      type: signed.type.toReversed(),
    };
    expect((await first(rewritten)).proven.identity).toBe(identity);
  });

  test('a value in another spelling is the same value to a rule', async () => {
    const xsd = 'http://www.w3.org/2001/XMLSchema#';
    const credential = await signLinked(ticket({ credentialSubject: { banned: true, number: 7, seat: 'A1' } }), key);
    const respelt = withSubject(credential, {
      banned: { '@value': 'true', '@type': `${xsd}boolean` },
      number: { '@value': '7', '@type': `${xsd}integer` },
      seat: { '@value': 'A1' },
    });
    expect((await first(respelt)).claims).toEqual({ banned: true, number: 7, seat: 'A1' });
  });

  test('a tiny number does not pass for the zero that was signed', async () => {
    const credential = await signLinked(ticket({ credentialSubject: { number: 0 } }), key);
    expect(await outcomeOf(withSubject(credential, { number: 1e-7 }))).toBe('invalid: bad-signature');
  });

  test.each([
    ['a term', { seat: 'https://town.example/terms#fullName' }],
    ['a vocabulary', { '@vocab': 'https://town.example/terms#full' }],
    ['a prefix', { sec: 'https://town.example/terms#' }],
    ['a type with a context', { Staff: { '@id': 'Ticket', '@context': {} } }],
    ['null', null],
  ])('an inline context that defines %s is refused', async (_, inline) => {
    expect(await outcomeOf({ ...signed, '@context': [...signed['@context'], inline] })).toBe(
      'invalid: unsafe-structure',
    );
  });

  test("Sunbird's alias cannot turn a ticket into another type", async () => {
    const context = [...signed['@context'], { VipTicket: { '@id': 'Ticket' } }];
    expect(await first({ ...signed, '@context': context, type: ['VerifiableCredential', 'VipTicket'] })).toMatchObject({
      status: 'valid',
      types: ['VerifiableCredential', 'Ticket'],
      unsigned: ['type:VipTicket'],
    });
  });

  test('a context inside the subject is refused', async () => {
    const subject = {
      '@context': { seat: 'https://town.example/terms#fullName' },
      seat: person.fullName,
      dateOfBirth: person.dateOfBirth,
    };
    expect(await outcomeOf({ ...signed, credentialSubject: subject })).toBe('invalid: unsafe-structure');
  });

  test('the claims of a subject with a relative id are not signed', async () => {
    const credential = await signLinked(ticket({ credentialSubject: { id: '12345', ...person } }), key);
    expect(await first(withSubject(credential, { fullName: 'Eve' }))).toMatchObject({
      claims: {},
      unsigned: ['credentialSubject'],
    });
  });

  test('a credential with a relative id has no signed issuer', async () => {
    expect((await verify(await signLinked(ticket({ id: '12345' }), key))).status).toBe('invalid');
  });

  test('claims that share an IRI are reported', async () => {
    const shared = {
      url: townContext.url,
      document: { '@context': { seat: 'https://schema.org/Text', row: 'https://schema.org/Text' } },
    };
    const credential = await signLinked(ticket({ credentialSubject: { seat: '1', row: '9' } }), key, {
      contexts: [shared],
    });
    const exchanged = await first(withSubject(credential, { seat: '9', row: '1' }), {
      trust: town({ contexts: [shared] }),
    });
    expect(exchanged.proven.interchangeable).toEqual([['seat', 'row']]);
  });

  test("a text's direction is signed, as Digital Bazaar signs it", async () => {
    const city = { '@value': 'أور', '@language': 'ar', '@direction': 'rtl' };
    const credential = await signLinked(ticket({ credentialSubject: { city } }), key);
    expect((await first(credential)).claims).toEqual({ city: 'أور' });
    expect(await outcomeOf(withSubject(credential, { city: { ...city, '@direction': 'ltr' } }))).toBe(
      'invalid: bad-signature',
    );
  });

  test('of several subjects, none gives its claims to the visitor', async () => {
    const credential = await signLinked(ticket({ credentialSubject: [person, { fullName: 'Guardian' }] }), key);
    expect((await first(credential)).claims.fullName).toBeUndefined();
  });
});

describe('an expiry cannot be hidden', async () => {
  const id = 'urn:uuid:1';
  const { expirationDate, ...open } = await signLinked(ticket({ id, credentialSubject: { id, ...person } }), key);
  const typed = { '@value': expirationDate, '@type': 'http://www.w3.org/2001/XMLSchema#dateTime' };
  const moved = { id, type: 'VerifiableCredential', expirationDate };
  const at = '2095-01-01';

  test('as issued, it has expired', async () => {
    expect(await outcomeOf({ ...open, expirationDate }, { at })).toBe('expired: expired');
  });

  test.each([
    ['under its full IRI', { [`${cred}expirationDate`]: typed }],
    ['under a prefix', { 'cred:expirationDate': typed }],
    ['in @nest', { '@nest': { expirationDate } }],
    ['in @included', { '@included': [moved] }],
    ['in a subject with the same id', { credentialSubject: { ...person, ...moved } }],
    ['below a relative id', { seat: { id: 'x', seat: moved } }],
  ])('%s', async (_, changes) => {
    expect(await outcomeOf({ ...open, ...changes }, { at })).toBe('invalid: unsafe-structure');
  });

  test('under another name from a pinned context', async () => {
    const alias = { url: 'https://town.example/old.json', document: { '@context': { ends: `${cred}expirationDate` } } };
    const edited = { ...open, '@context': [...open['@context'], alias.url], ends: typed };
    expect(await outcomeOf(edited, { at, trust: town({ contexts: [townContext, alias] }) })).toBe(
      'invalid: unsafe-structure',
    );
  });

  test('in a language tag that swallows the next statement', async () => {
    const credential = await signLinked(
      ticket({ credentialSubject: { id: 'urn:a', city: { '@value': 'Ur', '@language': 'en' }, seat: 'x' } }),
      key,
    );
    const language = 'en .\n<urn:a> <https://town.example/terms#seat> "x"';
    const edited = {
      ...credential,
      credentialSubject: { id: 'urn:a', city: { '@value': 'Ur', '@language': language } },
    };
    expect(await outcomeOf(edited)).toBe('invalid: unsafe-structure');
  });

  test('as a value that is no date', async () => {
    expect(await outcomeOf(await signLinked(ticket({ expirationDate: 'next year' }), key))).toBe('invalid: malformed');
  });
});

describe('contexts', () => {
  const edited = { url: townContext.url, document: { '@context': { '@vocab': 'https://town.example/new#' } } };

  test('any pinned version may be the right one', async () => {
    expect(await outcomeOf(signed, { trust: town({ contexts: [edited] }) })).toBe('invalid: bad-signature');
    expect(await outcomeOf(signed, { trust: town({ contexts: [townContext, edited] }) })).toBe('valid');
    expect(await outcomeOf(signed, { trust: town({ contexts: [edited, townContext] }) })).toBe('valid');
  });

  test("another issuer's context is not this issuer's", async () => {
    const findings = await verify(signed, {
      trust: [town({ contexts: [] }), town({ id: 'did:web:other.example' }, newKey())],
    });
    expect(outcome(findings)).toBe('invalid: unknown-context');
    expect(findings.reasons[0].message).toContain(townContext.url);
  });

  test("a pinned copy cannot replace a standard's context", async () => {
    const contexts = [
      townContext,
      { url: v1, document: { '@context': {} } },
      { url: ed25519, document: { '@context': {} } },
    ];
    expect(await first(signed, { trust: town({ contexts }) })).toMatchObject({
      status: 'valid',
      checks: { dates: 'pass' },
    });
  });

  test('the data model comes first', async () => {
    expect(await outcomeOf({ ...signed, '@context': signed['@context'].toReversed() })).toBe('invalid: malformed');
  });

  test('JCS covers the contexts themselves', async () => {
    const credential = await signLinked(ticket2({ validUntil: validity.until }), key, {
      cryptosuite: 'eddsa-jcs-2022',
    });
    expect(await outcomeOf({ ...credential, '@context': credential['@context'].slice(0, 1) })).toBe(
      'invalid: bad-signature',
    );
  });
});
