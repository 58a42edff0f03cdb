import type { Core } from '../core.ts';

export type Bluetooth = Awaited<ReturnType<typeof startBluetooth>>;

export function startBluetooth(_core: Core) {
  return { close(): void {} };
}
