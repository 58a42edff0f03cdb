// From the certificates that a credential carries, in any order, to a path. Only names and signatures are checked here.
import { asList, isText, type Json } from '../../base/json.ts';
import { checkCount } from '../../base/limits.ts';
import { verifyX509Signature } from '../signature.ts';
import { fromPem } from './signed.ts';
import { sameName } from './names.ts';
import { parseCertificate, type Certificate } from './certificate.ts';

const longestPath = 8;

/** RFC 7515 §4.1.6 asks for base64 DER. walt.id and FIWARE write PEM text. */
export function certificatesOfX5c(x5c: Json | undefined): Buffer[] {
  const chain = asList(x5c)
    .filter(isText)
    .flatMap((text) => (text.includes('-----BEGIN') ? fromPem('CERTIFICATE', text) : [Buffer.from(text, 'base64')]));
  checkCount('certificates', chain);
  return chain;
}

const isSame = (one: Certificate, other: Certificate) => one.x509.raw.equals(other.x509.raw);
const namesAsIssuer = (child: Certificate, parent: Certificate) => sameName(child.issuer, parent.subject);

export const wasIssuedBy = (child: Certificate, parent: Certificate) =>
  namesAsIssuer(child, parent) && verifyX509Signature(child.signed, parent.key);

/** A credential's chain is tried against every trusted issuer in turn, so it is parsed once and remembered. */
const parsed = new WeakMap<Uint8Array[], Certificate[]>();

/** The signer first: the one that issued none of the others, or else is no authority. A wrong guess fails the signature. */
export function parseChain(ders: Uint8Array[]): Certificate[] {
  const known = parsed.get(ders);
  if (known) return known;
  const all = ders.map(parseCertificate);
  const issuesAnother = (parent: Certificate) =>
    all.some((child) => !isSame(child, parent) && namesAsIssuer(child, parent));
  const rank = (one: Certificate) => (issuesAnother(one) ? 2 : 0) + (one.authorityDepth === undefined ? 0 : 1);
  const chain = all.toSorted((one, other) => rank(one) - rank(other));
  parsed.set(ders, chain);
  return chain;
}

/** `start`, and above it each one of `others` that issued the last. */
export function extendPath(start: Certificate[], others: Certificate[]): Certificate[] {
  const last = start.at(-1);
  const parent = last && others.find((other) => !start.some((one) => isSame(one, other)) && wasIssuedBy(last, other));
  return parent ? extendPath([...start, parent], others) : start;
}

/** From the signer up, as far as the credential's own certificates go. */
export function chainOfSigner(ders: Uint8Array[]): Certificate[] {
  const chain = parseChain(ders);
  return extendPath(chain.slice(0, 1), chain);
}

/**
 * The shortest certification path from the signer, who comes first in `chain`, to a trust anchor.
 * With cross-certificates there may be several.
 */
export function buildPath(chain: Certificate[], anchors: Certificate[]): Certificate[] | undefined {
  const paths = [chain.slice(0, 1)];
  const unused = new Set(chain.slice(1));
  for (const path of paths) {
    const last = path.at(-1);
    if (!last) continue;
    if (anchors.some((anchor) => isSame(anchor, last))) return path;
    if (path.length >= longestPath) continue;
    const anchor = anchors.find((other) => wasIssuedBy(last, other));
    if (anchor) return [...path, anchor];
    for (const parent of unused) if (wasIssuedBy(last, parent) && unused.delete(parent)) paths.push([...path, parent]);
  }
  return undefined;
}
