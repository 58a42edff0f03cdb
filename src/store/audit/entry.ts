import type { Holder, Reason, Status } from '../../credentials/findings.ts';
import type { JsonObject } from '../../encoding/json.ts';
import type { Decision } from '../../policy/verdict.ts';

export type Channel = 'online' | 'bluetooth' | 'qr';

export interface NewEntry {
  /** `check-in`: an attempt. `attendant`: a person's or the time-out's decision on one. `operator` and `system`: the rest. */
  kind: 'check-in' | 'attendant' | 'operator' | 'system';
  /** For all but a check-in: what was done, such as `override` or `trust-added`. */
  action?: string;
  checkInId?: string;
  channel?: Channel;
  decision?: Decision;
  status?: Status;
  holder?: Holder;
  issuer?: string;
  types?: string[];
  reasons?: Reason[];
  policyVersion?: number;
  /** Set when no real visitor was at the door. */
  mode?: 'demo' | 'rehearsal';
  details?: JsonObject;
  /** What retention erases. */
  personal?: { pseudonym?: string; claims?: JsonObject; note?: string };
}
