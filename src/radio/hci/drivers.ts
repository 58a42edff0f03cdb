// The native drivers of `bluetooth-hci-socket`, which are loaded only when one is needed.
import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';

/** The serial driver gives ids as hex text, and none for a port that is not on USB. */
export interface ListedDevice {
  idVendor?: number | string;
  idProduct?: number | string;
  path?: string;
}

export interface Driver extends EventEmitter {
  bindRaw(index: undefined, parameters: object): void;
  bindUser(index: number): void;
  bindControl(): void;
  getDeviceList(): ListedDevice[] | Promise<ListedDevice[]>;
  start(): void;
  stop(): void;
  write(packet: Buffer): void;
}

// Not named `require`, which the build would declare a second time.
const loadModule = createRequire(import.meta.url);

export function createDriver(kind: 'native' | 'uart' | 'usb'): Driver {
  const drivers = loadModule('@stoprocent/bluetooth-hci-socket') as { loadDriver(kind: string): new () => Driver };
  return new (drivers.loadDriver(kind))();
}
