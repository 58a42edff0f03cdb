import type { Holder, Reason } from '../credentials/findings.ts';
import type { Shown } from '../policy/judgement.ts';
import type { Decision, EarlierUse } from '../policy/verdict.ts';
import type { Channel } from '../runtime/audit-entry.ts';

/** What the door screen shows of one visitor. All personal data in it is signed, and allowed by the policy. */
export interface DoorResult extends Shown {
  id: string;
  channel: Channel;
  decision: Decision;
  reasons: Reason[];
  holder: Holder;
  earlierUse?: EarlierUse;
  /** Decided without the other doors' check-ins. */
  hubOffline?: boolean;
  rehearsal?: boolean;
  /** How long it stays on screen, counted from when it was published. */
  showMs: number;
}

export interface DoorState {
  /** How many credentials are being verified. */
  checking: number;
  result?: DoorResult;
  /** Checks that wait for the attendant behind `result`. */
  waiting: number;
  /** Set while the log cannot be written, and so nobody is accepted. */
  logProblem?: string;
}
