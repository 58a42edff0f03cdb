// Keeps an advertisement on the air for as long as one is wanted, through a controller's refusals.
import { setTimeout as sleep } from 'node:timers/promises';
import { RadioError } from '../problems.ts';
import type { Offer } from '../types.ts';
import type { PatchedBleno } from './libraries.ts';

type Advertisement = Pick<Offer, 'advertisement' | 'scanResponse'>;

export interface AdvertiserSetting {
  /** What should be on the air right now. */
  wanted(): Advertisement | undefined;
  started(): void;
  /** Clears what may be in the way. Gives false if there is nothing that could explain a refusal. */
  refused(): boolean;
}

export interface Advertiser {
  /** Settles when the air is as wanted. Must not overlap itself: bleno cannot tell the answers apart. */
  update(): Promise<void>;
  /** A controller stops advertising when a central connects. */
  stoppedByConnection(): void;
}

const RETRY_MS = 250;
/** After these the controller is at fault, and a reset is the remedy. */
const MAX_UNEXPLAINED_REFUSALS = 20;

export function createAdvertiser(bleno: PatchedBleno['bleno'], setting: AdvertiserSetting): Advertiser {
  let onAir: Advertisement | undefined;

  const start = (wanted: Advertisement) =>
    new Promise<Error | undefined>((resolve) => {
      const packets = [Buffer.from(wanted.advertisement), Buffer.from(wanted.scanResponse)] as const;
      bleno.startAdvertisingWithEIRData(...packets, (refusal) => {
        // Here and not after the promise, because a connection can follow in the same batch of events.
        if (!refusal) {
          onAir = wanted;
          setting.started();
        }
        resolve(refusal ?? undefined);
      });
    });

  return {
    async update() {
      let unexplained = 0;
      for (let wanted = setting.wanted(); wanted !== onAir; wanted = setting.wanted()) {
        if (onAir || !wanted) {
          await new Promise<void>((resolve) => bleno.stopAdvertising(resolve));
          onAir = undefined;
          continue;
        }
        const refusal = await start(wanted);
        if (!refusal) continue;
        if (!setting.refused() && ++unexplained > MAX_UNEXPLAINED_REFUSALS) {
          throw new RadioError('not-responding', `The controller refused to advertise: ${refusal.message}`);
        }
        await sleep(RETRY_MS);
      }
    },
    stoppedByConnection: () => (onAir = undefined),
  };
}
