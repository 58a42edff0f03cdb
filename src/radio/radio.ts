// Supervises the radio process of one adapter: starts it, watches it, and starts it again for as long as it takes.
import { fork, type ChildProcess } from 'node:child_process';
import { extname } from 'node:path';
import { locate } from './locate.ts';
import type { FromRadio, ToRadio } from './messages.ts';
import { problem, problemFrom, RadioError, type RadioProblem } from './problems.ts';
import { remoteCentral } from './remote-central.ts';
import { remotePeripheral } from './remote-peripheral.ts';
import { formatDevice, parseRadioSpec, type Adapter, type Device } from './spec.ts';
import type { Radio, RadioState } from './types.ts';

const ENTRY = new URL('./process/radio.entry' + extname(import.meta.url), import.meta.url);
const RETRY_MS = [50, 250, 1_000, 2_000, 4_000];
const MAX_MISSED_PINGS = 10;
const KILL_AFTER_MS = 2_000;

/** The libraries take many settings from the environment, and `DEBUG` makes them print every packet. */
function environment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(BLENO|NOBLE|HCI|BLUETOOTH)_|^DEBUG$/.test(name));
  return {
    ...Object.fromEntries(inherited),
    // In place of the computer's host name.
    BLENO_DEVICE_NAME: 'Lintel',
    BLENO_ADVERTISING_INTERVAL: '100',
    ELECTRON_RUN_AS_NODE: '1',
  };
}

export function startRadio(adapter: Adapter, { pingIntervalMs = 1_500 } = {}): Radio {
  const listeners = new Set<(state: RadioState) => void>();
  let state: RadioState = { status: 'starting' };
  let running: { child: ChildProcess; exited: Promise<void> } | undefined;
  let retry: NodeJS.Timeout | undefined;
  let failures = 0;
  let closed = false;

  function send(message: ToRadio): boolean {
    if (state.status !== 'ready' || !running?.child.connected) return false;
    // A failed write means that the process is exiting, which is handled where it is seen.
    running.child.send(message, () => undefined);
    return true;
  }

  const peripheral = remotePeripheral(send);
  const central = remoteCentral(send);

  function setState(next: RadioState): void {
    if (JSON.stringify(next) === JSON.stringify(state)) return;
    state = next;
    listeners.forEach((listener) => listener(next));
  }

  function failed(reason: RadioProblem): void {
    setState({ status: 'unavailable', problem: reason });
    peripheral.processEnded();
    central.processEnded();
    if (!closed) retry = setTimeout(attempt, RETRY_MS[Math.min(failures++, RETRY_MS.length - 1)]);
  }

  function attempt(): void {
    try {
      launch(locate(adapter));
    } catch (error) {
      failed(problemFrom(error));
    }
  }

  function launch(device: Device): void {
    const child = fork(ENTRY, [JSON.stringify(device)], {
      env: environment(),
      execArgv: ['--max-semi-space-size=1'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    let reason: RadioProblem | undefined;
    // Counted, not timed, so that a laptop that wakes from sleep is not taken for a hang.
    let missedPings = 0;
    const watchdog = setInterval(() => {
      if (++missedPings <= MAX_MISSED_PINGS) return void send({ type: 'ping' });
      reason ??= problem('not-responding', 'The radio process hung.');
      child.kill('SIGKILL');
    }, pingIntervalMs);

    child.on('message', (message: FromRadio) => {
      switch (message.type) {
        case 'ready':
          missedPings = 0;
          setState({ status: 'ready', adapter: formatDevice(device), pid: child.pid });
          return central.processStarted();
        case 'pong':
          missedPings = failures = 0;
          return;
        case 'problem':
          reason ??= message.problem;
          return;
        default:
          if ('offer' in message) peripheral.receive(message);
          else central.receive(message);
      }
    });

    const exited = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(`The radio process failed: ${error.message}`));
      // The last message, which says why, can still be in the channel when the process has gone.
      const drained = new Promise((done) => child.once('disconnect', done));
      child.on('exit', (code, signal) => {
        void drained.then(() => resolve(`The radio process ended (${signal ?? code ?? 0}).`));
      });
    }).then((detail) => {
      clearInterval(watchdog);
      running = undefined;
      failed(reason ?? problem('not-responding', detail));
    });
    running = { child, exited };
  }

  attempt();

  return {
    get state() {
      return state;
    },
    onState(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    offer: (offer, listener) => peripheral.offer(offer, listener),
    scan: (service, seen) => central.scan(service, seen),
    connect: (peer, signal) => central.connect(peer, signal),
    async close() {
      closed = true;
      clearTimeout(retry);
      listeners.clear();
      if (!running) return;
      const { child, exited } = running;
      const impatience = setTimeout(() => child.kill('SIGKILL'), KILL_AFTER_MS);
      if (child.connected) child.disconnect();
      await exited;
      clearTimeout(impatience);
    },
  };
}

/** The outcome of a radio's first attempt to start. */
export function firstState(radio: Radio): Promise<Exclude<RadioState, { status: 'starting' }>> {
  return new Promise((resolve) => {
    const check = (state: RadioState) => {
      if (state.status === 'starting') return;
      stop();
      resolve(state);
    };
    const stop = radio.onState(check);
    check(radio.state);
  });
}

/** Opens the first adapter of a `--radio` value for a job that cannot wait for it: ready, or an error with the remedy. */
export async function openRadio(spec: string): Promise<Radio> {
  const [adapter] = parseRadioSpec(spec);
  if (!adapter) throw new RadioError('bad-spec', 'This needs Bluetooth, and the radio is set to off.');
  const radio = startRadio(adapter);
  const state = await firstState(radio);
  if (state.status === 'ready') return radio;
  await radio.close();
  const { code, cause, remedy, detail } = state.problem;
  throw new RadioError(code, `${cause} ${remedy} (${detail})`);
}
