import type { Channel, ChannelContext } from '../../door/channel.ts';
import type { Online } from '../online/online.ts';
import { createHosted } from './hosted.ts';

/** Wallets that answer a hosted Inji Verify. Its requests take the place of Online's own when the set-up names a host. */
export function injiVerifyHostChannel(context: ChannelContext, online: Online) {
  const hosted = createHosted(context, online.report, online.showHosted);
  online.setHosted(hosted);
  return {
    close() {
      online.setHosted(undefined);
      return hosted.close();
    },
  } satisfies Channel;
}
