import type { Core } from '../core.ts';

export type Hub = Awaited<ReturnType<typeof startHub>>;

export function startHub(_core: Core) {
  return { close(): void {} };
}
