// The one place where a credential meets the trust store. Keys come from the store alone, never from the credential.
import { readableKeyIn, withoutFragment } from '../crypto/did.ts';
import { excerpt, isProblem, type Problem } from '../base/problem.ts';
import type { PublicKey } from '../crypto/public-key.ts';
import type { Certificate } from '../crypto/x509/certificate.ts';
import type { Issuer } from './keyring.ts';
import { altered, refusal } from './refusal.ts';
import { anyIssuer } from './trust-material.ts';
import type { Content, SignedDocument } from './unverified.ts';

export interface Authentic {
  issuer: Issuer;
  content: Content;
  /** The certificates that the key rests on, still to be checked; empty for a pinned key. */
  path: Certificate[];
}

type Attempt = Omit<Authentic, 'content'> & { keys: PublicKey[] };

/**
 * The trusted issuers whose keys may sign for the issuer that a credential names. A bare trust anchor, such as an
 * IACA, may sign under any name except that of another trusted issuer.
 */
function candidatesFor(name: string | undefined, issuers: Issuer[]): Issuer[] {
  const named = issuers.filter(({ names }) => name === undefined || names.includes(name));
  const standsIn = ({ nameless, trusted }: Issuer) => nameless && (named.length === 0 || trusted.id === anyIssuer);
  return [...named, ...issuers.filter((issuer) => standsIn(issuer) && !named.includes(issuer))];
}

/** A JWKS has `kid` where a DID document has `did#kid`. */
const sameKeyId = (one: string, other: string) =>
  one === other || one.endsWith(`#${other.replace(/^#/, '')}`) || other.endsWith(`#${one.replace(/^#/, '')}`);

/** A key id is a hint that saves time. It can neither add a key nor rule one out. */
function keysOf({ keys }: Issuer, { keyIds }: SignedDocument) {
  const isNamed = ({ id }: Issuer['keys'][number]) => id !== undefined && keyIds.some((keyId) => sameKeyId(id, keyId));
  return [...keys.filter(isNamed), ...keys.filter((key) => !isNamed(key))].map(({ key }) => key);
}

/** Whether the credential points at a key that is held, so that a failed check means tampering and not a missing key. */
function pointsAtHeldKey(credential: SignedDocument, issuer: Issuer): boolean {
  if (credential.certificates.length > 0) {
    if (issuer.pathFrom(credential.certificates)) return true;
    if (credential.issuer === undefined) return false;
  }
  const { keyIds } = credential;
  const held = [...issuer.keys, ...(credential.certificates.length > 0 ? [] : issuer.anchors)];
  if (credential.issuer === undefined && issuer.trusted.id !== anyIssuer) return false;
  if (issuer.nameless && issuer.trusted.id !== anyIssuer) return false;
  return held.some((entry) => {
    const id = 'id' in entry ? entry.id : undefined;
    const matches = (keyId: string) => {
      const thumbprint = readableKeyIn(keyId)?.thumbprint;
      return thumbprint ? thumbprint === entry.key.thumbprint : id === undefined || sameKeyId(id, keyId);
    };
    return keyIds.length === 0 || keyIds.some(matches);
  });
}

/** Chooses the reason to give, once no trusted key has verified the signature. It cannot accept anything. */
function explainFailure(credential: SignedDocument, candidates: Issuer[], all: Issuer[]): Problem {
  if (candidates.some((issuer) => pointsAtHeldKey(credential, issuer))) return altered();
  const known = candidates.find(({ names }) => credential.issuer !== undefined && names.includes(credential.issuer));
  const isForeign = (keyId: string) =>
    (known && keyId.startsWith('did:') && !known.names.includes(withoutFragment(keyId))) ||
    all.some(
      (other) => !candidates.includes(other) && keyId.includes(':') && other.keys.some(({ id }) => id === keyId),
    );
  if (credential.keyIds.some(isForeign)) {
    return refusal('key-not-issuers', 'This credential was signed with a key that does not belong to its issuer.');
  }
  if (known) {
    const name = excerpt(known.trusted.name);
    return refusal(
      'unknown-key',
      `This station does not have the key that signed this credential. Refresh ${name} under Trust.`,
    );
  }
  return refusal('untrusted-issuer', 'This credential comes from an issuer that this door does not trust.');
}

/** The signer's key, if the credential's own chain ends at a trust anchor. */
function certifiedKey({ certificates }: SignedDocument, candidates: Issuer[]): PublicKey | undefined {
  try {
    return candidates.find((issuer) => issuer.pathFrom(certificates))?.pathFrom(certificates)?.[0]?.key;
  } catch (error) {
    // The credential may still be signed by a key that is pinned.
    if (isProblem(error)) return undefined;
    throw error;
  }
}

/** The keys that are trusted for the credential's issuer, in the order in which to try them. */
function* attemptsAt(credential: SignedDocument, candidates: Issuer[]): Generator<Attempt> {
  const certified = certifiedKey(credential, candidates)?.thumbprint;
  // An mdoc names no issuer, and would otherwise cost a signature check for every pinned key at the door.
  const unlikely: Attempt[] = [];
  for (const issuer of candidates) {
    const chained = issuer.pathFrom(credential.certificates);
    const pinned = { issuer, keys: keysOf(issuer, credential), path: [] };
    if (certified && !pinned.keys.some(({ thumbprint }) => thumbprint === certified)) unlikely.push(pinned);
    else yield pinned;
    // With no chain in the credential, as in a Claim 169 code, a trust anchor can only be the signer itself.
    const paths =
      credential.certificates.length === 0 ? issuer.anchors.map((anchor) => [anchor]) : chained ? [chained] : [];
    for (const path of paths) yield { issuer, keys: path.slice(0, 1).map(({ key }) => key), path };
  }
  yield* unlikely;
}

/**
 * Throws unless a key that is trusted for the credential's issuer signed it. One key or authority may be in several
 * entries, so an entry that `objectTo` rules out leaves the others to be tried.
 */
export async function authenticate(
  credential: SignedDocument,
  issuers: Issuer[],
  objectTo: (authentic: Authentic) => Problem | undefined,
): Promise<Authentic> {
  credential.requireSignature();
  const candidates = candidatesFor(credential.issuer, issuers);
  const objections: Problem[] = [];
  for (const { issuer, keys, path } of attemptsAt(credential, candidates)) {
    const content = keys.length > 0 ? await credential.open(keys, issuer.contexts) : undefined;
    if (!content) continue;
    const authentic = { issuer, content, path };
    const objection = objectTo(authentic);
    if (!objection) return authentic;
    objections.push(objection);
  }
  // An entry that is trusted for this type of credential gives a more useful reason than one that is not.
  const objection = objections.find(({ code }) => code !== 'type-not-trusted') ?? objections[0];
  throw objection ?? explainFailure(credential, candidates, issuers);
}
