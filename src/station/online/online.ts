import type { Core } from '../core.ts';

export type Online = Awaited<ReturnType<typeof startOnline>>;

export function startOnline(_core: Core) {
  return { close(): void {} };
}
