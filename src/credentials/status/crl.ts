// RFC 5280 §5: certificate revocation lists. Node has no class for them.
import { derTag, inside, integerOf, isTime, tagged, type DerItem } from '../../crypto/der.ts';
import { isProblem, malformed, Problem } from '../../base/problem.ts';
import { verifyX509Signature, type X509Signed } from '../../crypto/signature.ts';
import { fromPem, readExtensions, readSigned, toPem, type Extension } from '../../crypto/x509/signed.ts';
import { readName, sameName, type DistinguishedName } from '../../crypto/x509/names.ts';
import type { Certificate } from '../../crypto/x509/certificate.ts';

/** Decoded, and not verified. */
export interface Crl {
  der: Buffer;
  signed: X509Signed;
  issuer: DistinguishedName;
  number: bigint | undefined;
  thisUpdate: Date;
  nextUpdate: Date | undefined;
  /** Serial numbers. */
  revoked: Set<bigint>;
}

const pemLabel = 'X509 CRL';
const tags = { extensions: 0xa0, indirect: 0x84 };
const oids = {
  issuerAltName: '2.5.29.18',
  number: '2.5.29.20',
  reason: '2.5.29.21',
  invalidityDate: '2.5.29.24',
  distributionPoint: '2.5.29.28',
  authorityKeyIdentifier: '2.5.29.35',
};
const understood = new Set(Object.values(oids));
const deltaIndicator = '2.5.29.27';

export const isCrlText = (content: string) => content.startsWith(`-----BEGIN ${pemLabel}-----`);
export const crlToPem = (der: Buffer) => toPem(pemLabel, der);

const damaged = () => malformed('The CRL is damaged.');
const unusable = (cause: string) => new Problem('unsupported', `The CRL cannot be used: ${cause}.`);

function timeOf({ tag, content }: DerItem): Date {
  const text = content.toString('latin1');
  const century = tag === derTag.utcTime ? (text < '50' ? '20' : '19') : '';
  const date = new Date((century + text).replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)Z$/, '$1-$2-$3T$4:$5:$6Z'));
  if (Number.isNaN(date.getTime())) throw damaged();
  return date;
}

function requireUnderstood(extensions: Extension[]): void {
  if (extensions.some(({ oid }) => oid === deltaIndicator)) throw unusable('it is a delta CRL. Give the complete one');
  const scope = inside(extensions.find(({ oid }) => oid === oids.distributionPoint)?.value());
  if (tagged(scope, tags.indirect)?.content[0]) throw unusable('it is an indirect CRL');
  if (extensions.some(({ oid, critical }) => critical && !understood.has(oid))) {
    throw unusable('it has a critical extension that Lintel cannot apply');
  }
}

function serialNumberOf(entry: DerItem): bigint {
  const [serialNumber, , extensions] = inside(entry);
  if (serialNumber?.tag !== derTag.integer) throw damaged();
  requireUnderstood(readExtensions(extensions));
  return integerOf(serialNumber);
}

function readCrl(der: Buffer): Crl {
  const { fields, signed } = readSigned(der);
  const [, issuer, entries] = fields.filter(({ tag }) => tag === derTag.sequence);
  const [thisUpdate, nextUpdate] = fields.filter(isTime).map(timeOf);
  if (!thisUpdate) throw damaged();
  const extensions = readExtensions(inside(tagged(fields, tags.extensions))[0]);
  requireUnderstood(extensions);
  const number = extensions.find(({ oid }) => oid === oids.number);
  return {
    ...{ der, signed, thisUpdate, nextUpdate },
    issuer: readName(issuer),
    number: number && integerOf(number.value()),
    revoked: new Set(inside(entries).map(serialNumberOf)),
  };
}

/** Every CRL in PEM text. Throws unless there is one, and all can be used. */
export function parseCrls(pem: string): Crl[] {
  try {
    const crls = fromPem(pemLabel, pem).map(readCrl);
    if (crls.length === 0) throw damaged();
    return crls;
  } catch (error) {
    throw isProblem(error) && error.code === 'unsupported' ? error : damaged();
  }
}

/** For each CRL, the keys that were tried on it, by thumbprint. */
const tried = new WeakMap<Crl, Map<string, boolean>>();

/** Roots may share a name and an address, so only the key tells whose CRL it is. */
export function isCrlOf(crl: Crl, { subject, key }: Certificate): boolean {
  if (!sameName(crl.issuer, subject)) return false;
  const results = tried.get(crl) ?? new Map<string, boolean>();
  const verified = results.get(key.thumbprint) ?? verifyX509Signature(crl.signed, key);
  tried.set(crl, results.set(key.thumbprint, verified));
  return verified;
}

/** Whether a certificate on the path is on a CRL of the one above it. An outdated CRL still revokes. */
export const isRevokedPath = (path: Certificate[], crls: Crl[]) =>
  path.some(({ serialNumber }, at) => {
    const authority = path[at + 1];
    return authority && crls.some((crl) => crl.revoked.has(serialNumber) && isCrlOf(crl, authority));
  });
