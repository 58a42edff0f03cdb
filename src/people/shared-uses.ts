import type { EarlierUse } from '../policy/verdict.ts';
import type { Keeping } from './use-retention.ts';

export interface SharedUse extends Keeping {
  /** What the use is recorded under: the credential's identity, then its aliases. */
  names: string[];
  /** What an earlier use may have been recorded under. */
  sought: string[];
  checkInId: string;
  at: Date;
  since: Date | undefined;
}

/** `look` only asks. `claim` records the use unless there is an earlier one. `admit` records it in any case. */
export type Intent = 'look' | 'claim' | 'admit';

export interface HubAnswer {
  state: 'connected' | 'offline';
  earlier?: EarlierUse;
  /** Whether the hub is known to hold this use. */
  recorded?: boolean;
}

/** The other doors of a venue. */
export interface SharedAdmissions {
  /** The pseudonym that all doors agree on; undefined until this station has reached the hub once. */
  pseudonym(identity: string): string | undefined;
  /** Looks for a use at or after `since`, and records this one in the same step. Never rejects; answers within 300 ms. */
  consult(use: SharedUse, intent: Intent): Promise<HubAnswer>;
  /** In the transaction that admits someone without the hub. With `asFirst`, a use at another door makes it a double entry. */
  tellLater(use: SharedUse, asFirst: boolean): void;
}

/** A door that can be told of the others. */
export interface SharingDoor {
  door: { shareAdmissions(shared: SharedAdmissions | undefined): void };
}
