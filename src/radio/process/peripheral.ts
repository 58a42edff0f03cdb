// The peripheral role, in the radio process: one offer, and so one central, at a time.
import { once } from 'node:events';
import type { OfferMessage } from '../messages.ts';
import { RadioError } from '../problems.ts';
import type { Characteristic, Offer } from '../types.ts';
import type { PatchedBleno } from './libraries.ts';

/** The longest attribute value (Core, Vol 3, Part F, §3.2.9). bleno itself takes prepared writes of any length. */
const MAX_VALUE_BYTES = 512;
/** Longer than any supervision time-out, which is how long a disconnect can take. */
const STEP_TIMEOUT_MS = 35_000;
const ATT_RESULT = { success: 0x00, invalidOffset: 0x07, invalidLength: 0x0d } as const;

export interface PeripheralRole {
  offer(id: number, offer: Offer): void;
  notify(id: number, uuid: string, value: Uint8Array): void;
  close(id: number): void;
}

export function servePeripheral(
  { bleno, notify }: PatchedBleno,
  send: (message: OfferMessage) => void,
  failed: (error: unknown) => void,
): PeripheralRole {
  let current: number | undefined;
  let connected = false;
  let work = Promise.resolve();

  /** bleno cannot tell the answers to overlapping starts and stops apart. */
  function inTurn(step: () => Promise<void>): void {
    work = work.then(async () => {
      const stuck = setTimeout(() => {
        failed(new RadioError('not-responding', 'The controller did not end a connection.'));
      }, STEP_TIMEOUT_MS);
      await step().catch(failed);
      clearTimeout(stuck);
    });
  }

  function end(): void {
    if (current !== undefined) send({ type: 'offer-ended', offer: current });
    current = undefined;
  }

  bleno.on('accept', () => {
    connected = true;
    if (current !== undefined) send({ type: 'connected', offer: current });
  });
  bleno.on('mtuChange', (mtu: number) => {
    if (current !== undefined) send({ type: 'mtu', offer: current, mtu });
  });
  bleno.on('disconnect', () => {
    connected = false;
    end();
  });
  bleno.on('advertisingStartError', (error: Error) => {
    failed(new RadioError('not-responding', `The controller refused to advertise: ${error.message}`));
  });

  async function withdraw(): Promise<void> {
    await new Promise<void>((resolve) => bleno.stopAdvertising(resolve));
    if (connected) {
      const gone = once(bleno, 'disconnect');
      bleno.disconnect();
      await gone;
    }
    end();
  }

  function characteristic(offer: number, { uuid, properties, value, lengths }: Characteristic) {
    return new bleno.Characteristic({
      uuid,
      properties,
      value: value ? Buffer.from(value) : null,
      onSubscribe: () => send({ type: 'subscribed', offer, uuid }),
      onWriteRequest(data, offset, _withoutResponse, answer) {
        if (offset !== 0) {
          answer(ATT_RESULT.invalidOffset);
          return;
        }
        if (data.length > MAX_VALUE_BYTES || lengths?.includes(data.length) === false) {
          answer(ATT_RESULT.invalidLength);
          return;
        }
        send({ type: 'written', offer, uuid, value: data });
        answer(ATT_RESULT.success);
      },
    });
  }

  return {
    offer(id, { advertisement, scanResponse, service, characteristics }) {
      inTurn(async () => {
        if (current !== undefined) await withdraw();
        current = id;
        // Wallets give up on discovery within 100 ms, so the service comes first.
        const served = characteristics.map((each) => characteristic(id, each));
        bleno.setServices([new bleno.PrimaryService({ uuid: service, characteristics: served })]);
        await new Promise<void>((resolve) => {
          bleno.startAdvertisingWithEIRData(Buffer.from(advertisement), Buffer.from(scanResponse), (error) => {
            if (error) {
              failed(error);
              return;
            }
            send({ type: 'advertising', offer: id });
            resolve();
          });
        });
      });
    },
    notify(id, uuid, value) {
      if (id === current && connected) notify(uuid, value);
    },
    close(id) {
      inTurn(async () => {
        if (id === current) await withdraw();
      });
    },
  };
}
