import type { PolicyCode } from '../base/reason-codes.ts';
import type { CredentialSummary, Holder, Reason, Status } from '../credentials/findings.ts';
import type { Decision } from '../base/decision.ts';

export type { Decision };

/** The same shape in the command line, the API and the event stream. */
export interface Verdict {
  decision: Decision;
  status: Status;
  holder: Holder;
  /** The most serious first. An acceptance may carry notes, such as that the holder is not proven. */
  reasons: Reason[];
  credentials: CredentialSummary[];
}

export interface RuleResult {
  /** The rule, in words. */
  rule: string;
  decision: Decision;
  /** Absent when the rule is plainly met. */
  reason?: Reason<PolicyCode>;
}

/** What a request to a wallet has to ask for, and no more. */
export interface DoorNeeds {
  /** Any one of these types, `vct` values or mdoc document types; empty for any credential. */
  types: string[];
  /** Each entry is met by any one of its claim names, the most private first. A dot descends into a claim. */
  claims: { names: string[]; required: boolean }[];
  holderProof: boolean;
}

export interface EarlierUse {
  at: string;
  /** The name of the door, if it was another one. */
  door?: string;
  /** From when the re-entry rule lets the person in again; absent if it never does. */
  againAt?: string;
}

/** A verdict as events and API results carry it. */
export type ClaimlessVerdict = Omit<Verdict, 'credentials'> & { credentials: Omit<CredentialSummary, 'claims'>[] };

export const withoutClaims = (verdict: Verdict): ClaimlessVerdict => ({
  ...verdict,
  credentials: verdict.credentials.map(({ claims, ...rest }) => rest),
});
