// Which CRLs an issuer needs, and which it has. They are kept among its status lists.
import { buildPath, wasIssuedBy } from '../crypto/x509/chain.ts';
import { sameName } from '../crypto/x509/names.ts';
import { parseCertificate, type Certificate } from '../crypto/x509/certificate.ts';
import { isCrlText } from '../credentials/status/crl.ts';
import type { IssuerRecord } from './record.ts';

export const heldCrls = ({ statusLists }: IssuerRecord) => statusLists.filter(({ content }) => isCrlText(content));

/** Those of `certificates` that are authorities below one of `anchors`. */
export const authoritiesUnder = (anchors: Certificate[], certificates: Certificate[]) =>
  certificates.filter(
    (one) => one.authorityDepth !== undefined && (buildPath([one, ...certificates], anchors)?.length ?? 0) > 1,
  );

/** Those whose CRLs may be stored for an issuer. */
export function crlSignersOf({ anchors: pems, intermediates = [] }: IssuerRecord): Certificate[] {
  const anchors = pems.map(parseCertificate);
  return [...anchors, ...authoritiesUnder(anchors, intermediates.map(parseCertificate))];
}

/** Only these CRLs can be checked before a visitor comes: any other is signed by an authority that is not held. */
export const crlUrlsUnder = (signers: Certificate[], certificates: Certificate[]) =>
  certificates
    .filter(
      (certificate) => certificate.crlUrls.length > 0 && signers.some((signer) => wasIssuedBy(certificate, signer)),
    )
    .flatMap(({ crlUrls }) => crlUrls);

/** Each anchor that is known to publish a CRL. A root names its own, and any other certificate that of its issuer. */
function publishers({ anchors: pems, removedCrlUrls = [] }: IssuerRecord) {
  const anchors = pems.map(parseCertificate);
  return anchors.flatMap((anchor) => {
    const urls = anchors
      .filter(({ issuer }) => anchor.authorityDepth !== undefined && sameName(issuer, anchor.subject))
      .filter((named) => named === anchor || !sameName(named.issuer, named.subject))
      .flatMap(({ crlUrls }) => crlUrls)
      .filter((url) => !removedCrlUrls.includes(url));
    return urls.length > 0 ? [{ anchor, urls }] : [];
  });
}

/** Those that certificates name, and those that are held. */
export const crlUrlsOf = (issuer: IssuerRecord) => [
  ...new Set([
    ...publishers(issuer).flatMap(({ urls }) => urls),
    ...(issuer.crlUrls ?? []),
    ...heldCrls(issuer).map(({ url }) => url),
  ]),
];

/** The addresses of its lists that are no CRLs. */
export function statusUrlsOf(issuer: IssuerRecord): string[] {
  const crlUrls = crlUrlsOf(issuer);
  return issuer.statusUrls.filter((url) => !crlUrls.includes(url));
}

/** One for each authority whose signers could be revoked unnoticed. A sibling's CRL at the same address does not count. */
export function missingCrls(issuer: IssuerRecord): { url: string; authority?: string }[] {
  const [held, known] = [heldCrls(issuer), publishers(issuer)];
  const ofAnchors = known
    .filter(({ anchor }) => !held.some(({ authorityKeys }) => authorityKeys?.includes(anchor.key.thumbprint)))
    .flatMap(({ anchor, urls }) => urls.slice(0, 1).map((url) => ({ url, authority: anchor.name })));
  const ofSigners = (issuer.crlUrls ?? []).filter(
    (url) => !held.some((crl) => crl.url === url) && !known.some(({ urls }) => urls.includes(url)),
  );
  return [...ofAnchors, ...ofSigners.map((url) => ({ url }))];
}
