import type { ChannelName } from '../base/channel-names.ts';

/** The lines of `lintel serve --json`, by `event`. Each feature declares its own in its `state.ts`. */
export interface StationEvents {
  /** `profile` says which wallets a code is for, where a channel shows several. */
  invitation: { channel: ChannelName; uri: string; profile?: string };
}

export type StationEvent = {
  [Name in keyof StationEvents]: { event: Name } & StationEvents[Name];
}[keyof StationEvents];
