export interface HubState {
  /** `none`: this station has joined no hub. `connecting` lasts only until the first try ends. */
  state: 'none' | 'connecting' | 'connected' | 'offline';
}

declare module '../runtime/topics.ts' {
  interface TopicValues {
    hub: HubState;
  }
}

declare module '../runtime/events.ts' {
  interface StationEvents {
    hub: { state: 'connected' | 'offline' };
  }
}
