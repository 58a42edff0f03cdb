import type { Core } from '../core.ts';
import type { Bluetooth } from '../bluetooth/bluetooth.ts';
import type { Online } from '../online/online.ts';
export type Passes = Awaited<ReturnType<typeof startPasses>>;

export function startPasses(_core: Core, _channels: { online: Online; bluetooth: Bluetooth }) {
  return { close(): void {} };
}
