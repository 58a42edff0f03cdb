// ISO/IEC 18013-5 §8.3.3.1.1.5, as the peripheral: the reader in central client mode, the phone in peripheral server mode.
import type { Offer, Peripheral } from '../../../radio/types.ts';
import type { Timing } from '../limits.ts';
import { toChunks } from './chunks.ts';
import { advertisementOf, stateCommand, type GattProfile } from './gatt.ts';
import { createInbox } from './inbox.ts';
import { defaultMtu, type Transport } from './transport.ts';
import { atMost, unlessAborted } from './waiting.ts';

const retryMs = 50;

const offerOf = ({ service, state, client2Server, server2Client, ident }: GattProfile): Offer => ({
  advertisement: advertisementOf(service),
  scanResponse: Buffer.of(),
  service,
  characteristics: [
    { uuid: state, properties: ['notify', 'writeWithoutResponse'] },
    { uuid: client2Server, properties: ['writeWithoutResponse'] },
    { uuid: server2Client, properties: ['notify'] },
    ...(ident ? [{ ...ident, properties: ['read' as const] }] : []),
  ],
});

/** Undefined if the central that took the offer left, or was sent away, without a start command. */
async function serveOne(radio: Peripheral, profile: GattProfile, timing: Timing, signal: AbortSignal) {
  const inbox = createInbox(timing);
  const outcome = Promise.withResolvers<undefined>();
  const closed = Promise.withResolvers<undefined>();
  let mtu = defaultMtu;
  let impatience: NodeJS.Timeout | undefined;
  let transport: Transport | undefined;

  const notify = (uuid: string, values: Uint8Array[]) => {
    for (const value of values) offer.notify(uuid, value);
    return Promise.resolve();
  };
  const started = (): Transport => ({
    inbox,
    send: (message) => notify(profile.server2Client, toChunks(message, mtu)),
    sendEnd: () => notify(profile.state, [Buffer.of(stateCommand.end)]),
    closed: closed.promise,
    close: () => offer.close(),
  });

  const offer = radio.offer(offerOf(profile), {
    connected: () => void (impatience = setTimeout(() => offer.close(), timing.startMs)),
    mtuChanged: (agreed) => void (mtu = agreed),
    written(uuid, value) {
      const command = uuid === profile.state ? value[0] : undefined;
      if (command === stateCommand.start) {
        transport ??= started();
        outcome.resolve(undefined);
      } else if (!transport) return;
      else if (command === stateCommand.end) inbox.end();
      else if (uuid === profile.client2Server) inbox.take(value);
    },
    ended() {
      inbox.end();
      closed.resolve(undefined);
      outcome.resolve(undefined);
    },
  });
  try {
    await unlessAborted(outcome.promise, signal);
    return transport;
  } catch (error) {
    offer.close();
    throw error;
  } finally {
    clearTimeout(impatience);
  }
}

/** Advertises until the signal aborts, and again after each central that is not the peer: anyone in range can connect. */
export async function connectAsServer(
  radio: Peripheral,
  profile: GattProfile,
  timing: Timing,
  signal: AbortSignal,
): Promise<Transport> {
  for (;;) {
    const transport = await serveOne(radio, profile, timing, signal);
    if (transport) return transport;
    await unlessAborted(atMost(retryMs), signal);
  }
}
