import { fromBase64Url } from '../base/bytes.ts';
import { encodeCbor, Tag, type CborMap } from '../base/cbor.ts';
import { coseHeader, coseTag, sign1Message } from './cose.ts';
import type { Signer } from './jws.ts';
import { Problem } from '../base/problem.ts';
import type { PublicKey } from './public-key.ts';
import { coseIdOf, type Algorithm } from './signature.ts';

/** A CBOR map with integer keys or values of mixed kinds. */
export const cborMap = (...entries: [unknown, unknown][]): CborMap => new Map(entries);

/** RFC 8949 §3.4.5.1: CBOR inside a byte string, so that its bytes can be hashed as they are. */
export const embedded = (value: unknown) => new Tag(encodeCbor(value), coseTag.embedded);

export const protectedHeader = (algorithm: Algorithm, more = cborMap()) =>
  encodeCbor(cborMap([coseHeader.alg, coseIdOf(algorithm)], ...more));

/** An untagged COSE_Sign1. */
export function signCose(payload: Uint8Array, signer: Signer, headers: { protected?: CborMap; unprotected?: CborMap }) {
  const header = protectedHeader(signer.algorithm, headers.protected);
  return [header, headers.unprotected ?? cborMap(), payload, signer.sign(sign1Message(header, payload))];
}

/** RFC 9053 §7. */
export function toCoseKey({ jwk, type }: PublicKey): CborMap {
  if (jwk.kty === 'OKP') return cborMap([1, 1], [-1, 6], [-2, fromBase64Url(jwk.x)]);
  if (jwk.kty === 'EC' && type === 'P-256') {
    return cborMap([1, 2], [-1, 1], [-2, fromBase64Url(jwk.x)], [-3, fromBase64Url(jwk.y)]);
  }
  throw new Problem('unsupported', 'An mdoc can be bound only to a P-256 or Ed25519 key.');
}
