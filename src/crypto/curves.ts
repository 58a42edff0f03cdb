// The elliptic curves for ECDSA, and which library has each in both hosts.
import { brainpoolP256r1, brainpoolP384r1, brainpoolP512r1 } from '@noble/curves/misc.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { derTag, inside, integerOf, oidOf, type DerItem } from './der.ts';

export const opensslNames = { 'P-256': 'prime256v1', 'P-384': 'secp384r1', 'P-521': 'secp521r1' };

/** Electron's BoringSSL lacks these. */
export const nobleCurves = { secp256k1, brainpoolP256r1, brainpoolP384r1, brainpoolP512r1 };

export type Curve = keyof typeof opensslNames | keyof typeof nobleCurves;

export const isNobleCurve = (name: string): name is keyof typeof nobleCurves => Object.hasOwn(nobleCurves, name);

export const isCurve = (name: unknown): name is Curve =>
  typeof name === 'string' && (isNobleCurve(name) || Object.hasOwn(opensslNames, name));

const namedCurves = [
  ['P-256', '1.2.840.10045.3.1.7', p256],
  ['P-384', '1.3.132.0.34', p384],
  ['P-521', '1.3.132.0.35', p521],
  ['secp256k1', '1.3.132.0.10', secp256k1],
  ['brainpoolP256r1', '1.3.36.3.3.2.8.1.1.7', brainpoolP256r1],
  ['brainpoolP384r1', '1.3.36.3.3.2.8.1.1.11', brainpoolP384r1],
  ['brainpoolP512r1', '1.3.36.3.3.2.8.1.1.13', brainpoolP512r1],
] as const;

/**
 * RFC 3279 §2.3.5. Explicit parameters only pick a named curve, by its order. Nothing is computed with them,
 * so a generator of the certificate's own choosing gains nothing.
 */
export function curveOfParameters(parameters: DerItem | undefined): Curve | undefined {
  const order = parameters?.tag === derTag.sequence ? integerOf(inside(parameters)[4]) : undefined;
  const id = oidOf(parameters);
  return namedCurves.find(([, oid, { Point }]) => oid === id || Point.Fn.ORDER === order)?.[0];
}
