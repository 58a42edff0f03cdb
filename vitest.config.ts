import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

// Tests start hundreds of commands and threads from the source, and this halves each start.
process.env.NODE_COMPILE_CACHE ??= join(import.meta.dirname, 'node_modules/.cache/compiled');

/** The long forms of tests that CI runs a quick share of. */
const longRuns = {
  fuzz: {
    include: ['tests/**/*.fuzz.test.ts'],
    env: { FUZZ_RUNS: process.env.FUZZ_RUNS ?? '100000' },
    testTimeout: 3_600_000,
  },
  queue: { include: ['tests/channels/mdoc/queue.test.ts'], env: { VISITORS: process.env.VISITORS ?? '200' } },
  install: { include: ['tests/install/*.test.ts'], env: { INSTALL_FROM_GIT: '1' } },
  faults: {
    include: ['tests/faults/*.test.ts', 'tests/door/limits.test.ts'],
    env: { KILLS: process.env.KILLS ?? '200', MODEL_HISTORIES: process.env.MODEL_HISTORIES ?? '40' },
  },
};

export default defineConfig(({ mode }) => ({
  test: { include: ['tests/**/*.test.ts'], testTimeout: 60_000, hookTimeout: 60_000, maxWorkers: 2, ...longRuns[mode] },
}));
