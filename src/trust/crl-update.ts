import { crlToPem, isCrlOf, parseCrls, type Crl } from '../credentials/status/crl.ts';
import { excerpt, isProblem, Problem } from '../base/problem.ts';
import { crlSignersOf } from './crl-addresses.ts';
import { refuseFutureDate } from './future-date.ts';
import type { IssuerRecord, StatusListRecord } from './record.ts';

/** RFC 5280 §5.2.3. Replaying an old CRL would otherwise take a revocation back. */
const isOlder = (crl: Crl, than: Crl) =>
  crl.number !== undefined && than.number !== undefined && crl.number !== than.number
    ? crl.number < than.number
    : crl.thisUpdate < than.thisUpdate;

const timeOf = (choose: (...times: number[]) => number, dates: Date[]) =>
  dates.length > 0 ? new Date(choose(...dates.map(Number))).toISOString() : undefined;

/** `kept` goes by the thumbprint of each authority's key. */
function recordOfCrls(url: string, kept: Map<string, Crl>, fetchedAt: string | undefined): StatusListRecord {
  const crls = [...kept.values()];
  return {
    url,
    content: crls.map(({ der }) => crlToPem(der)).join(''),
    fetchedAt,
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

/**
 * What to keep for an address that served `content`. Throws unless one of the issuer's authorities signed it.
 * Sibling roots may share an address, so a CRL replaces only that of its own authority.
 */
export function updatedCrls(url: string, content: string, issuer: IssuerRecord, now: Date): StatusListRecord {
  const signers = crlSignersOf(issuer);
  const byAuthority = (pem: string) =>
    parseCrls(pem).flatMap((crl) => {
      const authority = signers.find((signer) => isCrlOf(crl, signer));
      return authority ? [[authority.key.thumbprint, crl] as const] : [];
    });
  const offered = byAuthority(content);
  if (offered.length === 0) {
    throw new Problem(
      'bad-signature',
      `The CRL at ${excerpt(url)} is not signed by a certificate that is trusted for this issuer. For an intermediate authority's CRL, add a sample credential too.`,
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
  return recordOfCrls(url, kept, now.toISOString());
}

/** Undefined for a list of another kind, or one that is damaged. */
function crlsByAuthority({ content, authorityKeys }: StatusListRecord): Map<string, Crl> | undefined {
  try {
    return authorityKeys && new Map(parseCrls(content).map((crl, at) => [authorityKeys[at] ?? '', crl]));
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

/** Each authority's newest CRL among two records of one address. Undefined unless both hold CRLs. */
export function mergedCrls(held: StatusListRecord, offered: StatusListRecord): StatusListRecord | undefined {
  if (held.content === offered.content) return undefined;
  const [ours, theirs] = [crlsByAuthority(held), crlsByAuthority(offered)];
  if (!ours || !theirs) return undefined;
  const newer = [...theirs].filter(([authority, crl]) => !isOlder(crl, ours.get(authority) ?? crl));
  return newer.length > 0 ? recordOfCrls(offered.url, new Map([...ours, ...newer]), offered.fetchedAt) : held;
}
