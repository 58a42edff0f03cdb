import type { Binding, Findings, Presented, Reason } from '../credentials/findings.ts';
import type { ChannelName } from '../base/channel-names.ts';
import type { JsonObject } from '../base/json.ts';
import type { Verdict } from '../policy/verdict.ts';
import type { StationEvent } from '../runtime/events.ts';

/** How valid findings meet a query. */
export interface QueryAnswer {
  /** For each part of it that is answered, the indexes of the credentials that do so. */
  answering: number[][];
  /** Why it is not answered, if so. */
  objections: Reason[];
}

export interface Attempt {
  channel: ChannelName;
  presented: Presented;
  binding?: Binding;
  /** Another program's query. The door's own requests have none: the policy judges whatever arrived. */
  query?: (findings: Findings) => Promise<QueryAnswer>;
  /**
   * For a request that cannot say "any one of these", and to which a wallet sends all that it has. A credential from
   * an issuer that the door does not trust then counts as withheld, unless there is no other.
   */
  ignoresUntrusted?: boolean;
  /** The channel's own grounds for rejecting valid findings. */
  objections?: (findings: Findings) => Reason[] | Promise<Reason[]>;
  /** Shown and logged with the verdict, without changing it. */
  notes?: Reason[];
  /** Logged with the entry. No personal data. */
  details?: JsonObject;
}

export interface CheckIn {
  id: string;
  /** Already in the log, or else a rejection that says the log failed. */
  verdict: Verdict;
  findings: Findings;
  /** The indexes of the credentials that were judged, and that an acceptance uses up. */
  judgedIndexes: number[];
  event: Extract<StationEvent, { event: 'check-in' }>;
  /**
   * Present when a missing status list is the only ground for a review. Settles it as an acceptance, logged and
   * counted as a use, unless the attendant has refused or the credential has been used since. Never rejects.
   */
  waiveStatus?: () => Promise<'accept' | 'reject'>;
  /** The last word, once logged: the verdict's, or after a review the attendant's. Never rejects. */
  settled: Promise<'accept' | 'reject'>;
}
