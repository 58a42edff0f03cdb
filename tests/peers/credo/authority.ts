// A state's issuing authority. Credo makes its certificates and signs its documents, so none of them is Lintel's work.
import { DateOnly, MdocRecord, SdJwtVcRecord, X509ExtendedKeyUsage, X509KeyUsage } from '@credo-ts/core';
import { createKey, startAgent } from './agent.ts';

export const fullDate = (text: string) => new DateOnly(text);

const day = 86_400_000;
const host = 'id.example.nl';

export async function startAuthority() {
  const agent = await startAgent();
  const [rootKey, signerKey] = [await createKey(agent), await createKey(agent)];
  const [notBefore, notAfter] = [new Date(Date.now() - day), new Date(Date.now() + 30 * day)];
  const issuer = { countryName: 'NL', commonName: 'State IACA' };
  const common = { authorityKey: rootKey, issuer, validity: { notBefore, notAfter } };
  const certify = (options) => agent.x509.createCertificate({ ...common, ...options });
  const root = await certify({
    extensions: {
      basicConstraints: { ca: true, pathLenConstraint: 0, markAsCritical: true },
      keyUsage: { usages: [X509KeyUsage.KeyCertSign, X509KeyUsage.CrlSign], markAsCritical: true },
    },
  });
  async function signer(extensions) {
    const subject = { countryName: 'NL', commonName: 'State document signer' };
    const keyUsage = { usages: [X509KeyUsage.DigitalSignature], markAsCritical: true };
    const certificate = await certify({
      subject,
      subjectPublicKey: signerKey,
      extensions: { keyUsage, ...extensions },
    });
    certificate.keyId = signerKey.keyId;
    return certificate;
  }
  const mdocSigner = await signer({ extendedKeyUsage: { usages: [X509ExtendedKeyUsage.MdlDs] } });
  const sdJwtSigner = await signer({ subjectAlternativeName: { name: [{ type: 'dns', value: host }] } });

  return {
    rootPem: root.toString('pem'),

    /** Every claim of a document can be withheld. One with no `namespace` is an SD-JWT VC. */
    async issue({ type, namespace, claims }, holderKey) {
      const kmsKeyId = holderKey.keyId;
      if (namespace) {
        const { base64Url } = await agent.mdoc.sign({
          docType: type,
          namespaces: { [namespace]: claims },
          validityInfo: { validUntil: notAfter },
          issuerCertificate: mdocSigner,
          holderKey,
        });
        return new MdocRecord({ credentialInstances: [{ issuerSignedBase64Url: base64Url, kmsKeyId }] });
      }
      const { compact } = await agent.sdJwtVc.sign({
        payload: { vct: type, ...claims },
        disclosureFrame: { _sd: Object.keys(claims) },
        issuer: { method: 'x5c', x5c: [sdJwtSigner], issuer: `https://${host}` },
        holder: { method: 'jwk', jwk: holderKey },
      });
      return new SdJwtVcRecord({ credentialInstances: [{ compactSdJwtVc: compact, kmsKeyId }] });
    },
  };
}
