import { spawn } from 'node:child_process';
import type { HostOptions } from '../server/host.ts';
import { lastingExecutable } from './command-line.ts';
import type { ElectronApi } from './electron-api.ts';

/** Not `app.relaunch`, which cannot hand over the run's options: the door would come back under other rules. */
export function relaunch({ app }: ElectronApi, options: HostOptions, { words = [] as string[], env = {} } = {}): void {
  app.releaseSingleInstanceLock();
  spawn(lastingExecutable(), [...process.argv.slice(1), ...words], {
    env: { ...process.env, ...env, LINTEL_OPTIONS: JSON.stringify(options) },
    detached: true,
    stdio: 'ignore',
  }).unref();
  app.exit(0);
}
