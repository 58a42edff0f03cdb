import { X509Certificate } from 'node:crypto';
import { derTag, inside, integerOf, oidOf, readDer, tagged, type DerItem } from '../der.ts';
import { isProblem, malformed } from '../../base/problem.ts';
import { keyFromDer, type PublicKey } from '../public-key.ts';
import type { X509Signed } from '../signature.ts';
import { fromPem, readExtensions, readSigned, toPem, type Extension } from './signed.ts';
import {
  readGeneralName,
  readName,
  readNameConstraints,
  type DistinguishedName,
  type GeneralName,
  type NameConstraints,
} from './names.ts';

export interface Certificate extends Restrictions {
  /** As its issuer signed it, in DER and in PEM. */
  x509: Pick<X509Certificate, 'raw' | 'subject' | 'toString'>;
  key: PublicKey;
  signed: X509Signed;
  serialNumber: bigint;
  subject: DistinguishedName;
  issuer: DistinguishedName;
  /** The subject's common name, or its whole name on one line. */
  name: string;
  notBefore: Date;
  notAfter: Date;
  /**
   * RFC 5280 §4.2.1.9, `pathLenConstraint`: how many CAs may stand between it and a signer. Undefined if it is no CA.
   */
  authorityDepth: number | undefined;
  /** The web addresses of its CRL distribution points. */
  crlUrls: string[];
  /** Has a critical extension that is not applied here, such as policy constraints. */
  hasUnknownRestriction: boolean;
}

interface Restrictions {
  /** The OIDs of its extended key usage, if it has one. */
  purposes?: string[];
  alternativeNames: GeneralName[];
  nameConstraints?: NameConstraints;
  /** One of the three above is there and cannot be read. */
  hasDamagedRestriction?: true;
}

const oids = {
  subjectKeyIdentifier: '2.5.29.14',
  // `x509.ca` reads an authority's. A signer's is not read: Certify marks its signing keys for encipherment.
  keyUsage: '2.5.29.15',
  subjectAltName: '2.5.29.17',
  issuerAltName: '2.5.29.18',
  basicConstraints: '2.5.29.19',
  nameConstraints: '2.5.29.30',
  crlDistributionPoints: '2.5.29.31',
  certificatePolicies: '2.5.29.32',
  authorityKeyIdentifier: '2.5.29.35',
  extendedKeyUsage: '2.5.29.37',
  // RFC 5280 §6.1.5 (g): these fail a path only where policy constraints demand a policy.
  policyMappings: '2.5.29.33',
  inhibitAnyPolicy: '2.5.29.54',
};
const understood = new Set(Object.values(oids));
const tags = { version: 0xa0, extensions: 0xa3, distributionPoint: 0xa0, fullName: 0xa0 };

function read<T>(extensions: Extension[], id: string, reader: (value: DerItem | undefined) => T): T | undefined {
  const extension = extensions.find(({ oid }) => oid === id);
  return extension && reader(extension.value());
}

/** Never throws: a stored anchor with a damaged extension must still open, so that it can be shown and removed. */
function restrictionsOf(extensions: Extension[]): Restrictions {
  try {
    return {
      purposes: read(extensions, oids.extendedKeyUsage, (value) => inside(value).map(oidOf)),
      alternativeNames: read(extensions, oids.subjectAltName, (value) => inside(value).map(readGeneralName)) ?? [],
      nameConstraints: read(extensions, oids.nameConstraints, readNameConstraints),
    };
  } catch {
    return { alternativeNames: [], hasDamagedRestriction: true };
  }
}

function crlUrlsOf(extensions: Extension[]): string[] {
  const namesOf = (point: DerItem) =>
    inside(tagged(inside(tagged(inside(point), tags.distributionPoint)), tags.fullName)).map(readGeneralName);
  const isWeb = (url: string) => /^https?:\/\/[!-~]{1,2000}$/i.test(url) && URL.canParse(url);
  try {
    const names = read(extensions, oids.crlDistributionPoints, (value) => inside(value).flatMap(namesOf)) ?? [];
    return names.flatMap((name) => (name.form === 'uri' && isWeb(name.text) ? [name.text] : []));
  } catch {
    return [];
  }
}

function describe(x509: X509Certificate, written: Certificate['x509'] = x509): Certificate {
  const { fields, signed } = readSigned(written.raw);
  const [serialNumber, , issuer, , subject, keyInfo] = fields.filter(({ tag }) => tag !== tags.version);
  const extensions = readExtensions(inside(tagged(fields, tags.extensions))[0]);
  const pathLength = read(extensions, oids.basicConstraints, (value) => tagged(inside(value), derTag.integer));
  // Node gives no subject at all for an empty name.
  const shown = (x509.subject as string | undefined) ?? '';
  return {
    x509: written,
    signed,
    key: keyFromDer(keyInfo?.encoded ?? Buffer.of()),
    serialNumber: integerOf(serialNumber),
    subject: readName(subject),
    issuer: readName(issuer),
    name: /^CN=(.*)$/m.exec(shown)?.[1] ?? shown.replaceAll('\n', ', '),
    notBefore: new Date(x509.validFrom),
    notAfter: new Date(x509.validTo),
    authorityDepth: x509.ca ? (pathLength ? Number(integerOf(pathLength)) : Infinity) : undefined,
    crlUrls: crlUrlsOf(extensions),
    hasUnknownRestriction: extensions.some(({ oid, critical }) => critical && !understood.has(oid)),
    ...restrictionsOf(extensions),
  };
}

/**
 * Some issuers' software leaves a needless zero before a serial number, which OpenSSL refuses. RFC 5280 §4.1.2.2 asks
 * for grace with such numbers. OpenSSL reads a copy; the signature and the serial number are those of the original.
 */
function withPaddedSerial(pemOrDer: string | Uint8Array): Certificate | undefined {
  try {
    const bytes = Buffer.from(pemOrDer);
    const raw = bytes[0] === derTag.sequence ? bytes : fromPem('CERTIFICATE', bytes.toString())[0];
    if (!raw || readDer(raw).length !== 1) return undefined;
    const copy = Buffer.from(raw);
    const serial = tagged(readSigned(copy).fields, derTag.integer)?.content;
    if (serial?.[0] !== 0) return undefined;
    serial[0] = 1;
    const x509 = new X509Certificate(copy);
    return describe(x509, { raw, subject: x509.subject, toString: () => toPem('CERTIFICATE', raw) });
  } catch {
    return undefined;
  }
}

export function parseCertificate(pemOrDer: string | Uint8Array): Certificate {
  try {
    return describe(new X509Certificate(pemOrDer));
  } catch (error) {
    const padded = withPaddedSerial(pemOrDer);
    if (padded) return padded;
    throw isProblem(error) ? error : malformed('The certificate is damaged.');
  }
}
