import { parseCertificate } from '../crypto/x509/certificate.ts';
import type { TrustedIssuer } from '../credentials/trust-material.ts';
import { asBuffer, decodeTextFile, fromBase64Url, toBase64Url } from '../base/bytes.ts';
import { asList, asText, isObject, parseJson, type Json } from '../base/json.ts';
import { isProblem, malformed, Problem } from '../base/problem.ts';
import { keyFromJwk, keyFromPem } from '../crypto/public-key.ts';

export type KeyMaterial = Pick<TrustedIssuer, 'keys' | 'anchors' | 'decryptionKeys'>;

const nothing: KeyMaterial = { keys: [], anchors: [], decryptionKeys: [] };
const anchor = (certificate: string | Uint8Array) => ({
  ...nothing,
  anchors: [parseCertificate(certificate).x509.toString()],
});

export const mergeKeyMaterial = (parts: KeyMaterial[]): KeyMaterial => ({
  keys: parts.flatMap(({ keys }) => keys),
  anchors: parts.flatMap(({ anchors }) => anchors),
  decryptionKeys: parts.flatMap(({ decryptionKeys }) => decryptionKeys),
});

function fromJwk(jwk: Json): KeyMaterial {
  if (!isObject(jwk) || jwk.kty === undefined) throw malformed('The file is JSON, but neither a JWK nor a JWKS.');
  if (jwk.kty !== 'oct') return { ...nothing, keys: [{ id: asText(jwk.kid), jwk: keyFromJwk(jwk).jwk }] };
  const key = fromBase64Url(asText(jwk.k) ?? '', 'The decryption key');
  if (key.length !== 16 && key.length !== 32) throw malformed('A decryption key has 128 or 256 bits.');
  return { ...nothing, decryptionKeys: [toBase64Url(key)] };
}

/** A published set may also hold encryption keys, and kinds that are of no use here. */
function fromJwks(jwks: Json[]): KeyMaterial[] {
  return jwks.flatMap((jwk) => {
    try {
      return isObject(jwk) && jwk.use === 'enc' && jwk.kty !== 'oct' ? [] : [fromJwk(jwk)];
    } catch (error) {
      if (isProblem(error) && error.code === 'unsupported') return [];
      throw error;
    }
  });
}

function fromPemBlock(label: string, body: string): KeyMaterial {
  if (label.includes('PRIVATE'))
    throw new Problem('bad-input', "This is a private key. Give the issuer's public key or certificate.");
  if (label.includes('CERTIFICATE')) return anchor(Buffer.from(body, 'base64'));
  return { ...nothing, keys: [{ jwk: keyFromPem(`-----BEGIN ${label}-----${body}-----END`).jwk }] };
}

function fromDer(der: Buffer): KeyMaterial {
  try {
    return anchor(der);
  } catch {
    return fromPemBlock('PUBLIC KEY', der.toString('base64'));
  }
}

function partsOf(bytes: Uint8Array): KeyMaterial[] {
  const isDer = bytes[0] === 0x30 && bytes.includes(0x06);
  if (isDer) return [fromDer(asBuffer(bytes))];
  const text = decodeTextFile(bytes)?.trim() ?? '';
  if (/^[{[]/.test(text)) {
    const json = parseJson(text, 'The key file');
    const set = isObject(json) ? json.keys : json;
    return set === undefined ? [fromJwk(json)] : fromJwks(asList(set));
  }
  // A PEM that was copied out of a JSON document still has its line ends escaped.
  const blocks = text.replace(/\\[rn]/g, '').matchAll(/-----BEGIN ([A-Z\d ]+)-----([^-]+)-----END/g);
  return [...blocks].map(([, label = '', body = '']) => fromPemBlock(label, body));
}

/** A JWK, a JWKS, or PEM or DER keys and certificates. Of a private JWK only the public part is read. */
export function readKeyFile(bytes: Uint8Array): KeyMaterial {
  const parts = partsOf(bytes);
  if (parts.length === 0)
    throw malformed('The file holds no usable key. Give a JWK, a JWKS, a PEM public key or a certificate.');
  return mergeKeyMaterial(parts);
}
