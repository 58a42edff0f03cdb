import { keyFromDid, readableKeyIn, withoutFragment } from '../crypto/did.ts';
import { asList, type Json, type JsonObject } from '../base/json.ts';
import { isProblem } from '../base/problem.ts';
import type { EvidenceCode } from '../base/reason-codes.ts';
import type { KeyType, PublicKey } from '../crypto/public-key.ts';
import { verifySignature, type Signed } from '../crypto/signature.ts';
import type { Binding, Holder, Reason } from './findings.ts';
import type { Keyring } from './keyring.ts';
import { refusal } from './refusal.ts';
import type { Content, HolderProof, Presenter } from './unverified.ts';
import { hasStarted, unixDates } from './validity.ts';

export const badHolderProof = (cause: string) =>
  refusal('holder-proof-invalid', `The wallet's proof is not valid: ${cause}.`);

/** Inji labels a secp256k1 proof ES256. Both use SHA-256 and the key names the curve, so the label decides nothing. */
export const asHolderMeant = (signed: Signed, keyType: KeyType): Signed =>
  signed.algorithm === 'ES256' && keyType === 'secp256k1' ? { ...signed, algorithm: 'ES256K' } : signed;

export const verifyHolderSignature = (signed: Signed | undefined, key: PublicKey) =>
  signed !== undefined && verifySignature(asHolderMeant(signed, key.type), key);

/** RFC 7519 §4.1.4 and §4.1.5. `iat` is not judged: the nonce shows that a proof is fresh. */
export function checkProofDates({ nbf, exp }: JsonObject, now: Date): void {
  if (unixDates(exp).some((end) => end <= now)) throw badHolderProof('it has expired');
  if (!unixDates(nbf).every((start) => hasStarted(start, now))) throw badHolderProof('it is dated in the future');
}

/** Call it on signed values only. A proof counts only when there is a nonce for it to answer. */
export function checkRequest(
  binding: Binding | undefined,
  nonce: Json | undefined,
  audience: Json | undefined,
): boolean {
  if (binding?.nonce !== undefined && nonce !== binding.nonce) {
    throw refusal('wrong-nonce', 'The wallet answered another request. This may be a replay; scan the code again.');
  }
  if (binding?.audience !== undefined && !asList(audience).includes(binding.audience)) {
    throw refusal('wrong-audience', 'The wallet made this presentation for another verifier.');
  }
  return binding?.nonce !== undefined;
}

/** Nothing is ever resolved: the key is in the DID, or among those held. */
export function presenterKey(keyId: string, { issuers }: Keyring) {
  return (
    readableKeyIn(keyId) ??
    issuers.flatMap(({ keys }) => keys).find(({ id }) => id === keyId && isOwnKey(keyId, issuers))?.key
  );
}

/**
 * Whether every issuer that holds this key id also owns its DID, so that one issuer cannot plant a key under
 * another's.
 */
const isOwnKey = (keyId: string, issuers: Keyring['issuers']) =>
  issuers.every(({ keys, names }) => names.includes(withoutFragment(keyId)) || !keys.some(({ id }) => id === keyId));

function isSubject({ subject }: Content, { key, did }: Exclude<Presenter, string>): boolean {
  if (subject === undefined) return false;
  try {
    // Keys are compared, not DIDs: issuers and wallets spell one did:jwk differently.
    const own = typeof subject === 'string' ? keyFromDid(subject) : subject();
    return own ? own.thumbprint === key.thumbprint : withoutFragment(String(subject)) === did;
  } catch (error) {
    if (isProblem(error)) return false;
    throw error;
  }
}

function proofOf(
  content: Content,
  presenter: Presenter | undefined,
  binding: Binding | undefined,
  now: Date,
): HolderProof {
  const own = content.checkHolder?.(binding, now);
  if (presenter === undefined || own === 'subject') return own ?? 'missing';
  if (typeof presenter !== 'string' && isSubject(content, presenter)) return 'subject';
  // A key-bound credential that lacks its own proof still lacks it inside a presentation that someone else signed.
  if (own === 'missing') return own;
  return typeof presenter === 'string' ? presenter : 'other-key';
}

const nonstandard = {
  'inji-legacy': "This version of Inji sends a proof that is not standard and does not cover the door's request",
  'inji-mdoc': "Inji's proof for this kind of document is not standard and cannot be checked",
};

/** Throws if a proof is wrong, or if the request demands one and there is none. */
export function judgeHolder(
  content: Content,
  presenter: Presenter | undefined,
  binding: Binding | undefined,
  now: Date,
): { holder: Holder; note?: Reason<EvidenceCode> } {
  const proof = proofOf(content, presenter, binding, now);
  if (proof === 'subject' || proof === 'other-key') return { holder: proof };
  if (proof === 'unbound' || proof === 'unchecked') return { holder: 'none' };
  const tolerated = !binding || binding.tolerate?.includes(proof);
  if (proof === 'missing') {
    if (tolerated) return { holder: 'none' };
    throw refusal('holder-proof-missing', 'The wallet sent no proof that it answers this request.');
  }
  if (!tolerated) throw refusal('holder-proof-nonstandard', `${nonstandard[proof]}.`);
  const message = `${nonstandard[proof]}, so the holder is not proven.`;
  return { holder: 'none', note: { code: 'holder-proof-nonstandard', message } };
}
