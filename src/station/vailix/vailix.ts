import type { Core } from '../core.ts';
import type { Bluetooth } from '../bluetooth/bluetooth.ts';
export type Vailix = Awaited<ReturnType<typeof startVailix>>;

export function startVailix(_core: Core, _bluetooth: Bluetooth) {
  return { /** True if the text was a Vailix code, which is then no check-in. */ takeScannedCode: (_text: string): boolean => false, close(): void {} };
}
