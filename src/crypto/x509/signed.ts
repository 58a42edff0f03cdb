// RFC 5280: what certificates and CRLs have in common.
import { bitsOf, derTag, inside, integerOf, oidOf, readDer, tagged, type DerItem } from '../der.ts';
import { malformed } from '../../base/problem.ts';
import type { X509Scheme, X509Signed } from '../signature.ts';

const schemes = new Map<string, X509Scheme>([
  ['1.2.840.10045.4.1', { kty: 'EC', digest: 'sha1' }],
  ['1.2.840.10045.4.3.1', { kty: 'EC', digest: 'sha224' }],
  ['1.2.840.10045.4.3.2', { kty: 'EC', digest: 'sha256' }],
  ['1.2.840.10045.4.3.3', { kty: 'EC', digest: 'sha384' }],
  ['1.2.840.10045.4.3.4', { kty: 'EC', digest: 'sha512' }],
  ['1.2.840.113549.1.1.5', { kty: 'RSA', digest: 'sha1' }],
  ['1.2.840.113549.1.1.14', { kty: 'RSA', digest: 'sha224' }],
  ['1.2.840.113549.1.1.11', { kty: 'RSA', digest: 'sha256' }],
  ['1.2.840.113549.1.1.12', { kty: 'RSA', digest: 'sha384' }],
  ['1.2.840.113549.1.1.13', { kty: 'RSA', digest: 'sha512' }],
  ['1.3.101.112', { kty: 'OKP', digest: null }],
]);
const rsaPss = '1.2.840.113549.1.1.10';
const pssDigests = new Map([
  ['2.16.840.1.101.3.4.2.1', 'sha256'],
  ['2.16.840.1.101.3.4.2.2', 'sha384'],
  ['2.16.840.1.101.3.4.2.3', 'sha512'],
]);

function schemeOf(algorithm: DerItem): X509Scheme | undefined {
  const [id, parameters] = inside(algorithm);
  if (oidOf(id) !== rsaPss) return schemes.get(oidOf(id));
  // RFC 4055 §3.1. The mask is taken to use the same digest; where it does not, the signature fails.
  const [hash, salt] = [0xa0, 0xa2].map((tag) => inside(tagged(inside(parameters), tag))[0]);
  const digest = pssDigests.get(oidOf(inside(hash)[0]));
  return digest ? { kty: 'RSA', digest, saltLength: salt ? Number(integerOf(salt)) : 20 } : undefined;
}

/** The fields of a certificate or CRL, and the signature over them. */
export function readSigned(der: Buffer): { fields: DerItem[]; signed: X509Signed } {
  const [body, algorithm, signature] = inside(readDer(der)[0]);
  const fields = inside(body);
  // §4.1.1.2: the algorithm is named twice, and only the inner one is signed.
  const signedAlgorithm = tagged(fields, derTag.sequence);
  if (!body || !algorithm || !signedAlgorithm) throw malformed('The DER data is damaged.');
  const agree = oidOf(inside(algorithm)[0]) === oidOf(inside(signedAlgorithm)[0]);
  const scheme = agree ? schemeOf(signedAlgorithm) : undefined;
  return { fields, signed: { scheme, message: body.encoded, signature: bitsOf(signature) } };
}

export interface Extension {
  oid: string;
  critical: boolean;
  /** Read on demand: real certificates have damaged extensions that matter to nobody. */
  value(): DerItem | undefined;
}

export const readExtensions = (list: DerItem | undefined) =>
  inside(list).map((extension): Extension => {
    const parts = inside(extension);
    const critical = parts.some(({ tag, content }) => tag === derTag.boolean && content[0] !== 0);
    return { oid: oidOf(parts[0]), critical, value: () => inside(parts.at(-1))[0] };
  });

export const toPem = (label: string, der: Buffer) =>
  `-----BEGIN ${label}-----\n${der.toString('base64').replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;

/** The content of each PEM block with this label. */
export const fromPem = (label: string, text: string) =>
  [...text.matchAll(new RegExp(`-----BEGIN ${label}-----([^-]+)-----END`, 'g'))].map(([, body = '']) =>
    Buffer.from(body, 'base64'),
  );
