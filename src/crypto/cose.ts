// RFC 9052: the single-recipient COSE messages.
import { createDecipheriv, createHmac, timingSafeEqual } from 'node:crypto';
import { toBase64Url } from '../base/bytes.ts';
import { decodeCbor, encodeCbor, expectArray, expectBytes, expectMap, untag, type CborMap } from '../base/cbor.ts';
import type { Curve } from './curves.ts';
import { checkCount } from '../base/limits.ts';
import { malformed, Problem } from '../base/problem.ts';
import { keyFromJwk, keyFromRaw, type PublicKey } from './public-key.ts';
import { algorithmFromCose, type Signed } from './signature.ts';

export const coseTag = { encrypt0: 16, mac0: 17, sign1: 18, embedded: 24, cwt: 61 } as const;
export const coseHeader = { alg: 1, crit: 2, kid: 4, iv: 5, type: 16, x5chain: 33 } as const;

/** Decoded, and not verified. */
export interface CoseMessage {
  protectedBytes: Uint8Array;
  protectedHeaders: CborMap;
  unprotectedHeaders: CborMap;
  /** Undefined when detached. */
  payload: Uint8Array | undefined;
  /** The signature or MAC; empty in an encrypted message. */
  seal: Uint8Array;
}

const empty = Buffer.alloc(0);

export function parseCose(value: unknown, kind: 'sign1' | 'mac0' | 'encrypt0'): CoseMessage {
  const parts = expectArray(untag(value, coseTag[kind]), 'The COSE message');
  if (parts.length !== (kind === 'encrypt0' ? 3 : 4))
    throw malformed('The COSE message has the wrong number of parts.');
  const protectedBytes = expectBytes(parts[0], 'The protected header');
  return {
    protectedBytes,
    protectedHeaders: expectMap(protectedBytes.length ? decodeCbor(protectedBytes) : new Map(), 'The protected header'),
    unprotectedHeaders: expectMap(parts[1], 'The unprotected header'),
    payload: parts[2] === null ? undefined : expectBytes(parts[2], 'The payload'),
    seal: expectBytes(parts[3] ?? empty, 'The signature'),
  };
}

export const headerOf = (message: CoseMessage, label: number): unknown =>
  message.protectedHeaders.get(label) ?? message.unprotectedHeaders.get(label);

export const sign1Message = (protectedBytes: Uint8Array, payload: Uint8Array) =>
  encodeCbor(['Signature1', protectedBytes, empty, payload]);

/** Undefined when the protected header names no supported algorithm, or has critical members. */
export function signedPartOf(message: CoseMessage, payload: Uint8Array): Signed | undefined {
  const algorithm = algorithmFromCose(message.protectedHeaders.get(coseHeader.alg));
  if (!algorithm || message.protectedHeaders.has(coseHeader.crit)) return undefined;
  return { algorithm, message: sign1Message(message.protectedBytes, payload), signature: message.seal };
}

export function certificatesOf(message: CoseMessage): Uint8Array[] {
  const chain = [headerOf(message, coseHeader.x5chain) ?? []].flat();
  checkCount('certificates', chain);
  return chain.map((item) => expectBytes(item, 'A certificate'));
}

export function verifyMac0(message: CoseMessage, payload: Uint8Array, key: Uint8Array): boolean {
  const hmacSha256 = 5;
  if (message.protectedHeaders.get(coseHeader.alg) !== hmacSha256) return false;
  const structure = encodeCbor(['MAC0', message.protectedBytes, empty, payload]);
  const expected = createHmac('sha256', key).update(structure).digest();
  return message.seal.length === expected.length && timingSafeEqual(message.seal, expected);
}

const ciphers = new Map<unknown, 'aes-128-gcm' | 'aes-256-gcm'>([
  [1, 'aes-128-gcm'],
  [3, 'aes-256-gcm'],
]);
const authTagLength = 16;

/** Undefined when none of the keys opens the message. */
export function decrypt0(message: CoseMessage, keys: Uint8Array[]): Buffer | undefined {
  const cipher = ciphers.get(message.protectedHeaders.get(coseHeader.alg));
  if (!cipher) throw new Problem('unsupported', 'The code is encrypted with a cipher other than AES-GCM.');
  const iv = expectBytes(headerOf(message, coseHeader.iv), 'The initialisation vector');
  const sealed = expectBytes(message.payload, 'The ciphertext');
  for (const key of keys) {
    try {
      const decipher = createDecipheriv(cipher, key, iv, { authTagLength });
      decipher.setAAD(encodeCbor(['Encrypt0', message.protectedBytes, empty]));
      decipher.setAuthTag(sealed.subarray(-authTagLength));
      return Buffer.concat([decipher.update(sealed.subarray(0, -authTagLength)), decipher.final()]);
    } catch {
      // A code does not name its key, so each is tried.
    }
  }
  return undefined;
}

const curves = new Map<unknown, Curve | 'Ed25519'>([
  [1, 'P-256'],
  [2, 'P-384'],
  [3, 'P-521'],
  [6, 'Ed25519'],
  [8, 'secp256k1'],
  [256, 'brainpoolP256r1'],
  [258, 'brainpoolP384r1'],
  [259, 'brainpoolP512r1'],
]);

export function keyFromCose(value: unknown): PublicKey {
  const key = expectMap(value, 'The COSE key');
  const crv = curves.get(key.get(-1));
  if (!crv) throw new Problem('unsupported', 'The key is on a curve that is not supported.');
  const x = expectBytes(key.get(-2), 'The COSE key');
  const y = key.get(-3);
  if (crv === 'Ed25519') return keyFromRaw(crv, x);
  if (typeof y === 'boolean') return keyFromRaw(crv, Buffer.concat([Buffer.of(y ? 3 : 2), x]));
  return keyFromJwk({ kty: 'EC', crv, x: toBase64Url(x), y: toBase64Url(expectBytes(y, 'The COSE key')) });
}
