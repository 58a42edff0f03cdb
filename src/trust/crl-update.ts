import { parseCertificate } from '../crypto/x509/certificate.ts';
import { crlToPem, isCrlOf, parseCrls, type Crl } from '../credentials/status/crl.ts';
import { excerpt, Problem } from '../base/problem.ts';
import type { IssuerRecord, StatusListRecord } from './record.ts';
import { refuseFutureDate } from './sources.ts';

/** RFC 5280 §5.2.3. Replaying an old CRL would otherwise take a revocation back. */
const isOlder = (crl: Crl, than: Crl) =>
  crl.number !== undefined && than.number !== undefined && crl.number !== than.number
    ? crl.number < than.number
    : crl.thisUpdate < than.thisUpdate;

const timeOf = (choose: (...times: number[]) => number, dates: Date[]) =>
  dates.length > 0 ? new Date(choose(...dates.map(Number))).toISOString() : undefined;

/**
 * What to keep for an address that served `content`. Throws unless one of the issuer's anchors signed it.
 * Sibling roots may share an address, so a CRL replaces only that of its own authority.
 */
export function updatedCrls(url: string, content: string, issuer: IssuerRecord, now: Date): StatusListRecord {
  const anchors = issuer.anchors.map(parseCertificate);
  const byAuthority = (pem: string) =>
    parseCrls(pem).flatMap((crl) => {
      const authority = anchors.find((anchor) => isCrlOf(crl, anchor));
      return authority ? [[authority.key.thumbprint, crl] as const] : [];
    });
  const offered = byAuthority(content);
  if (offered.length === 0) {
    throw new Problem(
      'bad-signature',
      `The CRL at ${excerpt(url)} is not signed by a certificate that is trusted for this issuer.`,
    );
  }
  const held = issuer.statusLists.find((list) => list.url === url);
  const kept = new Map(held && byAuthority(held.content));
  for (const [authority, crl] of offered) {
    refuseFutureDate(`The CRL at ${excerpt(url)}`, crl.thisUpdate, now);
    const before = kept.get(authority);
    if (before && isOlder(crl, before)) {
      throw new Problem('older-list', `The CRL at ${excerpt(url)} is older than the one that is held.`);
    }
    kept.set(authority, crl);
  }
  const crls = [...kept.values()];
  return {
    url,
    content: crls.map(({ der }) => crlToPem(der)).join(''),
    fetchedAt: now.toISOString(),
    issuedAt: timeOf(
      Math.max,
      crls.map(({ thisUpdate }) => thisUpdate),
    ),
    expires: timeOf(
      Math.min,
      crls.flatMap(({ nextUpdate }) => nextUpdate ?? []),
    ),
    authorityKeys: [...kept.keys()],
  };
}
