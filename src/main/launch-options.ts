import { resolve } from 'node:path';
import type { HostOptions } from '../server/host.ts';
import { defaultDataDir } from '../runtime/data-folder.ts';
import { argumentValue } from './command-line.ts';

/** `lintel start` hands over its options in the environment. They may hold a password, so no child inherits them. */
export function launchOptions(): HostOptions {
  const handedOver = JSON.parse(process.env.LINTEL_OPTIONS ?? '{}') as Partial<HostOptions>;
  delete process.env.LINTEL_OPTIONS;
  const dataDir = argumentValue('data');
  return { demo: process.argv.includes('--demo'), ...handedOver, dataDir: resolve(dataDir ?? defaultDataDir()) };
}
