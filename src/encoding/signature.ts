// Every signature that Lintel checks or makes passes through here.
import { constants, sign, verify, type KeyObject } from 'node:crypto';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { ecdsaSignatureToDer } from './der.ts';
import type { KeyType, PublicKey } from './public-key.ts';

interface Scheme {
  keyType: KeyType;
  digest: string | null;
  cose: number;
  pss?: true;
  /** Of r‖s, for ECDSA. */
  length?: number;
}

const schemes = {
  EdDSA: { keyType: 'Ed25519', digest: null, cose: -8 },
  Ed25519: { keyType: 'Ed25519', digest: null, cose: -19 },
  ES256: { keyType: 'P-256', digest: 'sha256', cose: -7, length: 64 },
  ES384: { keyType: 'P-384', digest: 'sha384', cose: -35, length: 96 },
  ES512: { keyType: 'P-521', digest: 'sha512', cose: -36, length: 132 },
  ES256K: { keyType: 'secp256k1', digest: 'sha256', cose: -47 },
  RS256: { keyType: 'RSA', digest: 'sha256', cose: -257 },
  PS256: { keyType: 'RSA', digest: 'sha256', cose: -37, pss: true },
} satisfies Record<string, Scheme>;

export type Algorithm = keyof typeof schemes;
export const algorithms = Object.keys(schemes) as Algorithm[];

export const isAlgorithm = (name: unknown): name is Algorithm => algorithms.some((known) => known === name);
export const algorithmFromCose = (id: unknown) => algorithms.find((name) => schemes[name].cose === id);
export const coseIdOf = (algorithm: Algorithm) => schemes[algorithm].cose;
export const keyTypeOf = (algorithm: Algorithm): KeyType => schemes[algorithm].keyType;

/** A signature with the bytes that it claims to cover. Nothing about it is verified. */
export interface Signed {
  algorithm: Algorithm;
  message: Uint8Array;
  signature: Uint8Array;
}

const nativeOptions = (key: KeyObject, { pss }: Scheme) => ({
  key,
  dsaEncoding: 'ieee-p1363' as const,
  ...(pss && { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST }),
});

/** False, never an exception, for a key of the wrong type or a signature of the wrong shape. */
export function verifySignature({ algorithm, message, signature }: Signed, key: PublicKey): boolean {
  const scheme: Scheme = schemes[algorithm];
  if (scheme.keyType !== key.type) return false;
  try {
    // JOSE and COSE do not demand low S, and MOSIP's signer does not produce it.
    if (key.material instanceof Uint8Array) return secp256k1.verify(signature, message, key.material, { lowS: false });
    if (scheme.pss) return verify(scheme.digest, message, nativeOptions(key.material, scheme), signature);
    // A key with options around it costs Node half an ECDSA check more than a bare one, and a bare one takes only DER.
    if (scheme.length !== undefined && signature.length !== scheme.length) return false;
    return verify(scheme.digest, message, key.material, scheme.length ? ecdsaSignatureToDer(signature) : signature);
  } catch {
    return false;
  }
}

export function createSignature(algorithm: Exclude<Algorithm, 'ES256K'>, key: KeyObject, message: Uint8Array): Buffer {
  return sign(schemes[algorithm].digest, message, nativeOptions(key, schemes[algorithm]));
}
