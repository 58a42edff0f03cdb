import { setFlagsFromString } from 'node:v8';
import type { HostOptions } from './host.ts';

/** Under steady load V8 lets short-lived garbage take 128 MiB, and no other cap on it can be set after launch. */
export const keepHeapSmall = () => setFlagsFromString('--optimize-for-size');

/** Starts the station in this process, with a heap that stays small. */
export async function startAllDayHost(options: HostOptions) {
  const host = await (await import('./host.ts')).startHost(options);
  // Set last, because a changed flag voids Node's code cache.
  keepHeapSmall();
  return host;
}
