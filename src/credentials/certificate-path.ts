// RFC 5280 §6, without policies, name constraints or certificate revocation.
import type { Certificate } from './certificate.ts';
import { refusal } from './refusal.ts';

const longestChain = 8;

const badCertificate = (cause: string) =>
  refusal('bad-certificate', `The issuer's certificate cannot be trusted: ${cause}.`);

function wasSignedBy({ x509 }: Certificate, parent: Certificate): boolean {
  try {
    return x509.issuer === parent.x509.subject && x509.verify(parent.x509.publicKey);
  } catch {
    return false;
  }
}

/** From the signer, who comes first in `chain`, to an anchor. Only signatures and names are checked so far. */
export function buildPath(chain: Certificate[], anchors: Certificate[]): Certificate[] | undefined {
  const path = chain.slice(0, 1);
  for (let last; (last = path.at(-1)) && path.length <= longestChain;) {
    const child = last;
    if (anchors.some((anchor) => anchor.x509.raw.equals(child.x509.raw))) return path;
    const parent = [...anchors, ...chain].find((other) => !path.includes(other) && wasSignedBy(child, other));
    if (!parent) break;
    path.push(parent);
  }
  return undefined;
}

export function pathProblem(path: Certificate[], now: Date) {
  const authorities = path.slice(1);
  if (authorities.some(({ authorityDepth = -1 }, below) => authorityDepth < below)) {
    return badCertificate('it was issued by one that may not issue it');
  }
  // An anchor is trusted as it is. The signer's key usage is not read: Certify marks its signing keys for encipherment.
  if (path.slice(0, -1).some((certificate) => certificate.hasUnknownRestriction)) {
    return badCertificate('it has a restriction that Lintel cannot apply');
  }
  if (!path.every(({ notAfter }) => now <= notAfter)) return badCertificate('it has expired');
  if (!path.every(({ notBefore }) => now >= notBefore)) return badCertificate('it is not valid yet');
  return undefined;
}
