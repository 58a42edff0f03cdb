// A certificate of the station's own, with its private key: for HTTPS, for signing requests, or as an mdoc reader.
import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { decodeTextFile } from '../base/bytes.ts';
import type { JsonObject } from '../base/json.ts';
import { Problem } from '../base/problem.ts';
import { unreadableKeyForm } from './key-forms.ts';

export interface OwnCertificate {
  leaf: X509Certificate;
  /** The leaf first, each followed by its issuer. */
  chain: X509Certificate[];
  key: KeyObject;
}

export const unusableCertificate = (message: string) => new Problem('bad-certificate', message);

function attempt<T>(read: () => T): T[] {
  try {
    return [read()];
  } catch {
    return [];
  }
}

/** Text that was pasted, indented or mailed loses its line breaks, which OpenSSL depends on. */
function pemBlocks(file: Buffer): { label: string; pem: string }[] {
  const blocks = (decodeTextFile(file) ?? '').matchAll(/-----BEGIN ([A-Z ]+)-----([^]*?)-----END \1-----/g);
  return [...blocks].map(([whole, label = '', body = '']) => ({
    label,
    pem: body.includes(':')
      ? whole
      : `-----BEGIN ${label}-----\n${body.replace(/\s/g, '').replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`,
  }));
}

function certificatesIn(file: Buffer): X509Certificate[] {
  const blocks = pemBlocks(file);
  if (!blocks.length) return attempt(() => new X509Certificate(file));
  return blocks
    .filter(({ label }) => label === 'CERTIFICATE')
    .map(({ pem }) => {
      const [certificate] = attempt(() => new X509Certificate(pem));
      if (!certificate) throw unusableCertificate('A certificate in the files is damaged.');
      return certificate;
    });
}

function refuseUnreadableForm(der: Buffer): void {
  const cause = unreadableKeyForm(der);
  if (cause) throw unusableCertificate(cause);
}

function keysIn(file: Buffer, passphrase: string): KeyObject[] {
  const blocks = pemBlocks(file);
  if (!blocks.length) {
    const keys = (['pkcs8', 'sec1', 'pkcs1'] as const).flatMap((type) =>
      attempt(() => createPrivateKey({ key: file, format: 'der', type, passphrase })),
    );
    if (!keys.length && !certificatesIn(file).length) refuseUnreadableForm(file);
    return keys;
  }
  return blocks
    .filter(({ label }) => label.endsWith('PRIVATE KEY'))
    .map(({ pem }) => {
      const [key] = attempt(() => createPrivateKey({ key: pem, passphrase }));
      if (key) return key;
      refuseUnreadableForm(Buffer.from(pem.replace(/-----.*/g, ''), 'base64'));
      if (!pem.includes('ENCRYPTED')) throw unusableCertificate('The private key is damaged.');
      throw unusableCertificate(
        passphrase ? 'The passphrase does not open the private key.' : 'The private key needs its passphrase.',
      );
    });
}

const convertHint = 'Use PEM or DER files. For a .p12 or .pfx file, run: openssl pkcs12 -in FILE -nodes -out door.pem';

/** Takes the certificates and the key in any order, in one file or several. */
export function readCertificate(files: Buffer[], passphrase = ''): OwnCertificate {
  const certificates = files.flatMap(certificatesIn);
  const keys = files.flatMap((file) => keysIn(file, passphrase));
  if (!certificates.length) throw unusableCertificate(`The files hold no certificate. ${convertHint}`);
  if (!keys.length)
    throw unusableCertificate('The files hold no private key. Add the key file that belongs to the certificate.');
  for (const key of keys) {
    const leaf = certificates.find((certificate) => certificate.checkPrivateKey(key));
    if (!leaf) continue;
    const chain = [leaf];
    for (const last of chain) {
      const isNew = (other: X509Certificate) => !chain.some(({ raw }) => raw.equals(other.raw));
      const issuer = certificates.find((other) => isNew(other) && last.checkIssued(other));
      if (issuer) chain.push(issuer);
    }
    return { leaf, chain, key };
  }
  throw unusableCertificate('The private key does not belong to the certificate.');
}

export const toPem = ({ chain, key }: OwnCertificate) => ({
  cert: chain.map((certificate) => certificate.toString()).join(''),
  key: key.export({ format: 'pem', type: 'pkcs8' }).toString(),
});

export function validityProblem({ leaf }: OwnCertificate, now: Date): string | undefined {
  const [from, to] = [new Date(leaf.validFrom), new Date(leaf.validTo)];
  if (now > to) return `The certificate expired on ${to.toISOString().slice(0, 10)}.`;
  return now < from ? `The certificate is not valid until ${from.toISOString().slice(0, 10)}.` : undefined;
}

export const dnsNamesOf = ({ leaf }: OwnCertificate) =>
  (leaf.subjectAltName ?? '').split(', ').flatMap((name) => (name.startsWith('DNS:') ? [name.slice(4)] : []));

const commonName = (name: string | undefined) =>
  /^CN=(.*)$/m.exec(name ?? '')?.[1] ?? name?.replaceAll('\n', ', ') ?? '';

export interface CertificateSummary extends JsonObject {
  subject: string;
  issuer: string;
  names: string[];
  validUntil: string;
  fingerprint: string;
}

export const describeCertificate = (certificate: OwnCertificate): CertificateSummary => ({
  subject: commonName(certificate.leaf.subject),
  issuer: commonName(certificate.leaf.issuer),
  names: dnsNamesOf(certificate),
  validUntil: new Date(certificate.leaf.validTo).toISOString(),
  fingerprint: certificate.leaf.fingerprint256,
});
