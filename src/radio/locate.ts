// What can be learnt about an adapter without opening it, and so without privileges or a process.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { RadioError } from './problems.ts';
import type { Adapter, Device } from './spec.ts';

export interface System {
  platform: NodeJS.Platform;
  adapters: string;
  /** Where each `lintel-radio@N` unit has its folder. */
  run: string;
  serialPorts: string;
}

export const THIS_SYSTEM: System = {
  platform: process.platform,
  adapters: '/sys/class/bluetooth',
  run: '/run',
  serialPorts: '/dev/serial/by-id',
};

export const serviceSocket = (index: number, run = THIS_SYSTEM.run): string =>
  join(run, `lintel-radio-${index}`, 'hci.sock');

// The folder, because a user outside the service's group cannot look into it.
const isServed = (index: number, system: System) => existsSync(join(serviceSocket(index, system.run), '..'));

export const namesIn = (folder: string) => (existsSync(folder) ? readdirSync(folder) : []);

function isBlocked(folder: string): boolean {
  return namesIn(folder)
    .filter((name) => name.startsWith('rfkill'))
    .some((name) => ['soft', 'hard'].some((kind) => readFileSync(join(folder, name, kind), 'utf8').trim() === '1'));
}

/** Adapters that the radio service holds come first: those are the ones set up for Lintel. */
export function kernelAdapters(system: System): number[] {
  return namesIn(system.adapters)
    .filter((name) => /^hci\d+$/.test(name))
    .map((name) => Number(name.slice(3)))
    .sort((a, b) => Number(isServed(b, system)) - Number(isServed(a, system)) || a - b);
}

/** The device to open for an adapter right now. Throws the reason why there is none. */
export function locate(adapter: Adapter, system: System = THIS_SYSTEM): Device {
  if (adapter.kind === 'auto' || adapter.kind === 'hci') {
    if (system.platform !== 'linux') {
      throw new RadioError('adapter-unsupported', 'Only Linux lets a program write its own Bluetooth advertisement.');
    }
    const present = kernelAdapters(system);
    const index = adapter.kind === 'auto' ? present[adapter.rank] : present.find((each) => each === adapter.index);
    if (index === undefined) throw new RadioError('no-adapter', `No such adapter is listed in ${system.adapters}.`);
    if (isBlocked(join(system.adapters, `hci${index}`))) {
      throw new RadioError('bluetooth-off', `hci${index} is blocked by rfkill.`);
    }
    return isServed(index, system)
      ? { kind: 'socket', path: serviceSocket(index, system.run) }
      : { kind: 'hci', index };
  }
  if (adapter.kind === 'uart' && system.platform !== 'win32' && !existsSync(adapter.port)) {
    throw new RadioError('no-adapter', `There is no serial port ${adapter.port}.`);
  }
  // Unlike `existsSync`, this throws for a folder that is closed to this user, which has another remedy.
  if (adapter.kind === 'socket' && system.platform !== 'win32' && !statSync(adapter.path, { throwIfNoEntry: false })) {
    throw new RadioError('no-adapter', `There is no socket ${adapter.path}.`);
  }
  return adapter;
}
