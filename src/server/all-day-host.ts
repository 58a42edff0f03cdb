import { setFlagsFromString } from 'node:v8';
import type { HostOptions } from './host.ts';

/**
 * Under steady load V8 lets short-lived garbage take 128 MiB, and the rest of the heap grow fourfold between
 * collections. Its size limits cannot be set after launch, and its rates of growth can.
 */
export const keepHeapSmall = () => setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=20');

/** Starts the station in this process, with a heap that stays small. */
export async function startAllDayHost(options: HostOptions) {
  // Before the station's code is loaded, which is enough to make the heap grow.
  keepHeapSmall();
  return (await import('./host.ts')).startHost(options);
}
