import { readinessOf, type Channel, type ChannelContext } from '../../door/channel.ts';
import { startOnline } from './online.ts';
import { onlineOperations } from './operations.ts';
import type { OnlineState } from './state.ts';

function readinessFor({ uri, problem, warnings = [] }: OnlineState = {}): ReturnType<typeof readinessOf> {
  if (!uri && !problem) return { tone: 'neutral', message: 'Waiting for the host.' };
  return readinessOf(problem ?? warnings[0], 'Wallets have a code to scan.', 'not-set-up');
}

/** OpenID4VP wallets, which answer the door's request over the network. */
export function onlineChannel(context: ChannelContext) {
  const online = startOnline(context);
  const channel = {
    operations: onlineOperations(online),
    readiness: () => ({
      title: 'Online',
      screen: 'online',
      ...readinessFor(context.topics.latest.online),
    }),
  } satisfies Channel;
  return { ...online, ...channel };
}
