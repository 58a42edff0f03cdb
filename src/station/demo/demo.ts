import type { Core } from '../core.ts';
import type { StationOptions } from '../options.ts';
import type { Passes } from '../passes/passes.ts';

export function prepareDemo(options: StationOptions) {
  return { options, start: (_core: Core, _passes: Passes) => ({ close(): void {} }), close(): void {} };
}
