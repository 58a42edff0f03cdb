import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { storedBluetoothSettings } from '../../../src/channels/tuvali/settings.ts';
import { openDataFolder } from '../../../src/runtime/data-folder.ts';
import { consoleClient } from '../../support/console-client.ts';

const lintelPath = join(import.meta.dirname, '../../../out/main/cli/launcher.js');

export interface StationSetup {
  /** Options after the defaults, which they override. */
  args?: string[];
  /** Runs `lintel demo` in place of `lintel serve`. */
  demo?: boolean;
  /** Leaves the data folder as a new user finds it, with the guide still to do and the camera on. */
  firstRun?: boolean;
  /** Leaves out `--host`, so that the Online screen decides where wallets are sent. */
  storedAddress?: boolean;
  /** Leaves out `--radio`, so that the Bluetooth screen chooses the adapter. It is off until then. */
  storedRadio?: boolean;
  /** Starts the station's clock at this time, and lets `setTime` move it. */
  time?: Date;
}

export type RunningStation = Awaited<ReturnType<typeof launchStation>>;

/** The built station in a process of its own, on loopback, with a data folder that `stop` removes. */
export async function launchStation(setup: StationSetup = {}) {
  const { args = [], demo = false, firstRun = false, storedAddress, storedRadio, time } = setup;
  if (!existsSync(lintelPath)) throw new Error('The station is not built. Run `npm run build` first.');
  const folder = await mkdtemp(join(tmpdir(), 'lintel-e2e-'));
  const dataDir = join(folder, 'data');
  if (storedRadio) {
    const stored = openDataFolder({ dataDir });
    storedBluetoothSettings(stored).set({ radio: 'off', name: 'LINTEL' });
    stored.close();
  }
  const radio = storedRadio ? [] : ['--radio', 'off'];
  const command = demo ? ['demo', '--no-window'] : ['serve', '--data', dataDir, ...radio];
  const offsetFile = join(folder, 'clock-offset');
  async function setTime(to: Date): Promise<void> {
    await writeFile(`${offsetFile}.new`, String(to.getTime() - Date.now()));
    await rename(`${offsetFile}.new`, offsetFile);
  }
  if (time) await setTime(time);
  const clock = time && {
    NODE_OPTIONS: `--import=${new URL('clock.ts', import.meta.url).href}`,
    CLOCK_OFFSET_FILE: offsetFile,
  };
  const child = spawn(
    process.execPath,
    [lintelPath, ...command, '--json', ...(storedAddress ? [] : ['--host', '127.0.0.1']), '--port', '0', ...args],
    { stdio: ['ignore', 'pipe', 'inherit'], env: { ...process.env, ...clock } },
  );
  const exited = once(child, 'exit');
  const events = [];
  const { consoleUrl, walletUrl, apiUrl, apiToken } = await new Promise<Record<string, string>>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      const event = JSON.parse(line);
      events.push(event);
      if (event.event === 'ready') resolve(event);
    });
    exited.then(([code]) => reject(new Error(`The station exited with ${code} before it was ready.`)), reject);
  });
  const call = consoleClient(consoleUrl);
  if (!firstRun) await call('station.changePreferences', { guideDone: true, camera: false });
  return {
    consoleUrl,
    walletUrl,
    apiUrl,
    apiToken,
    dataDir,
    setTime,
    /** The lines of `--json` so far. */
    events,
    /** Runs an operation of the console's API. */
    call,
    /** The address of `door`, `guide` or a console screen. */
    url: (screen: string) => `${consoleUrl}&screen=${screen}`,
    /** Checks a code in as a scanner would, with no screen involved. */
    scan: (text: string) => call('door.scan', { bytes: Buffer.from(text).toString('base64') }),
    async stop(): Promise<void> {
      child.kill();
      await exited;
      await rm(folder, { recursive: true, force: true });
    },
  };
}
