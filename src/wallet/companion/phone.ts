import type { JsonObject } from '../../base/json.ts';
import { qrPng } from '../../media/qr/write.ts';
import type { ReaderRequest } from '../../protocols/iso18013-5/holder.ts';
import type { VirtualAir } from '../../radio/virtual/air.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { Channels } from '../../channels/registry.ts';
import type { ExchangeOptions } from '../openid4vp/exchange.ts';
import { createVirtualBluetooth } from './virtual-bluetooth.ts';

export interface Phone {
  http: ExchangeOptions;
  scanOnlineCode(): Promise<string>;
  shareByBluetooth(credential: JsonObject | string): Promise<void>;
  showEngagement(): Promise<ReaderRequest>;
  /** As pixels, so that the door's reader has to find and decode it. */
  showCode(text: string): Promise<void>;
  close(): Promise<void>;
}

/** What a visitor's phone would have: a screen, a network and a radio. Each leads into the door's real channel. */
export function createPhone(
  context: ChannelContext,
  { online, mdoc }: Pick<Channels, 'online' | 'mdoc'>,
  doorAir?: VirtualAir,
): Phone {
  const bluetooth = createVirtualBluetooth(context, doorAir);

  /** Reaches the station on loopback under its public name, which this computer may be unable to look up. */
  const viaLoopback: typeof fetch = async (input, init) => {
    const url = input instanceof Request ? input.url : String(input);
    const base = online.publicUrl();
    return fetch(base && url.startsWith(`${base}/`) ? (await online.localUrl()) + url.slice(base.length) : url, init);
  };

  return {
    http: { fetch: viaLoopback, clock: context.clock },
    scanOnlineCode: () => online.localInvitation(),
    shareByBluetooth: (credential: JsonObject | string) => bluetooth.share(credential),
    showEngagement: () => bluetooth.showEngagement(mdoc),
    async showCode(text: string): Promise<void> {
      await context.door.checkIn({ channel: 'qr', presented: { kind: 'file', bytes: qrPng(text) } });
    },
    close: () => bluetooth.close(),
  };
}
