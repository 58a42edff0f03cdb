// Uses only what Node and Electron share. Electron's BoringSSL lacks some curves, which never reach node:crypto.
import { createPublicKey, ECDH, hash, type KeyObject } from 'node:crypto';
import {
  asBuffer,
  fromBase64Url,
  fromMultibase,
  fromUtf8,
  startsWith,
  toBase64Url,
  toMultibase,
} from '../base/bytes.ts';
import { curveOfParameters, isCurve, isNobleCurve, nobleCurves, opensslNames, type Curve } from './curves.ts';
import { bitsOf, inside, oidOf, readDer } from './der.ts';
import { isObject, isText, parseJson } from '../base/json.ts';
import { isProblem, malformed, Problem } from '../base/problem.ts';

export type KeyType = Curve | 'Ed25519' | 'RSA';

/** Members are in the order of RFC 7638. */
export type PublicJwk =
  | { crv: 'Ed25519'; kty: 'OKP'; x: string }
  | { crv: Curve; kty: 'EC'; x: string; y: string }
  | { e: string; kty: 'RSA'; n: string };

export interface PublicKey {
  readonly type: KeyType;
  readonly jwk: PublicJwk;
  /** RFC 7638. Two keys are the same if this is. */
  readonly thumbprint: string;
  /** What the signature check takes: a point on a curve that BoringSSL lacks, else the native key. */
  readonly material: KeyObject | Uint8Array;
}

const multicodecs = [
  ['Ed25519', 0xed, 0x01],
  ['secp256k1', 0xe7, 0x01],
  ['P-256', 0x80, 0x24],
  ['P-384', 0x81, 0x24],
  ['P-521', 0x82, 0x24],
  ['RSA', 0x85, 0x24],
] as const;
const keyOids = {
  ec: '1.2.840.10045.2.1',
  ed25519: '1.3.101.112',
  rsa: '1.2.840.113549.1.1.1',
  rsaPss: '1.2.840.113549.1.1.10',
};
/** RFC 5480: a SubjectPublicKeyInfo up to its point. */
const p256KeyInfoHead = Buffer.from('3059301306072a8648ce3d020106082a8648ce3d030107034200', 'hex');
const smallestRsaBits = 2048;

const unsupportedKey = (cause: string) => new Problem('unsupported', `The key cannot be used: ${cause}.`);
const damagedKey = () => malformed('The key is damaged, or of a kind that is not supported.');
const unknownKind = () =>
  unsupportedKey('it is not an Ed25519, P-256, P-384, P-521, secp256k1, Brainpool 256, 384 or 512, or RSA key');

function readingKey<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw isProblem(error) ? error : damagedKey();
  }
}

function publicMembers(value: unknown): PublicJwk {
  if (!isObject(value)) throw malformed('The key is not a JWK.');
  const member = (name: string) => {
    const text = value[name];
    if (!isText(text)) throw malformed(`The key has no "${name}".`);
    return fromBase64Url(text, 'The key').toString('base64url');
  };
  const { kty, crv } = value;
  if (kty === 'OKP' && crv === 'Ed25519') return { crv, kty, x: member('x') };
  if (kty === 'EC' && isCurve(crv)) return { crv, kty, x: member('x'), y: member('y') };
  if (kty === 'RSA') return { e: member('e'), kty, n: member('n') };
  throw unknownKind();
}

const uncompressedPoint = ({ x, y }: { x: string; y: string }) =>
  Buffer.concat([Buffer.of(4), fromBase64Url(x), fromBase64Url(y)]);

/** A holder's key is new with each visitor, and Node reads it from PEM in half the time that a JWK takes. */
function pemOf(jwk: PublicJwk): string | undefined {
  // Base64url writes 32 bytes as 43 characters. Some wallets leave a leading zero out.
  if (jwk.kty !== 'EC' || jwk.crv !== 'P-256' || jwk.x.length !== 43 || jwk.y.length !== 43) return undefined;
  const der = Buffer.concat([p256KeyInfoHead, uncompressedPoint(jwk)]);
  return `-----BEGIN PUBLIC KEY-----\n${der.toString('base64')}\n-----END PUBLIC KEY-----`;
}

function materialOf(jwk: PublicJwk): KeyObject | Uint8Array {
  if (jwk.kty === 'EC' && isNobleCurve(jwk.crv))
    return nobleCurves[jwk.crv].Point.fromBytes(uncompressedPoint(jwk)).toBytes();
  const key = createPublicKey(pemOf(jwk) ?? { key: jwk, format: 'jwk' });
  if (jwk.kty === 'RSA' && (key.asymmetricKeyDetails?.modulusLength ?? 0) < smallestRsaBits) {
    throw unsupportedKey(`RSA keys need ${smallestRsaBits} bits or more`);
  }
  return key;
}

