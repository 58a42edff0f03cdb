import type { Core } from '../core.ts';

export type Audit = Awaited<ReturnType<typeof startAudit>>;

export function startAudit(_core: Core) {
  return { close(): void {} };
}
