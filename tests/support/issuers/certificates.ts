import 'reflect-metadata';
import { KeyObject } from 'node:crypto';
import * as x509 from '@peculiar/x509';
import { newKey, validity } from './keys.ts';

const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };

export const asAuthority = (pathLength?: number) => [new x509.BasicConstraintsExtension(true, pathLength, true)];
const asDocumentSigner = () => [new x509.ExtendedKeyUsageExtension(['1.0.18013.5.1.2'], true)];
export const criticalExtension = (oid: string) => new x509.Extension(oid, true, Uint8Array.of(0x30, 0));

/** A P-256 key with its certificate, and the `chain` above it short of the root. Self-signed without `parent`. */
export async function certified(
  name: string,
  { parent = undefined, renews = undefined, extensions = parent ? asDocumentSigner() : [], ...period } = {},
) {
  const keys = renews?.keys ?? (await crypto.subtle.generateKey(algorithm, true, ['sign', 'verify']));
  const certificate = await x509.X509CertificateGenerator.create({
    subject: `C=NL, CN=${name}`,
    issuer: `C=NL, CN=${parent?.name ?? name}`,
    notBefore: new Date(period.from ?? validity.from),
    notAfter: new Date(period.until ?? validity.until),
    signingAlgorithm: algorithm,
    publicKey: keys.publicKey,
    signingKey: (parent?.keys ?? keys).privateKey,
    extensions,
  });
  const pair = { publicKey: KeyObject.from(keys.publicKey), privateKey: KeyObject.from(keys.privateKey) };
  const chain = [Buffer.from(certificate.rawData), ...(parent?.parent ? parent.chain : [])];
  return { ...newKey('ES256', pair), name, keys, parent, chain, pem: certificate.toString('pem') };
}
