import type { ChannelName } from '../base/channel-names.ts';

/** The lines of `lintel serve --json`, by `event`. Each feature declares its own in its `state.ts`. */
export interface StationEvents {
  invitation: { channel: ChannelName; uri: string };
}

export type StationEvent = {
  [Name in keyof StationEvents]: { event: Name } & StationEvents[Name];
}[keyof StationEvents];
