// ISO/IEC 18013-5 §9.1.4 and annex B.1.7: the certificate by which a registered venue signs its requests.
import { readerAuthentication } from '../../credentials/certificates/signer.ts';
import type { KeyType } from '../../crypto/public-key.ts';
import { createSignature } from '../../crypto/signature.ts';
import { parseCertificate } from '../../crypto/x509/certificate.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { ReaderIdentity } from '../../protocols/iso18013-5/device-request.ts';
import {
  describeCertificate,
  readCertificate,
  toPem,
  unusableCertificate,
  validityProblem,
  type CertificateSummary,
  type OwnCertificate,
} from '../own-certificate.ts';

export interface ReaderCertificate {
  /** With `problem`, requests go unsigned. */
  describe(): (CertificateSummary & { problem?: string }) | undefined;
  /** Undefined without a certificate that is in date: wallets withhold more from a bad signature than from none. */
  identity(): ReaderIdentity | undefined;
  import(files: Buffer[], passphrase?: string): void;
  remove(): void;
}

const secretName = 'mdoc-reader-certificate';

const algorithms: Partial<Record<KeyType, 'ES256' | 'ES384' | 'ES512' | 'EdDSA'>> = {
  'P-256': 'ES256',
  'P-384': 'ES384',
  'P-521': 'ES512',
  Ed25519: 'EdDSA',
};

/** Throws for a certificate that no wallet would take. */
function identityOf({ leaf, chain, key }: OwnCertificate): ReaderIdentity {
  const { key: publicKey, purposes } = parseCertificate(leaf.raw);
  const algorithm = algorithms[publicKey.type];
  if (!algorithm) throw unusableCertificate('A reader certificate needs a P-256, P-384, P-521 or Ed25519 key.');
  if (leaf.subject === leaf.issuer) {
    throw unusableCertificate(
      'The certificate is self-signed, and wallets would refuse it. Import the one from your registrar.',
    );
  }
  if (!purposes?.some((purpose) => readerAuthentication.includes(purpose))) {
    throw unusableCertificate(
      'The certificate is not one for reading IDs: it lacks the extended key usage 1.0.18013.5.1.6.',
    );
  }
  return {
    signer: { algorithm, sign: (message) => createSignature(algorithm, key, message) },
    certificates: chain.filter(({ subject, issuer }) => subject !== issuer).map(({ raw }) => raw),
  };
}

/** Kept with its key among the station's secrets. */
export function openReaderCertificate({ secrets, logged, clock }: ChannelContext): ReaderCertificate {
  function stored(): OwnCertificate | undefined {
    const pem = secrets.get(secretName);
    return pem && readCertificate([pem]);
  }

  return {
    describe() {
      const certificate = stored();
      return certificate && { ...describeCertificate(certificate), problem: validityProblem(certificate, clock()) };
    },
    identity() {
      const certificate = stored();
      return certificate && !validityProblem(certificate, clock()) ? identityOf(certificate) : undefined;
    },
    import(files, passphrase) {
      const certificate = readCertificate(files, passphrase);
      identityOf(certificate);
      const problem = validityProblem(certificate, clock());
      if (problem) throw unusableCertificate(problem);
      const { cert, key } = toPem(certificate);
      logged('reader-certificate-imported', describeCertificate(certificate), () => {
        secrets.set(secretName, Buffer.from(cert + key));
      });
    },
    remove: () => logged('reader-certificate-removed', {}, () => secrets.remove(secretName)),
  };
}
