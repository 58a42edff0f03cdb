import { base58 } from '@scure/base';
import canonicalize from 'canonicalize';
import jsonld from 'jsonld';
import { bundledContexts } from '../../../src/credentials/formats/ldp/bundled.ts';
import { base64url, digest, issuerId, person, validity } from './keys.ts';

export const v1 = 'https://www.w3.org/2018/credentials/v1';
export const v2 = 'https://www.w3.org/ns/credentials/v2';
export const ed25519 = 'https://w3id.org/security/suites/ed25519-2020/v1';
export const jws2020 = 'https://w3id.org/security/suites/jws-2020/v1';

const town = 'https://town.example/terms#';
const terms = ['Ticket', 'VipTicket', 'fullName', 'dateOfBirth', 'seat', 'number', 'banned', 'address', 'city', 'face'];
export const townContext = {
  url: 'https://town.example/context.json',
  document: { '@context': Object.fromEntries(terms.map((term) => [term, town + term])) },
};

export const loaderOf = (contexts) => async (url) => ({
  documentUrl: url,
  contextUrl: null,
  document: structuredClone(bundledContexts.get(url) ?? contexts.find((context) => context.url === url).document),
});

/** The canonical N-Quads by `jsonld`, which drops what no context defines, as MOSIP's signer does. */
export const canonize = (document, contexts = [townContext], digestName = 'sha256') =>
  jsonld.canonize(document, {
    documentLoader: loaderOf(contexts),
    safe: false,
    base: null,
    rdfDirection: 'i18n-datatype',
    canonizeOptions: { algorithm: 'RDFC-1.0', messageDigestAlgorithm: digestName, maxWorkFactor: 3 },
  });

export const ticket = (changes = {}) => ({
  '@context': [v1, townContext.url, ed25519],
  type: ['VerifiableCredential', 'Ticket'],
  issuer: issuerId,
  issuanceDate: validity.from,
  expirationDate: validity.until,
  credentialSubject: { ...person },
  ...changes,
});

export const ticket2 = (changes = {}) => {
  const { issuanceDate: validFrom, expirationDate: validUntil, ...rest } = ticket();
  return { ...rest, '@context': [v2, townContext.url], validFrom, validUntil, ...changes };
};

export async function signLinked(document, key, { contexts = [townContext], ...changes } = {}) {
  const proof = {
    type: changes.cryptosuite ? 'DataIntegrityProof' : 'Ed25519Signature2020',
    created: validity.from,
    proofPurpose: 'assertionMethod',
    verificationMethod: `${issuerId}#key`,
    ...changes,
  };
  const isJcs = proof.cryptosuite?.includes('jcs');
  const name = proof.cryptosuite && key.alg === 'ES384' ? 'sha384' : 'sha256';
  const inJws = !proof.cryptosuite && !/Ed25519Signature2020|256r1/.test(proof.type);
  const legacyTerms = [jws2020, ed25519].includes(`${document['@context'].at(-1)}`) || proof.cryptosuite;
  const options = { '@context': legacyTerms ? document['@context'] : 'https://w3id.org/security/v2', ...proof };
  const hashOf = async (value) => digest(isJcs ? canonicalize(value) : await canonize(value, contexts, name), name);
  const hash = Buffer.concat([await hashOf(JSON.parse(JSON.stringify(options))), await hashOf(document)]);
  if (!inJws)
    return { ...document, proof: { ...(isJcs ? options : proof), proofValue: `z${base58.encode(key.sign(hash))}` } };
  const header = base64url(JSON.stringify({ alg: key.alg, b64: false, crit: ['b64'] }));
  return {
    ...document,
    proof: { ...proof, jws: `${header}..${base64url(key.sign(Buffer.concat([Buffer.from(`${header}.`), hash])))}` },
  };
}

/** As Inji presents. */
export const presentLinked = (credentials, holder, { nonce, audience, ...changes }) =>
  signLinked(
    { '@context': [v1, jws2020], type: ['VerifiablePresentation'], verifiableCredential: credentials },
    holder,
    {
      type: 'JsonWebSignature2020',
      proofPurpose: 'authentication',
      verificationMethod: `${holder.did}#0`,
      challenge: nonce,
      domain: audience,
      ...changes,
    },
  );
