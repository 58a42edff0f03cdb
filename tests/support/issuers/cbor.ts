import { randomBytes } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { encode, Tagged } from 'cborg';
import { encodeBase45 } from '../../../src/base/base45.ts';
import { base64url, digest, issuerId, person, seconds, validity } from './keys.ts';

export const map = (...entries) => new Map(entries);
export const cbor = (value) => Buffer.from(encode(value));
export const tagged = (tag: number, value) => new Tagged(tag, value);
const embedded = (value) => tagged(24, cbor(value));
const algorithms = { EdDSA: -8, ES256: -7, ES384: -35, ES256K: -47, PS256: -37, RS256: -257 };

export function sign1(
  key,
  payload,
  { unprotected = map(), detached = false, header = map([1, algorithms[key.alg]]) } = {},
) {
  const signature = key.sign(cbor(['Signature1', cbor(header), Buffer.of(), payload]));
  return [cbor(header), unprotected, detached ? null : payload, signature];
}

export const toCode = (bytes, pack = deflateSync) => encodeBase45(pack(bytes));

export function signCwt(
  key,
  { attributes = map([4, person.fullName], [8, person.dateOfBirth]), claims = [], ...options } = {},
) {
  const payload = map(
    [1, issuerId],
    [4, seconds(validity.until)],
    [5, seconds(validity.from)],
    [169, attributes],
    ...claims,
  );
  return cbor(tagged(61, tagged(18, sign1(key, cbor(payload), options))));
}

export const signClaim169 = (key, options = {}) => toCode(signCwt(key, options));

export const mdl = { docType: 'org.iso.18013.5.1.mDL', nameSpace: 'org.iso.18013.5.1' };

export function coseKey({ crv, x, y }) {
  const curve = { 'P-256': 1, 'P-384': 2, 'P-521': 3, X25519: 4, Ed25519: 6 }[crv];
  const bytes = (text) => Buffer.from(text, 'base64url');
  return map([1, y ? 2 : 1], [-1, curve], [-2, bytes(x)], ...(y ? [[-3, bytes(y)]] : []));
}

/** `signer` has a `chain` of DER certificates. */
export function signMdoc(signer, device, { elements = person, mso = {}, kind = mdl } = {}) {
  const items = Object.entries(elements).map(([elementIdentifier, elementValue], digestID) =>
    embedded({ digestID, random: randomBytes(16), elementIdentifier, elementValue }),
  );
  const securityObject = {
    version: '1.0',
    digestAlgorithm: 'SHA-256',
    valueDigests: { [kind.nameSpace]: map(...items.map((item, id) => [id, digest(cbor(item))])) },
    deviceKeyInfo: { deviceKey: coseKey(device.jwk) },
    docType: kind.docType,
    validityInfo: {
      signed: tagged(0, validity.from),
      validFrom: tagged(0, validity.from),
      validUntil: tagged(0, validity.until),
    },
    ...mso,
  };
  const unprotected = map([33, signer.chain.length === 1 ? signer.chain[0] : signer.chain]);
  const issuerAuth = sign1(signer, cbor(embedded(securityObject)), { unprotected });
  return { docType: kind.docType, issuerSigned: { nameSpaces: { [kind.nameSpace]: items }, issuerAuth } };
}

export const transcriptFor = (nonce: string) => [null, null, ['OpenID4VPHandover', digest(nonce)]];

export function presentMdoc(document, device, nonce: string) {
  const nameSpaces = embedded({});
  const payload = cbor(embedded(['DeviceAuthentication', transcriptFor(nonce), document.docType, nameSpaces]));
  const deviceAuth = { deviceSignature: sign1(device, payload, { detached: true }) };
  return { version: '1.0', documents: [{ ...document, deviceSigned: { nameSpaces, deviceAuth } }], status: 0 };
}

export const mdocToken = (value) => base64url(cbor(value));
