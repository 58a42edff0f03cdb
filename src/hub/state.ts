export interface HubState {
  /** `none`: this station has joined no hub. `connecting` lasts only until the first try ends. */
  state: 'none' | 'connecting' | 'connected' | 'offline';
}
