import type { withoutClaims } from '../policy/verdict.ts';
import type { Channel, NewEntry } from './audit-entry.ts';

/** Present when the visitor is not real, so that nothing must open. */
type Mode = NewEntry['mode'];

/** The lines of `lintel serve --json`. */
export type StationEvent =
  | { event: 'invitation'; channel: 'online' | 'bluetooth'; uri: string }
  | { event: 'check-in'; id: string; channel: Channel; mode?: Mode; verdict: ReturnType<typeof withoutClaims> }
  /** Follows a check-in that went to review or was overridden. */
  | { event: 'settled'; id: string; mode?: Mode; decision: 'accept' | 'reject' }
  | { event: 'paired'; displayName: string }
  | { event: 'hub'; state: 'connected' | 'offline' };
