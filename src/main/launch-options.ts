import { resolve } from 'node:path';
import type { HostOptions } from '../server/host.ts';
import { defaultDataDir } from '../station/data-folder.ts';

export function launchOptions(): HostOptions {
  const dataDir = process.argv.find((argument) => argument.startsWith('--data='))?.slice('--data='.length);
  return { dataDir: resolve(dataDir ?? defaultDataDir()), demo: process.argv.includes('--demo') };
}
