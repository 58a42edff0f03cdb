// Where Inji's Android and iOS libraries behave differently.
import { frameSize, MIN_FRAME_BYTES } from './chunks.ts';
import { TuvaliError } from './errors.ts';
import type { LinkPort } from './ports.ts';

export type Platform = 'android' | 'ios';

export interface Behaviour {
  settleMtu(link: LinkPort, systemMtu: number | undefined): Promise<number>;
  /** Android never writes a descriptor, and hears reports only once it has asked for one. */
  subscribes: boolean;
  /** For every write but the first round of chunks. */
  withResponse: boolean;
  chunkIntervalMs: number;
  reportRequestAttempts: number;
  /** iOS hangs up on a status byte that it does not know; Android takes it as a rejection. */
  unknownStatusRejects: boolean;
}

export const BEHAVIOUR: Record<Platform, Behaviour> = {
  android: {
    async settleMtu(link, systemMtu) {
      const settled = systemMtu === undefined ? undefined : await link.requestMtu(systemMtu);
      for (const wanted of [512, 185, 100]) {
        if (Math.min(settled ?? (await link.requestMtu(wanted)), 512) === wanted) return wanted;
      }
      throw new TuvaliError('TVW_CON_002', 'The verifier agreed to none of the MTUs 512, 185 and 100.');
    },
    subscribes: false,
    withResponse: false,
    chunkIntervalMs: 0,
    reportRequestAttempts: 1,
    unknownStatusRejects: true,
  },
  ios: {
    async settleMtu(link, systemMtu = 517) {
      const mtu = await link.requestMtu(systemMtu);
      if (frameSize(mtu) < MIN_FRAME_BYTES) throw new TuvaliError('TVW_CON_002', `An MTU of ${mtu} is too small.`);
      return mtu;
    },
    subscribes: true,
    withResponse: true,
    chunkIntervalMs: 20,
    reportRequestAttempts: 7,
    unknownStatusRejects: false,
  },
};
