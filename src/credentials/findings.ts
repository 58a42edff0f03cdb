import type { Json, JsonObject } from '../base/json.ts';
import type { EvidenceCode, ReasonCode } from '../base/reason-codes.ts';
import type { Identity } from './identity.ts';

export type Format = 'ldp_vc' | 'jwt_vc' | 'sd-jwt' | 'mso_mdoc' | 'claim169';
export type Status = 'valid' | 'invalid' | 'expired' | 'not-yet-valid' | 'revoked' | 'unknown-key' | 'undecodable';
/** `subject`: the credential's own key signed this request. `other-key`: another key did. */
export type Holder = 'subject' | 'other-key' | 'none';
export type CheckResult = 'pass' | 'fail' | 'unknown' | 'none';

export interface Reason<Code extends ReasonCode = ReasonCode> {
  code: Code;
  /** A sentence that a door attendant understands. It holds no claim values, because it is logged. */
  message: string;
}

/** The part of a credential's findings that a verdict publishes. */
export interface CredentialSummary {
  format: Format;
  /** As the credential names it: a mere claim unless `checks.issuer` is `pass`. */
  issuer: string;
  /** Signed types only; empty unless the signature holds. */
  types: string[];
  /** Signed claims only, as the issuer wrote them; empty unless the signature holds. */
  claims: JsonObject;
  /** Paths of what the signature does not cover. */
  unsigned: string[];
  checks: Record<'signature' | 'issuer' | 'dates' | 'revocation', CheckResult>;
}

export interface CredentialFindings extends CredentialSummary {
  status: Status;
  holder: Holder;
  reasons: Reason<EvidenceCode>[];
  /** Present only when a trusted key signed the credential. */
  proven?: Proven;
  /** The credential as it arrived, without the presentation around it. Never log it. */
  source: string | JsonObject;
}

export interface Proven extends Identity {
  /** The trusted issuer whose key signed. Rules and the screen go by this, not by the credential's own word. */
  issuer: { id: string; name: string };
  /** The signed face, as a `data:` URI that a browser can show. */
  face?: string;
  /** Why `checks.revocation` is `unknown`. */
  revocationProblem?: string;
  /** Its issuer is on a list for which the operator accepts unknown revocation, and none of its status lists is held. */
  unknownRevocationAccepted?: boolean;
  /** When the oldest status list behind `checks.revocation` was fetched; absent if they were supplied for this run. */
  statusFetchedAt?: string;
  /** What lies behind `checks.revocation`: the worst answer for each status purpose. */
  statusByPurpose?: { purpose: string; result: CheckResult; doubt?: string }[];
  /** Groups of claims that share one IRI, so that a holder can exchange their values. */
  interchangeable: string[][];
  /** JSON-LD: the signed types as full IRIs. */
  typeIris: string[];
  /** The signed data in the shape that queries address: the credential, the SD-JWT payload, or mdoc namespaces. */
  document: JsonObject;
}

export interface Findings {
  /** The worst of the credentials' and the presentation's. */
  status: Status;
  /** The weakest of the credentials'. */
  holder: Holder;
  reasons: Reason<EvidenceCode>[];
  credentials: CredentialFindings[];
}

/** What a channel took from a visitor. Nothing in it is verified. */
export type Presented =
  /** Credentials or presentations in any format, each as text or as parsed JSON. */
  | { kind: 'tokens'; tokens: Json[] }
  /** The content of a QR code. */
  | { kind: 'code'; bytes: Uint8Array }
  /** An image, a PDF, or a saved credential or code. */
  | { kind: 'file'; bytes: Uint8Array };

/** The request that a presentation must answer. Without one, no holder is ever proven. */
export interface Binding {
  nonce?: string;
  audience?: string;
  /** The CBOR of each SessionTranscript that an mdoc's device proof may cover. */
  mdocTranscripts?: Uint8Array[];
  /** The reader's private JWK, for an mdoc with a device MAC. */
  mdocReaderKey?: JsonObject;
  /**
   * Proofs that count as an unproven holder instead of a refusal: none at all; that of Inji 0.15 and 0.16,
   * which does not cover the nonce; Inji's mdoc signature, which is not COSE. A wrong proof is always refused.
   */
  tolerate?: ('missing' | 'inji-legacy' | 'inji-mdoc')[];
}
