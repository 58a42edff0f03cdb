// The issuers in this folder share no code with the station, so that a mistake cannot cancel itself out.
import { constants, createHash, generateKeyPairSync, sign } from 'node:crypto';

const kinds = {
  EdDSA: ['ed25519', {}, null],
  ES256: ['ec', { namedCurve: 'P-256' }, 'sha256'],
  ES384: ['ec', { namedCurve: 'P-384' }, 'sha384'],
  ES256K: ['ec', { namedCurve: 'secp256k1' }, 'sha256'],
  RS256: ['rsa', { modulusLength: 2048 }, 'sha256'],
  PS256: ['rsa', { modulusLength: 2048 }, 'sha256'],
};

export const base64url = (data) => Buffer.from(data).toString('base64url');
export const digest = (data, algorithm = 'sha256') => createHash(algorithm).update(data).digest();
export const seconds = (date: string) => Date.parse(date) / 1000;

/** Within the validity of every credential that these issuers make by default. */
export const now = new Date('2030-06-01T12:00:00Z');
export const validity = { from: '2020-01-01T00:00:00Z', until: '2090-01-01T00:00:00Z' };

export function newKey(alg = 'EdDSA', pair = generateKeyPairSync(kinds[alg][0], kinds[alg][1])) {
  const jwk = pair.publicKey.export({ format: 'jwk' });
  const padding = alg === 'PS256' ? { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 32 } : {};
  return {
    ...pair,
    alg,
    jwk,
    did: `did:jwk:${base64url(JSON.stringify(jwk))}`,
    sign: (data) =>
      sign(kinds[alg][2], Buffer.from(data), { key: pair.privateKey, dsaEncoding: 'ieee-p1363', ...padding }),
  };
}

export function signJwt(key, payload, header = {}) {
  const text = [{ alg: key.alg, ...header }, payload].map((part) => base64url(JSON.stringify(part))).join('.');
  return `${text}.${base64url(key.sign(text))}`;
}

export const issuerId = 'did:web:town.example';
export const person = { fullName: 'Noor Haddad', dateOfBirth: '1990-05-15' };
