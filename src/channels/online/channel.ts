import { readinessOf, type Channel, type ChannelContext } from '../../door/channel.ts';
import { startOnline } from './online.ts';
import { onlineOperations } from './operations.ts';

/** OpenID4VP wallets, which answer the door's request over the network. */
export function onlineChannel(context: ChannelContext) {
  const online = startOnline(context);
  const channel = {
    operations: onlineOperations(online),
    readiness: () => ({
      title: 'Online',
      screen: 'online',
      ...readinessOf(context.topics.latest.online?.problem, 'Wallets have a code to scan.', 'not-set-up'),
    }),
  } satisfies Channel;
  return { ...online, ...channel };
}
