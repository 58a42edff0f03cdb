// Every signature that Lintel checks or makes passes through here.
import { constants, hash, sign, verify, type KeyObject } from 'node:crypto';
import { isNobleCurve, nobleCurves } from './curves.ts';
import { ecdsaSignatureToDer } from './der.ts';
import type { KeyType, PublicKey } from './public-key.ts';

interface Scheme {
  keyType: KeyType;
  digest: string | null;
  cose: number;
  pss?: true;
  /** Of r‖s, for ECDSA. */
  length?: number;
  /** ISO/IEC 18013-5 §9.1.2.4 gives Brainpool signatures this label too, so the curve comes from the key. */
  brainpool?: true;
}

const schemes = {
  EdDSA: { keyType: 'Ed25519', digest: null, cose: -8 },
  Ed25519: { keyType: 'Ed25519', digest: null, cose: -19 },
  ES256: { keyType: 'P-256', digest: 'sha256', cose: -7, length: 64, brainpool: true },
  ES384: { keyType: 'P-384', digest: 'sha384', cose: -35, length: 96, brainpool: true },
  ES512: { keyType: 'P-521', digest: 'sha512', cose: -36, length: 132, brainpool: true },
  ES256K: { keyType: 'secp256k1', digest: 'sha256', cose: -47 },
  // RFC 9864: these name their curve.
  ESP256: { keyType: 'P-256', digest: 'sha256', cose: -9, length: 64 },
  ESP384: { keyType: 'P-384', digest: 'sha384', cose: -51, length: 96 },
  ESP512: { keyType: 'P-521', digest: 'sha512', cose: -52, length: 132 },
  ESB256: { keyType: 'brainpoolP256r1', digest: 'sha256', cose: -265 },
  ESB384: { keyType: 'brainpoolP384r1', digest: 'sha384', cose: -267 },
  ESB512: { keyType: 'brainpoolP512r1', digest: 'sha512', cose: -268 },
  RS256: { keyType: 'RSA', digest: 'sha256', cose: -257 },
  RS384: { keyType: 'RSA', digest: 'sha384', cose: -258 },
  RS512: { keyType: 'RSA', digest: 'sha512', cose: -259 },
  PS256: { keyType: 'RSA', digest: 'sha256', cose: -37, pss: true },
  PS384: { keyType: 'RSA', digest: 'sha384', cose: -38, pss: true },
  PS512: { keyType: 'RSA', digest: 'sha512', cose: -39, pss: true },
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

type Covered = Omit<Signed, 'algorithm'>;

function verifyWithNoble(
  { message, signature }: Covered,
  digest: string | null,
  format: 'compact' | 'der',
  { type, material }: PublicKey,
) {
  if (!digest || !isNobleCurve(type) || !(material instanceof Uint8Array)) return false;
  // JOSE, COSE and X.509 do not demand low S, and MOSIP's signer does not produce it.
  const options = { prehash: false, lowS: false, format };
  return nobleCurves[type].verify(signature, hash(digest, message, 'buffer'), material, options);
}

/** False, never an exception, for a key of the wrong type or a signature of the wrong shape. */
export function verifySignature({ algorithm, message, signature }: Signed, key: PublicKey): boolean {
  const scheme: Scheme = schemes[algorithm];
  if (scheme.keyType !== key.type && !(scheme.brainpool && key.type.startsWith('brainpool'))) return false;
  try {
    if (key.material instanceof Uint8Array)
      return verifyWithNoble({ message, signature }, scheme.digest, 'compact', key);
    if (scheme.pss) return verify(scheme.digest, message, nativeOptions(key.material, scheme), signature);
    // Node verifies with a bare key in two thirds of the time that a key with options takes. A bare key needs a DER
    // signature.
    if (scheme.length !== undefined && signature.length !== scheme.length) return false;
    return verify(scheme.digest, message, key.material, scheme.length ? ecdsaSignatureToDer(signature) : signature);
  } catch {
    return false;
  }
}

/** X.509 names a kind of key and a digest, and leaves the curve to the key. */
export interface X509Scheme {
  kty: PublicKey['jwk']['kty'];
  digest: string | null;
  /** Present for RSASSA-PSS. */
  saltLength?: number;
}

/** The signature on a certificate or CRL. `scheme` is undefined for an algorithm that is not known. */
export interface X509Signed extends Covered {
  scheme: X509Scheme | undefined;
}

/** In the place of `X509Certificate.verify`, which under BoringSSL fails for some curves and PSS salt lengths. */
export function verifyX509Signature(signed: X509Signed, key: PublicKey): boolean {
  const { scheme, message, signature } = signed;
  if (scheme?.kty !== key.jwk.kty) return false;
  const { digest, saltLength } = scheme;
  try {
    if (key.material instanceof Uint8Array) return verifyWithNoble(signed, digest, 'der', key);
    const padding = saltLength === undefined ? undefined : { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength };
    return verify(digest, message, { key: key.material, ...padding }, signature);
  } catch {
    return false;
  }
}

export function createSignature(algorithm: Exclude<Algorithm, 'ES256K'>, key: KeyObject, message: Uint8Array): Buffer {
  return sign(schemes[algorithm].digest, message, nativeOptions(key, schemes[algorithm]));
}
