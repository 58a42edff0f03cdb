// ISO/IEC 18013-5 §8.3.3.1.1.4: the GATT service of each mode. There is no L2CAP characteristic, so wallets use GATT.
import { hkdfSync } from 'node:crypto';
import { encodeEmbedded } from '../embedded.ts';
import type { BleMode, Engagement } from '../engagement.ts';

export interface GattProfile {
  service: string;
  state: string;
  client2Server: string;
  server2Client: string;
  /** In central client mode: by this value the phone tells its reader from another. */
  ident?: { uuid: string; value: Buffer };
}

export const stateCommand = { start: 0x01, end: 0x02 } as const;

const uuid = (number: number) => `0000000${number}a12348ce896b4c76973373e6`;

export const identOf = ({ deviceKeyCbor }: Engagement) =>
  Buffer.from(hkdfSync('sha256', encodeEmbedded(deviceKeyCbor), '', 'BLEIdent', 16));

export function gattProfile(engagement: Engagement, mode: BleMode, service: string): GattProfile {
  if (mode === 'peripheral-server') return { service, state: uuid(1), client2Server: uuid(2), server2Client: uuid(3) };
  const ident = { uuid: uuid(8), value: identOf(engagement) };
  return { service, state: uuid(5), client2Server: uuid(6), server2Client: uuid(7), ident };
}

/** The flags, and the complete list of 128-bit services, which is little-endian. */
export const advertisementOf = (service: string) =>
  Buffer.concat([Buffer.of(0x02, 0x01, 0x06, 0x11, 0x07), Buffer.from(service, 'hex').reverse()]);
