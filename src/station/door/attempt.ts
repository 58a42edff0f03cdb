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

export interface SharedUse {
  identity: string;
  checkInId: string;
  at: Date;
  since: Date | undefined;
}

/** The other doors of a venue. */
export interface SharedAdmissions {
  /** The pseudonym that all doors agree on; undefined until this station has reached the hub once. */
  pseudonym(identity: string): string | undefined;
  /** Looks for a use at or after `since` and, with `claim`, records this one atomically. Never rejects; answers within 300 ms. */
  consult(use: SharedUse, claim: boolean): Promise<{ state: 'connected' | 'offline'; earlier?: EarlierUse }>;
  /** In the transaction that admits someone without the hub. With `asFirst`, a use at another door makes it a double entry. */
  tellLater(use: SharedUse, asFirst: boolean): void;
}
