import type { NearbyUser } from '../protocols/vailix/nearby.ts';
import type { ChannelProblem } from '../runtime/topics.ts';

/** Holds names, and never an identifier or a key. */
export interface VailixState {
  enabled: boolean;
  /** The station's own name at the moment. */
  displayName?: string;
  discovery: 'off' | 'starting' | 'transfer-under-way' | 'unavailable' | 'on';
  /** Why discovery is unavailable. */
  problem?: ChannelProblem;
  /** Whether discovery has taken the door's only adapter. */
  sharesAdapter?: boolean;
  nearby: NearbyUser[];
  contacts: number;
  /** Matches that the operator has not acknowledged. */
  newMatches: number;
  /** For a few seconds after a Vailix code was shown at the door. */
  scanned?:
    { outcome: 'paired' | 'requested'; displayName: string } | { outcome: 'refused'; code: string; message: string };
  /** Set while contacts cannot be read or stored. */
  failure?: string;
}

declare module '../runtime/topics.ts' {
  interface TopicValues {
    vailix: VailixState;
  }
}

declare module '../runtime/events.ts' {
  interface StationEvents {
    paired: { displayName: string };
  }
}
