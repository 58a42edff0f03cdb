// The peripheral role, in the radio process: one offer, which one central takes.
import { once } from 'node:events';
import type { OfferMessage } from '../messages.ts';
import { RadioError } from '../problems.ts';
import type { Characteristic, Offer } from '../types.ts';
import { createAdvertiser } from './advertiser.ts';
import type { CentralRole } from './central.ts';
import { createIdlers } from './idlers.ts';
import type { PatchedBleno } from './libraries.ts';
import type { Lobby } from './lobby.ts';

/** The longest attribute value (Core, Vol 3, Part F, §3.2.9). bleno itself takes prepared writes of any length. */
const MAX_VALUE_BYTES = 512;
/** Longer than any supervision time-out, which is how long a disconnect can take. */
const DISCONNECT_TIMEOUT_MS = 35_000;
const ATT_RESULT = { success: 0x00, invalidOffset: 0x07, invalidLength: 0x0d } as const;

export interface PeripheralRole {
  offer(id: number, offer: Offer): void;
  notify(id: number, uuid: string, value: Uint8Array): void;
  close(id: number): void;
}

interface Setting {
  lobby: Lobby;
  central: Pick<CentralRole, 'giveWay' | 'resume'>;
  send: (message: OfferMessage) => void;
  failed: (error: unknown) => void;
}

interface OpenOffer {
  id: number;
  definition: Offer;
  isWithdrawn: boolean;
  isTaken: boolean;
  /** Whether a central has read or written one of its values. */
  isUsed: boolean;
}

export function servePeripheral({ bleno, notify }: PatchedBleno, setting: Setting): PeripheralRole {
  const { lobby, central, send, failed } = setting;
  let latest: OpenOffer | undefined;
  let current: OpenOffer | undefined;
  let served: { address: string; since: number } | undefined;
  /** What a central has done before it took the offer. */
  const untold = new Map<string, OfferMessage>();
  const idlers = createIdlers();
  let work = Promise.resolve();

  const inTurn = (step: () => Promise<void>) => void (work = work.then(step).catch(failed));

  const advertiser = createAdvertiser(bleno, {
    wanted: () =>
      current && !current.isWithdrawn && !current.isTaken && lobby.hasRoom() ? current.definition : undefined,
    started() {
      if (current) send({ type: 'advertising', offer: current.id });
    },
    // Older controllers cannot advertise while they scan or have a link.
    refused() {
      lobby.makeRoom();
      return central.giveWay() || !lobby.isEmpty();
    },
  });
  const updateAir = () => advertiser.update().finally(() => central.resume());

  function take(offer: OpenOffer): void {
    if (offer.isTaken) return;
    offer.isTaken = true;
    lobby.admit();
    inTurn(updateAir);
    send({ type: 'connected', offer: offer.id });
    untold.forEach((message) => send(message));
  }

  function use(offer: OpenOffer): void {
    offer.isUsed = true;
    take(offer);
  }

  function tell(subject: string, message: OfferMessage): void {
    if (current?.isTaken) send(message);
    else untold.set(subject, message);
  }

  function end(): void {
    if (!current) return;
    send({ type: 'offer-ended', offer: current.id });
    current = undefined;
    lobby.close();
  }

  lobby.onChange((hasConnected) => {
    if (hasConnected) advertiser.stoppedByConnection();
    inTurn(updateAir);
  });
  bleno.on('accept', (address: string) => {
    served = { address, since: performance.now() };
    untold.clear();
    if (current && !idlers.includes(address)) take(current);
  });
  bleno.on('mtuChange', (mtu: number) => {
    if (current) tell('mtu', { type: 'mtu', offer: current.id, mtu });
  });
  bleno.on('disconnect', () => {
    if (served && current?.isTaken) {
      idlers.record({ address: served.address, isUsed: current.isUsed, durationMs: performance.now() - served.since });
      end();
    }
    served = undefined;
  });

  async function withdraw(): Promise<void> {
    lobby.close();
    await updateAir();
    if (served) {
      await once(bleno, 'disconnect', { signal: AbortSignal.timeout(DISCONNECT_TIMEOUT_MS) }).catch(() => {
        throw new RadioError('not-responding', 'The controller did not end a connection.');
      });
    }
    end();
  }

  function characteristic(offer: OpenOffer, { uuid, properties, value, lengths }: Characteristic) {
    return new bleno.Characteristic({
      uuid,
      properties,
      onSubscribe: () => tell(uuid, { type: 'subscribed', offer: offer.id, uuid }),
      onReadRequest(offset, answer) {
        const whole = Buffer.from(value ?? []);
        if (value) use(offer);
        answer(offset > whole.length ? ATT_RESULT.invalidOffset : ATT_RESULT.success, whole.subarray(offset));
      },
      onWriteRequest(data, offset, _withoutResponse, answer) {
        if (offset !== 0) {
          answer(ATT_RESULT.invalidOffset);
          return;
        }
        if (data.length > MAX_VALUE_BYTES || lengths?.includes(data.length) === false) {
          answer(ATT_RESULT.invalidLength);
          return;
        }
        use(offer);
        send({ type: 'written', offer: offer.id, uuid, value: data });
        answer(ATT_RESULT.success);
      },
    });
  }

  /** At once, and not in turn: the turn may be held by an advertisement that the controller keeps refusing. */
  function close(offer: OpenOffer): void {
    offer.isWithdrawn = true;
    inTurn(async () => {
      if (offer === current) await withdraw();
    });
  }

  return {
    offer(id, definition) {
      if (latest) close(latest);
      const offer = (latest = { id, definition, isWithdrawn: false, isTaken: false, isUsed: false });
      inTurn(async () => {
        current = offer;
        // Wallets give up on discovery within 100 ms, so the service comes first.
        const characteristics = definition.characteristics.map((each) => characteristic(offer, each));
        bleno.setServices([new bleno.PrimaryService({ uuid: definition.service, characteristics })]);
        lobby.open();
        await updateAir();
      });
    },
    notify(id, uuid, value) {
      if (id === current?.id && current.isTaken) notify(uuid, value);
    },
    close(id) {
      if (id === latest?.id) close(latest);
    },
  };
}