/** Reads only the public members: wallets write an `alg` that disagrees with their signatures. */
export function keyFromJwk(value: unknown): PublicKey {
  const jwk = publicMembers(value);
  return {
    type: jwk.kty === 'RSA' ? 'RSA' : jwk.crv,
    jwk,
    thumbprint: hash('sha256', JSON.stringify(jwk), 'base64url'),
    material: readingKey(() => materialOf(jwk)),
  };
}

/** A raw Ed25519 key, or a curve point in either SEC 1 form. */
export function keyFromRaw(type: Curve | 'Ed25519', bytes: Uint8Array): PublicKey {
  if (type === 'Ed25519') return keyFromJwk({ kty: 'OKP', crv: type, x: toBase64Url(bytes) });
  const point = readingKey(() =>
    isNobleCurve(type)
      ? nobleCurves[type].Point.fromBytes(bytes).toBytes(false)
      : (ECDH.convertKey(bytes, opensslNames[type], undefined, undefined, 'uncompressed') as Buffer),
  );
  const half = (point.length + 1) / 2;
  const [x, y] = [point.subarray(1, half), point.subarray(half)].map(toBase64Url);
  return keyFromJwk({ kty: 'EC', crv: type, x, y });
}

export const keyFromNative = (key: KeyObject) => readingKey(() => keyFromJwk(key.export({ format: 'jwk' })));

const keyFromPkcs1 = (key: Buffer) =>
  readingKey(() => keyFromNative(createPublicKey({ key, format: 'der', type: 'pkcs1' })));

/** A SubjectPublicKeyInfo. It is taken apart here, since BoringSSL refuses some curves and all explicit parameters. */
export function keyFromDer(der: Uint8Array): PublicKey {
  const [algorithm, key] = inside(readDer(asBuffer(der))[0]);
  const [id, parameters] = inside(algorithm);
  const [oid, bytes] = [oidOf(id), bitsOf(key)];
  if (oid === keyOids.rsa || oid === keyOids.rsaPss) return keyFromPkcs1(bytes);
  const type = oid === keyOids.ed25519 ? 'Ed25519' : oid === keyOids.ec ? curveOfParameters(parameters) : undefined;
  if (!type) throw unknownKind();
  return keyFromRaw(type, bytes);
}

export function keyFromPem(pem: string): PublicKey {
  const [, rsa, body] = /-----BEGIN (RSA )?PUBLIC KEY-----([^-]+)-----END/.exec(pem) ?? [];
  if (!body) throw malformed('The text holds no PEM public key.');
  const der = Buffer.from(body, 'base64');
  try {
    return rsa ? keyFromPkcs1(der) : keyFromDer(der);
  } catch (error) {
    throw isProblem(error) && error.code === 'unsupported' ? error : damagedKey();
  }
}

export function keyFromMulticodec(bytes: Uint8Array): PublicKey {
  // `jwk_jcs-pub`, which EBSI's wallets put in a did:key.
  if (startsWith(bytes, 0xd1, 0xd6, 0x03)) return keyFromJwk(parseJson(fromUtf8(bytes.subarray(3)), 'The key'));
  const type = multicodecs.find(([, ...prefix]) => startsWith(bytes, ...prefix))?.[0];
  if (!type) throw unsupportedKey('its multicodec prefix is unknown');
  const key = asBuffer(bytes.subarray(2));
  return type === 'RSA' ? keyFromPkcs1(key) : keyFromRaw(type, key);
}

export const keyFromMultikey = (text: string) => keyFromMulticodec(fromMultibase(text, 'The key'));

export function toMultikey({ type, jwk }: PublicKey): string {
  const prefix = multicodecs.flatMap(([name, ...bytes]) => (name === type ? bytes : []));
  if (jwk.kty === 'RSA' || !prefix.length) throw unsupportedKey(`${type} keys are not written as multikeys`);
  const parity = jwk.kty === 'EC' ? [2 + ((fromBase64Url(jwk.y).at(-1) ?? 0) & 1)] : [];
  return toMultibase(Buffer.concat([Buffer.from([...prefix, ...parity]), fromBase64Url(jwk.x)]));
}

/** The first 160 bits of the thumbprint, in groups that a person can read aloud. */
export const fingerprintOf = ({ thumbprint }: PublicKey) =>
  fromBase64Url(thumbprint)
    .toString('hex', 0, 20)
    .toUpperCase()
    .replace(/.{4}\B/g, '$& ');

export function sameFingerprint(one: string, other: string): boolean {
  const digits = (text: string) => text.replace(/[\s:-]/g, '').toUpperCase();
  return digits(one) === digits(other);
}
