import type { JsonObject } from '../base/json.ts';
import type { PersonKeys } from './person-keys.ts';
import type { Reentry } from './reentry.ts';
import type { RuleResult } from './rules.ts';
import type { Verdict } from './verdict.ts';

/** What the policy lets the screen show of a visitor. All of it is signed. */
export interface Shown {
  name?: string;
  /** A `data:` URI. */
  face?: string;
  /** The operator's name for the trusted issuer. */
  issuer?: string;
  type?: string;
  /** The age that the door asks for, when the visitor has reached it: "Over 18". */
  overAge?: number;
  claims: { name: string; value: string }[];
}

/** All that the policy says of one attempt, short of knowing who has already come in. */
export interface Judgement {
  verdict: Verdict;
  /** Each rule's result for the credential that was judged; none if the evidence already rejects it. */
  rules: RuleResult[];
  shown: Shown;
  /** The claims that the policy has the log keep; by default none. */
  logged?: JsonObject;
  /** Which of the findings' credentials was judged; absent when there is none. */
  credentialIndex?: number;
  /** The other credentials that answer a query, or with no query would do as well. They are used up with that one. */
  companionIndexes?: number[];
  /** The `byClaim` keys of each of those. */
  companionKeys?: string[][];
  reentry: Reentry;
  /** Who the judged credential says its holder is. */
  person?: PersonKeys;
}
