import { globSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { notices } from './scripts/notices.ts';

// The two hosts, and whatever runs in a thread or process of its own.
const entries = globSync(['src/main/index.ts', 'src/cli/launcher.ts', 'src/cli/program.ts', 'src/**/*.entry.ts']);

export default defineConfig({
  main: {
    build: {
      rollupOptions: {
        input: entries,
        preserveEntrySignatures: 'strict',
        // One file for each source file, so that entries find each other in the same places when built.
        output: { format: 'es', preserveModules: true, preserveModulesRoot: 'src', entryFileNames: '[name].js' },
      },
    },
  },
  // There is no preload: the screens reach the station over HTTP alone.
  renderer: {
    plugins: [react(), notices()],
    worker: { format: 'es' },
    // The content security policy allows no inlined font.
    build: { assetsInlineLimit: 0, minify: true, chunkSizeWarningLimit: 1000 },
  },
});
