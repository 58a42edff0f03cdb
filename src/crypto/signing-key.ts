import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { toDidJwk, toDidKey } from './did.ts';
import type { Signer } from './jws.ts';
import { Problem } from '../base/problem.ts';
import { keyFromNative, type KeyType, type PublicKey } from './public-key.ts';
import { createSignature } from './signature.ts';

export const signingAlgorithms = ['EdDSA', 'ES256', 'RS256'] as const;
export type SigningAlgorithm = (typeof signingAlgorithms)[number];

/** The public side of a signing key: enough to prepare what it will sign. */
export interface KeyHandle {
  algorithm: SigningAlgorithm;
  publicKey: PublicKey;
}

export interface SigningKey extends Signer, KeyHandle {
  algorithm: SigningAlgorithm;
}

const generators: Record<SigningAlgorithm, () => { privateKey: KeyObject }> = {
  EdDSA: () => generateKeyPairSync('ed25519'),
  ES256: () => generateKeyPairSync('ec', { namedCurve: 'P-256' }),
  RS256: () => generateKeyPairSync('rsa', { modulusLength: 2048 }),
};

const algorithmOf: Partial<Record<KeyType, SigningAlgorithm>> = { Ed25519: 'EdDSA', 'P-256': 'ES256', RSA: 'RS256' };

/** A new private key as base64 PKCS #8, the form in which it is sealed and stored. */
export const generatePrivateKey = (algorithm: SigningAlgorithm) =>
  generators[algorithm]().privateKey.export({ format: 'der', type: 'pkcs8' }).toString('base64');

export function openSigningKey(pkcs8: string): SigningKey {
  const key = createPrivateKey({ key: Buffer.from(pkcs8, 'base64'), format: 'der', type: 'pkcs8' });
  const publicKey = keyFromNative(createPublicKey(key));
  const algorithm = algorithmOf[publicKey.type];
  if (!algorithm) throw new Problem('unsupported', `Lintel does not sign with ${publicKey.type} keys.`);
  return { algorithm, publicKey, sign: (message) => createSignature(algorithm, key, message) };
}

export const generateSigningKey = (algorithm: SigningAlgorithm) => openSigningKey(generatePrivateKey(algorithm));

/** The id of the one verification method of a `did:key`. */
export function didKeyMethod(key: PublicKey): string {
  const did = toDidKey(key);
  return `${did}#${did.slice('did:key:'.length)}`;
}

/** The id of the one verification method of a `did:jwk`. */
export const didJwkMethod = (key: PublicKey) => `${toDidJwk(key)}#0`;
