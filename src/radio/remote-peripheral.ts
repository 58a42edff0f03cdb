// The station's end of the peripheral role.
import type { OfferMessage, ToRadio } from './messages.ts';
import { RadioError } from './problems.ts';
import type { OfferListener, Peripheral } from './types.ts';

export interface RemotePeripheral extends Peripheral {
  receive(message: OfferMessage): void;
  processEnded(): void;
}

/** `send` says whether there is a process to hear it. */
export function remotePeripheral(send: (message: ToRadio) => boolean): RemotePeripheral {
  const offers = new Map<number, { listener: OfferListener; onAir: PromiseWithResolvers<void> }>();
  let lastId = 0;

  function end(id: number): void {
    const offer = offers.get(id);
    offers.delete(id);
    offer?.onAir.reject(new RadioError('link-failed', 'The radio could not advertise.'));
    offer?.listener.ended();
  }

  return {
    offer(definition, listener) {
      const id = ++lastId;
      const onAir: PromiseWithResolvers<void> = Promise.withResolvers();
      // A caller may rely on `ended` alone.
      onAir.promise.catch(() => undefined);
      offers.set(id, { listener, onAir });
      if (!send({ type: 'offer', offer: id, definition })) setImmediate(end, id);
      return {
        advertising: onAir.promise,
        notify: (uuid, value) => void send({ type: 'notify', offer: id, uuid, value }),
        close: () => void send({ type: 'close-offer', offer: id }),
      };
    },
    receive(message) {
      const offer = offers.get(message.offer);
      switch (message.type) {
        case 'advertising':
          return offer?.onAir.resolve();
        case 'connected':
          return offer?.listener.connected();
        case 'mtu':
          return offer?.listener.mtuChanged?.(message.mtu);
        case 'subscribed':
          return offer?.listener.subscribed?.(message.uuid);
        case 'written':
          return offer?.listener.written(message.uuid, message.value);
        case 'offer-ended':
          end(message.offer);
          return;
      }
    },
    processEnded: () => [...offers.keys()].forEach(end),
  };
}
