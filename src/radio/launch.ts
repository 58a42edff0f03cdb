// Starts one radio process, under Node or under Electron.
import { fork } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deserialize, serialize } from 'node:v8';
import type { FromRadio, ToRadio } from './messages.ts';
import type { Device } from './spec.ts';

/** Electron's `utilityProcess.fork`. */
export type UtilityFork = (
  modulePath: string,
  env: Record<string, string>,
) => {
  pid?: number;
  postMessage(message: unknown): void;
  on(event: 'message' | 'exit', listener: (value: unknown) => void): unknown;
  kill(): boolean;
};

export interface RadioProcess {
  pid(): number | undefined;
  send(message: ToRadio): void;
  kill(): void;
  /** Says how it ended, after its last message. */
  exited: Promise<string>;
}

type Receiver = (message: FromRadio) => void;

const ENTRY = fileURLToPath(new URL('./process/radio.entry' + extname(import.meta.url), import.meta.url));

// The libraries take many settings from the environment, `DEBUG` makes them print every packet, and Lintel's hold secrets.
const NOT_INHERITED = /^(BLENO_|NOBLE_|HCI_|BLUETOOTH_|LINTEL_|DEBUG$)/;

function environment(device: Device): Record<string, string> {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
  return {
    ...Object.fromEntries(inherited.map(([name, value = '']) => [name, value])),
    // In place of the computer's host name.
    BLENO_DEVICE_NAME: 'Lintel',
    BLENO_ADVERTISING_INTERVAL: '40',
    LINTEL_RADIO_DEVICE: JSON.stringify(device),
  };
}

const endedWith = (outcome: unknown) => `The radio process ended (${String(outcome)}).`;

function launchChild(env: Record<string, string>, receive: Receiver): RadioProcess {
  const child = fork(ENTRY, [], {
    env,
    execArgv: ['--max-semi-space-size=1'],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.on('message', receive);
  return {
    pid: () => child.pid,
    // A failed write means that the process is ending, which `exited` reports.
    send: (message) => void child.send(message, () => undefined),
    kill: () => void child.kill('SIGKILL'),
    exited: new Promise((resolve) => {
      child.on('error', (error) => resolve(endedWith(error.message)));
      child.on('close', (code, signal) => resolve(endedWith(signal ?? code)));
    }),
  };
}

function launchUtility(forkUtility: UtilityFork, env: Record<string, string>, receive: Receiver): RadioProcess {
  const child = forkUtility(ENTRY, env);
  child.on('message', (bytes) => receive(deserialize(bytes as Uint8Array) as FromRadio));
  return {
    pid: () => child.pid,
    // Cloning a Buffer would copy all of the pool behind it, and whatever else of the station's lies there.
    send: (message) => child.postMessage(serialize(message)),
    kill: () => void child.kill(),
    exited: new Promise((resolve) => child.on('exit', (code) => resolve(endedWith(code)))),
  };
}

export function launch(device: Device, receive: Receiver, forkUtility?: UtilityFork): RadioProcess {
  const env = environment(device);
  return forkUtility ? launchUtility(forkUtility, env, receive) : launchChild(env, receive);
}
