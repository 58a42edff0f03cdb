export interface HubState {
  state: 'none' | 'connected' | 'offline';
}
