// The side that is paired with: the peripheral.
import type { OpenOffer, Peripheral } from '../../radio/types.ts';
import { offerOf, UUID } from './gatt.ts';
import { KEY_BYTES, readValue, RPI_BYTES, type Identity } from './identity.ts';
import type { RateLimit } from './rate-limit.ts';

export interface Responder {
  /** Follows a change of identity or of the rate limit. A connection keeps the identity that it began with. */
  refresh(): void;
  /** Settles when nobody is connected. */
  idle(): Promise<void>;
  stop(): void;
}

interface Setting {
  service: string;
  own: () => Identity;
  connections: RateLimit;
  /** Called when one connection has written both values in a valid form. */
  received: (peer: Identity) => void;
}

const CONNECTION_LIMIT_MS = 10_000;

export function startResponder(radio: Peripheral, { service, own, connections, received }: Setting): Responder {
  let current: { rpi: string; offer: OpenOffer } | undefined;
  let connection: Promise<void> | undefined;
  let stopped = false;

  function open(identity: Identity): OpenOffer {
    const over: PromiseWithResolvers<void> = Promise.withResolvers();
    let deadline: NodeJS.Timeout | undefined;
    let peer: Partial<Identity> | undefined = {};

    const offer = radio.offer(offerOf(identity, service), {
      connected() {
        connections.admit();
        connection = over.promise;
        deadline = setTimeout(() => offer.close(), CONNECTION_LIMIT_MS);
      },
      written(uuid, value) {
        if (!peer || stopped) return;
        if (uuid === UUID.rpiIn) peer.rpi = readValue(value, RPI_BYTES);
        if (uuid === UUID.metaIn) peer.metadataKey = readValue(value, KEY_BYTES);
        const { rpi, metadataKey } = peer;
        if (!rpi || !metadataKey) return;
        // One pairing a connection, or the rate limit would mean nothing.
        peer = undefined;
        received({ rpi, metadataKey });
      },
      ended() {
        clearTimeout(deadline);
        over.resolve();
        if (current?.offer === offer) current = undefined;
        if (connection !== over.promise) return;
        connection = undefined;
        refresh();
      },
    });
    return offer;
  }

  function refresh(): void {
    if (stopped || connection) return;
    const identity = connections.isSpent() ? undefined : own();
    if (identity?.rpi === current?.rpi) return;
    current?.offer.close();
    current = identity && { rpi: identity.rpi, offer: open(identity) };
  }

  refresh();
  return {
    refresh,
    idle: () => connection ?? Promise.resolve(),
    stop() {
      stopped = true;
      current?.offer.close();
    },
  };
}
