import { setFlagsFromString } from 'node:v8';
import type { HostOptions } from './host.ts';

/** Starts the station in this process, with a heap that stays small. */
export async function startAllDayHost(options: HostOptions) {
  const host = await (await import('./host.ts')).startHost(options);
  // Under steady load V8 lets short-lived garbage take 128 MiB, and no other cap on it can be set after launch.
  // Set last, because a changed flag voids Node's code cache.
  setFlagsFromString('--optimize-for-size');
  return host;
}
