// ECDH on the curves that both Node and Electron have, with public keys as COSE writes them (RFC 9053 §7).
import { createPublicKey, diffieHellman, generateKeyPairSync, hkdfSync, type KeyObject } from 'node:crypto';
import { fromBase64Url, toBase64Url } from '../base/bytes.ts';
import { expectBytes, expectMap, type CborMap } from '../base/cbor.ts';
import { malformed, Problem } from '../base/problem.ts';
import { keyFromCose } from './cose.ts';

const coseCurves = { 'P-256': 1, 'P-384': 2, 'P-521': 3, X25519: 4 } as const;
const coseKey = { type: 1, curve: -1, x: -2, y: -3 } as const;
const coseKeyType = { okp: 1, ec2: 2 } as const;
const x25519KeyBytes = 32;

export type AgreementCurve = keyof typeof coseCurves;
export const agreementCurves = Object.keys(coseCurves) as AgreementCurve[];

export interface AgreementKey {
  curve: AgreementCurve;
  publicKey: KeyObject;
}

const damagedKey = () => malformed('The key for key agreement is damaged.');

export function agreementKeyFromCose(value: unknown): AgreementKey {
  const key = expectMap(value, 'The COSE key');
  const curve = agreementCurves.find((name) => coseCurves[name] === key.get(coseKey.curve));
  if (!curve) throw new Problem('unsupported', "The wallet's key is not on P-256, P-384, P-521 or X25519.");
  if (curve !== 'X25519') return { curve, publicKey: createPublicKey({ key: keyFromCose(key).jwk, format: 'jwk' }) };
  const x = expectBytes(key.get(coseKey.x), 'The COSE key');
  if (x.length !== x25519KeyBytes) throw damagedKey();
  return { curve, publicKey: createPublicKey({ key: { kty: 'OKP', crv: curve, x: toBase64Url(x) }, format: 'jwk' }) };
}

export const generateAgreementKey = (curve: AgreementCurve): KeyObject =>
  (curve === 'X25519' ? generateKeyPairSync('x25519') : generateKeyPairSync('ec', { namedCurve: curve })).privateKey;

/** The public half of `key`. */
export function agreementKeyToCose(key: KeyObject): CborMap {
  const { crv, x = '', y } = key.export({ format: 'jwk' });
  const members: CborMap = new Map<number, unknown>([
    [coseKey.type, y === undefined ? coseKeyType.okp : coseKeyType.ec2],
    [coseKey.curve, coseCurves[crv as AgreementCurve]],
    [coseKey.x, fromBase64Url(x)],
  ]);
  return y === undefined ? members : members.set(coseKey.y, fromBase64Url(y));
}

/** ECKA-DH, then HKDF with SHA-256, to a key of 256 bits. */
export function agreeKey(privateKey: KeyObject, { publicKey }: AgreementKey, salt: Uint8Array, info: string): Buffer {
  let secret: Buffer;
  try {
    secret = diffieHellman({ privateKey, publicKey });
  } catch {
    // A key on another curve, or an X25519 point of small order, which would give a secret that everyone knows.
    throw damagedKey();
  }
  return Buffer.from(hkdfSync('sha256', secret, salt, info, 32));
}
