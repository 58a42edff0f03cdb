import type { Binding, Findings, Presented, Reason } from '../../credentials/findings.ts';
import type { JsonObject } from '../../encoding/json.ts';
import type { EarlierUse, Verdict } from '../../policy/verdict.ts';
import type { Channel } from '../../store/audit/entry.ts';

export interface Attempt {
  channel: Channel;
  presented: Presented;
  binding?: Binding;
  /** The channel's own grounds for rejecting valid findings, such as that they do not answer its query. */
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
  /** The last word, once logged: the verdict's, or after a review the attendant's. Never rejects. */
  settled: Promise<'accept' | 'reject'>;
}

/** The other doors of a venue. */
export interface SharedAdmissions {
  /** The pseudonym that all doors agree on; undefined until this station has reached the hub once. */
  pseudonym(identity: string): string | undefined;
  /** Looks for a use at or after `since` and, with `claim`, records this one atomically. Never rejects; answers within 300 ms. */
  consult(request: {
    pseudonym: string;
    checkInId: string;
    at: Date;
    since: Date | undefined;
    claim: boolean;
  }): Promise<{ state: 'connected' | 'offline'; earlier?: EarlierUse }>;
}
