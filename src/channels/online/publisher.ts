import type { Reason } from '../../credentials/findings.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { Display, OnlineState } from './state.ts';

/** Tells screens, and whoever reads the station's events, of each change and of nothing twice. */
export function createPublisher({ topics, emit, clock }: ChannelContext) {
  let display: Display = {};
  let lastRefusal: OnlineState['lastRefusal'];
  const publish = () => topics.publish('online', { ...display, ...(lastRefusal && { lastRefusal }) });
  publish();
  return {
    show: (next: Display): void => {
      if (JSON.stringify(next) === JSON.stringify(display)) return;
      display = next;
      publish();
      if (next.uri) emit({ event: 'invitation', channel: 'online', uri: next.uri });
    },
    note: ({ code, message }: Reason): void => {
      const at = `${clock().toISOString().slice(0, 19)}Z`;
      if (lastRefusal?.at === at && lastRefusal.code === code) return;
      lastRefusal = { at, code, message };
      publish();
    },
  };
}
