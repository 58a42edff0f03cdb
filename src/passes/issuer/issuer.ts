import { X509Certificate } from 'node:crypto';
import { z } from 'zod';
import { trustedIssuer, type TrustedIssuer } from '../../credentials/trust-material.ts';
import { fromBase64Url } from '../../base/bytes.ts';
import { toDidKey } from '../../crypto/did.ts';
import type { JsonObject } from '../../base/json.ts';
import { certifyDocumentSigner } from './certificates.ts';
import { didKeyMethod, generatePrivateKey, openSigningKey, type SigningKey } from '../../crypto/signing-key.ts';

/** An issuer's stored form. It holds private keys. */
export const issuerSecretSchema = z.object({
  version: z.literal(1),
  EdDSA: z.base64(),
  ES256: z.base64(),
  rootCertificate: z.base64(),
  signerCertificate: z.base64(),
});
export type IssuerSecret = z.infer<typeof issuerSecretSchema>;

export interface Issuer {
  /** The `did:key` of the Ed25519 key, so that any verifier can resolve it with no network. */
  id: string;
  /** Ed25519 signs everything but mdocs and, where a pass type asks for ES256, its codes. */
  keys: Record<'EdDSA' | 'ES256', SigningKey>;
  rootCertificate: Buffer;
  signerCertificate: Buffer;
  /** A name, never fetched. It is short because every QR code carries it. */
  statusListUrl: string;
  /** Set for a download: where its wallet can fetch the list of that name. */
  listAddress?: (name: string) => string;
}

export function generateIssuerSecret(): IssuerSecret {
  const ES256 = generatePrivateKey('ES256');
  const { root, signer } = certifyDocumentSigner(openSigningKey(ES256));
  return {
    version: 1,
    EdDSA: generatePrivateKey('EdDSA'),
    ES256,
    rootCertificate: root.toString('base64'),
    signerCertificate: signer.toString('base64'),
  };
}

export function openIssuer(secret: IssuerSecret = generateIssuerSecret()): Issuer {
  const keys = { EdDSA: openSigningKey(secret.EdDSA), ES256: openSigningKey(secret.ES256) };
  return {
    id: toDidKey(keys.EdDSA.publicKey),
    keys,
    rootCertificate: Buffer.from(secret.rootCertificate, 'base64'),
    signerCertificate: Buffer.from(secret.signerCertificate, 'base64'),
    statusListUrl: `urn:lintel:${fromBase64Url(keys.EdDSA.publicKey.thumbprint).toString('hex', 0, 5)}`,
  };
}

const rootCertificatePem = (issuer: Issuer) => new X509Certificate(issuer.rootCertificate).toString();

const publicKeysOf = (issuer: Issuer) =>
  Object.values(issuer.keys).map(({ publicKey }) => ({ id: didKeyMethod(publicKey), jwk: publicKey.jwk }));

/** All that a verifier needs to trust this issuer, but for its status lists. */
export const trustRecordOf = (issuer: Issuer, name: string): TrustedIssuer =>
  trustedIssuer({
    id: issuer.id,
    name,
    aliases: [toDidKey(issuer.keys.ES256.publicKey)],
    keys: publicKeysOf(issuer),
    anchors: [rootCertificatePem(issuer)],
  });

/** Both public keys as a JWKS, for other software. The P-256 key has the chain that mdocs are signed under. */
export function jwksOf(issuer: Issuer): JsonObject {
  const x5c = [issuer.signerCertificate, issuer.rootCertificate].map((der) => der.toString('base64'));
  return { keys: publicKeysOf(issuer).map(({ id, jwk }) => ({ ...jwk, kid: id, ...(jwk.kty === 'EC' && { x5c }) })) };
}
