import type { JsonObject } from '../base/json.ts';
import { channelLabels } from '../base/channel-names.ts';
import type { Channel, ChannelContext } from '../door/channel.ts';
import type { AdapterSharing } from '../runtime/adapter-sharing.ts';
import { injiVerifyApiChannel } from './inji-verify-api/channel.ts';
import { injiVerifyHostChannel } from './inji-verify-host/channel.ts';
import { mdocChannel } from './mdoc/channel.ts';
import { onlineChannel } from './online/channel.ts';
import { qrChannel } from './qr/channel.ts';
import { tuvaliChannel } from './tuvali/channel.ts';

declare module '../runtime/topics.ts' {
  interface TopicValues {
    channelLabels: typeof channelLabels;
  }
}

interface Parts {
  adapters: AdapterSharing;
  takeContactCode: (text: string) => boolean;
  /** Told of each channel as it starts, so that it is closed even if a later one fails. */
  started: (channel: Channel) => void;
}

/** Starts every channel. Readiness lists them in the order in which they are returned. */
export function startChannels(context: ChannelContext, { adapters, takeContactCode, started }: Parts) {
  const running: Channel[] = [];
  function add<Started extends Channel>(channel: Started): Started {
    running.push(channel);
    started(channel);
    return channel;
  }
  function takeCode(text: string, details?: JsonObject) {
    for (const channel of running) {
      const checkIn = channel.takeCode?.(text, details);
      if (checkIn) return checkIn;
    }
    return undefined;
  }

  context.topics.publish('channelLabels', channelLabels);
  const online = add(onlineChannel(context));
  return {
    qr: add(qrChannel(context, { apiToken: () => online.api.access.token(), takeCode, takeContactCode })),
    tuvali: add(tuvaliChannel(context, adapters)),
    mdoc: add(mdocChannel(context, adapters)),
    online,
    injiVerifyApi: add(injiVerifyApiChannel(online)),
    injiVerifyHost: add(injiVerifyHostChannel(context, online)),
  };
}

export type Channels = ReturnType<typeof startChannels>;

export const listChannels = (channels: Channels): Channel[] => Object.values<Channel>(channels);

type OperationsOf<Each> = Each extends { operations: infer Operations } ? (operations: Operations) => void : never;
/** The intersection of every channel's operations, from which the screens get their types. */
type ChannelOperations = OperationsOf<Channels[keyof Channels]> extends (all: infer All) => void ? All : never;

export const channelOperations = (channels: Channels) =>
  Object.assign({}, ...listChannels(channels).map(({ operations }) => operations)) as ChannelOperations;
