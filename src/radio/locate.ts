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

export const namesIn = (folder: string) => (existsSync(folder) ? readdirSync(folder) : []);

function isBlocked(folder: string): boolean {
  return namesIn(folder)
    .filter((name) => name.startsWith('rfkill'))
    .some((name) => ['soft', 'hard'].some((kind) => readFileSync(join(folder, name, kind), 'utf8').trim() === '1'));
}

const numbered = (folder: string, pattern: RegExp) =>
  namesIn(folder)
    .flatMap((name) => pattern.exec(name)?.slice(1).map(Number) ?? [])
    .sort((a, b) => a - b);

export const kernelAdapters = (system: System): number[] => numbered(system.adapters, /^hci(\d+)$/);

function locateInKernel(adapter: Extract<Adapter, { kind: 'auto' | 'hci' }>, system: System): Device {
  const present = kernelAdapters(system);
  // The services' folders, because a user outside their group cannot look into them.
  const served = numbered(system.run, /^lintel-radio-(\d+)$/);
  const unserved = present.filter((index) => !served.includes(index));
  // A service whose number is gone may find its adapter under another.
  const renumbered = unserved.length > 0 ? served.filter((index) => !present.includes(index)) : [];
  // Served adapters come first: those are the ones set up for Lintel.
  const candidates = [...served.filter((index) => present.includes(index)), ...renumbered, ...unserved];
  if (adapter.kind === 'hci' && adapter.address && unserved.length > 0) candidates.push(adapter.index);

  const index = adapter.kind === 'auto' ? candidates[adapter.rank] : candidates.find((each) => each === adapter.index);
  if (index === undefined) throw new RadioError('no-adapter', `No such adapter is listed in ${system.adapters}.`);
  if (isBlocked(join(system.adapters, `hci${index}`))) {
    throw new RadioError('bluetooth-off', `hci${index} is blocked by rfkill.`);
  }
  if (served.includes(index)) return { kind: 'socket', path: serviceSocket(index, system.run) };
  return adapter.kind === 'hci' ? adapter : { kind: 'hci', index };
}

/** The device to open for an adapter right now. Throws the reason why there is none. */
export function locate(adapter: Adapter, system: System = THIS_SYSTEM): Device {
  if (adapter.kind === 'auto' || adapter.kind === 'hci') {
    if (system.platform !== 'linux') {
      throw new RadioError('adapter-unsupported', 'Only Linux lets a program write its own Bluetooth advertisement.');
    }
    return locateInKernel(adapter, system);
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
