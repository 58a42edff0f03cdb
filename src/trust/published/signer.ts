import { sha256 } from '../../base/bytes.ts';
import { Problem } from '../../base/problem.ts';
import type { Certificate } from '../../crypto/x509/certificate.ts';
import { buildPath, chainOfSigner, parseChain } from '../../crypto/x509/chain.ts';
import { pathProblem } from '../../credentials/certificates/path.ts';
import { shownText, type Edition } from './edition.ts';

/** A list whose signature holds. Whether its signer is to be believed is still open. */
export interface SignedList {
  edition: Edition;
  /** The signer first, and then any authorities above it. */
  path: Certificate[];
}

/** A certificate by which the list could be pinned. */
export interface ListSigner {
  fingerprint: string;
  name: string;
  /** PEM. */
  certificate: string;
  /** Why the list cannot be taken on this certificate's word. */
  fault?: string;
}

export const hashOf = ({ x509 }: Certificate) => sha256(x509.raw).toString('hex');

export const alteredList = () =>
  new Problem('bad-signature', "The list's signature does not hold: it has been altered or damaged.");

/** The certificate that made the signature, from those that the list carries or else those that are pinned. */
export function findSigner(carried: Uint8Array[], pinned: Certificate[], signed: (by: Certificate) => boolean) {
  const signer = (carried.length > 0 ? parseChain(carried) : pinned).find(signed);
  if (signer) return signer;
  if (carried.length + pinned.length > 0) throw alteredList();
  throw new Problem('wrong-signer', "The list does not carry its signer's certificate. Give that too.");
}

/** Up to a pinned root if there is one, since a list may leave its root out. */
export function pathOf(signer: Certificate, carried: Uint8Array[], pinned: Certificate[]): Certificate[] {
  const chain = chainOfSigner(carried);
  const own = chain[0] && hashOf(chain[0]) === hashOf(signer) ? chain : [signer];
  return buildPath(own, pinned) ?? own;
}

/** Each certificate on the path, judged as if it were the trust anchor. */
export const signersOf = (path: Certificate[], now: Date) =>
  path.map((certificate, at): ListSigner => ({
    fingerprint: hashOf(certificate),
    name: shownText(certificate.name),
    certificate: certificate.x509.toString(),
    fault: pathProblem(path.slice(0, at + 1), now)?.message.replace("The issuer's", "The list signer's"),
  }));
