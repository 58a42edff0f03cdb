import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { HostOptions } from './host.ts';

/** Under steady load V8 lets short-lived garbage take 128 MiB, and no other cap on it can be set after launch. */
export const keepHeapSmall = () => setFlagsFromString('--optimize-for-size');

/** The flag takes hold at a full collection. V8's own first one comes after 8 s, when a queue has added 50 MB. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('globalThis.gc?.()');
}

/** Starts the station in this process, with a heap that stays small. */
export async function startAllDayHost(options: HostOptions) {
  const host = await (await import('./host.ts')).startHost(options);
  // Set last, because a changed flag voids Node's code cache.
  keepHeapSmall();
  collectGarbage();
  return host;
}
