import type { Verifier } from '../credentials/threads/pool.ts';
import type { Rules } from '../packs/rules.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { Door } from './door.ts';

/** What a running station gives each channel. */
export interface ChannelContext extends Runtime, Rules {
  door: Door;
  verifier: Verifier;
}
