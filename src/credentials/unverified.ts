// What each format gives the verifier. Content exists only behind a signature check, so nothing can use it before one.
import type { JsonObject } from '../base/json.ts';
import type { PublicKey } from '../crypto/public-key.ts';
import { verifySignature, type Signed } from '../crypto/signature.ts';
import type { Binding, Format } from './findings.ts';
import type { Identity } from './identity.ts';
import type { Keyring } from './keyring.ts';
import type { ContextSet, PinnedContexts } from './formats/ldp/contexts.ts';
import { unsigned } from './refusal.ts';
import type { StatusEntry } from './status/entry.ts';
import type { Validity } from './validity.ts';

/** A credential or a status list, decoded and not verified: anyone could have written any member. */
export interface SignedDocument {
  source: string | JsonObject;
  issuer: string | undefined;
  keyIds: string[];
  /** DER, the signer's first. */
  certificates: Uint8Array[];
  /** Throws if there is no signature at all, which no choice of keys could mend. */
  requireSignature(): void;
  /** Undefined unless one of the keys signed it. Throws for what is signed and still unacceptable. */
  open(keys: PublicKey[], contexts: PinnedContexts): Content | undefined | Promise<Content | undefined>;
  /** What an operator would have to fetch to trust its issuer. */
  hints(): { types: string[]; contextUrls?: string[]; status: StatusEntry[] };
}

export interface Unverified extends SignedDocument {
  format: Format;
}

/** What a trusted key has signed. */
export interface Content {
  types: string[];
  claims: JsonObject;
  document: JsonObject;
  validity: Validity;
  /** mdoc: `validityInfo.signed` of the MSO. */
  signedAt?: Date;
  status: StatusEntry[];
  /** Of what was signed, never of the signature: a holder can turn one ECDSA signature into another. */
  digest: Buffer;
  /** For formats in which the digest depends on the proof that the holder chose. */
  identity?: Identity;
  /** The DID, or the key, of the holder that it was issued to. */
  subject?: string | (() => PublicKey);
  unsigned?: string[];
  linkedData?: { typeIris: string[]; interchangeable: string[][]; contexts: ContextSet; created: string | undefined };
  /** For formats that carry their own holder proof. Throws if the proof is wrong. */
  checkHolder?(binding: Binding | undefined, now: Date): HolderProof;
}

/** `unbound`: the credential names no key, so it can have no proof. `unchecked`: there is no request to check it against. */
export type HolderProof = 'subject' | 'other-key' | 'missing' | 'unbound' | 'unchecked' | 'inji-legacy' | 'inji-mdoc';

/** Whoever signed a presentation, or why nobody is known to have. */
export type Presenter = { key: PublicKey; did: string | undefined } | 'missing' | 'unchecked' | 'inji-legacy';

/** One token: a credential alone, or several under one holder's proof. */
export interface Bundle {
  credentials: Unverified[];
  /** Throws if the proof is wrong. `contents` are those of `credentials`. */
  checkPresenter?(check: PresenterCheck): Presenter | Promise<Presenter>;
}

export interface PresenterCheck {
  binding: Binding | undefined;
  contents: Content[];
  keyring: Keyring;
  now: Date;
}

/** `requireSignature` and `open` for the formats that have one signature over fixed bytes. */
export const signedOnce = (signed: Signed | undefined, read: () => Content) => ({
  requireSignature(): void {
    if (!signed?.signature.length) throw unsigned();
  },
  open: (keys: PublicKey[]) => (signed && keys.some((key) => verifySignature(signed, key)) ? read() : undefined),
});
