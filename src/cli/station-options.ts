import type { Command } from 'commander';
import type { HostOptions } from '../server/host.ts';
import { dataDirOf, wholeNumber } from './common.ts';
import { addRunOptions, readRunOptions, type RunOptions } from './run-options.ts';

export interface StationFlags extends RunOptions {
  data?: string;
  port?: number;
  host?: string;
  publicUrl?: string;
  radio?: string;
  vailix?: boolean;
  hub?: string;
  consolePort?: number;
}

export const addStationOptions = (command: Command) =>
  addRunOptions(command)
    .option('--port <n>', "the wallet listener's port; 0 picks one", wholeNumber(0, 65535))
    .option('--host <address>', "the wallet listener's address")
    .option('--public-url <url>', 'the address that wallets reach the station by')
    .option('--radio <radio>', 'off, auto, hci:N, uart:PORT, usb:VID:PID or socket:PATH; two with a comma')
    .option('--vailix', 'keep Vailix discovery on')
    .option('--hub <url>', "the venue's PostgreSQL database, as postgres://…")
    .option('--console-port <n>', "the console's port on loopback", wholeNumber(0, 65535));

export async function readStationOptions(flags: StationFlags): Promise<HostOptions> {
  const { port, host, publicUrl, radio, vailix, hub, consolePort } = flags;
  const dataDir = await dataDirOf(flags);
  return { dataDir, port, host, publicUrl, radio, vailix, hub, consolePort, ...(await readRunOptions(flags)) };
}
