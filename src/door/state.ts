import type { ChannelName } from '../base/channel-names.ts';
import type { Holder, Reason } from '../credentials/findings.ts';
import type { Shown } from '../policy/judgement.ts';
import type { ClaimlessVerdict, Decision, EarlierUse } from '../policy/verdict.ts';
import type { NewEntry } from '../runtime/audit-entry.ts';

/** What the door screen shows of one visitor. All personal data in it is signed, and allowed by the policy. */
export interface DoorResult extends Shown {
  id: string;
  channel: ChannelName;
  decision: Decision;
  reasons: Reason[];
  holder: Holder;
  earlierUse?: EarlierUse;
  /** Decided without the other doors' check-ins. */
  hubOffline?: boolean;
  rehearsal?: boolean;
  /** Set for an exit scan, which the policy does not judge. */
  exit?: { wasInside: boolean };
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

declare module '../runtime/topics.ts' {
  interface TopicValues {
    door: DoorState;
  }
}

declare module '../runtime/events.ts' {
  interface StationEvents {
    /** `mode` is present when the visitor is not real, so that nothing must open. */
    'check-in': {
      id: string;
      channel: ChannelName;
      mode?: NewEntry['mode'];
      verdict: ClaimlessVerdict;
    };
    /** Follows a check-in that went to review or was overridden. */
    settled: { id: string; mode?: NewEntry['mode']; decision: 'accept' | 'reject' };
  }
}
