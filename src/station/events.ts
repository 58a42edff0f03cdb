import type { withoutClaims } from '../policy/verdict.ts';
import type { Channel } from '../store/audit/entry.ts';

/** The lines of `lintel serve --json`. */
export type StationEvent =
  | { event: 'invitation'; channel: 'online' | 'bluetooth'; uri: string }
  | { event: 'check-in'; id: string; channel: Channel; verdict: ReturnType<typeof withoutClaims> }
  /** Follows a check-in that went to review or was overridden. */
  | { event: 'settled'; id: string; decision: 'accept' | 'reject' }
  | { event: 'paired'; displayName: string }
  | { event: 'hub'; state: 'connected' | 'offline' };
