// Supervises the radio process of one adapter: starts it, watches it, and starts it again for as long as it takes.
import { launch, type RadioProcess, type UtilityFork } from './launch.ts';
import { locate } from './locate.ts';
import type { FromRadio, ToRadio } from './messages.ts';
import { problem, problemFrom, RadioError, type RadioProblem } from './problems.ts';
import { remoteCentral } from './remote-central.ts';
import { remotePeripheral } from './remote-peripheral.ts';
import { formatDevice, parseRadioSpec, type Adapter, type Device } from './spec.ts';
import type { Radio, RadioState } from './types.ts';

export interface RadioOptions {
  fork?: UtilityFork;
  pingIntervalMs?: number;
}

interface Run {
  child: RadioProcess;
  device: Device;
  /** Counted, not timed, so that a laptop that wakes from sleep is not taken for a hang. */
  missedPings: number;
  stopping: boolean;
  reason?: RadioProblem;
}

const RETRY_MS = [50, 250, 1_000, 2_000, 4_000];
const MAX_MISSED_PINGS = 8;
const KILL_AFTER_MS = 2_000;

export function startRadio(first: Adapter | undefined, { fork, pingIntervalMs = 1_500 }: RadioOptions = {}): Radio {
  const listeners = new Set<(state: RadioState) => void>();
  let adapter = first;
  let state: RadioState = { status: 'starting' };
  let running: Run | undefined;
  let retry: NodeJS.Timeout | undefined;
  let failures = 0;

  function send(message: ToRadio): boolean {
    if (state.status === 'ready') running?.child.send(message);
    return state.status === 'ready';
  }

  const peripheral = remotePeripheral(send);
  const central = remoteCentral(send);

  function setState(next: RadioState): void {
    if (JSON.stringify(next) === JSON.stringify(state)) return;
    state = next;
    listeners.forEach((listener) => listener(next));
  }

  function failed(reason: RadioProblem): void {
    retry = setTimeout(attempt, RETRY_MS[Math.min(failures++, RETRY_MS.length - 1)]);
    setState({ status: 'unavailable', problem: reason });
  }

  function receive(run: Run, message: FromRadio): void {
    switch (message.type) {
      case 'ready':
        if (run.stopping) return;
        run.missedPings = 0;
        setState({ status: 'ready', adapter: formatDevice(run.device), pid: run.child.pid() });
        central.processStarted();
        return;
      case 'pong':
        run.missedPings = failures = 0;
        return;
      case 'problem':
        run.reason ??= message.problem;
        return;
      default:
        if ('offer' in message) peripheral.receive(message);
        else central.receive(message);
    }
  }

  function supervise(device: Device): void {
    const child = launch(device, (message) => receive(run, message), fork);
    const run: Run = (running = { child, device, missedPings: 0, stopping: false });
    const watchdog = setInterval(() => {
      if (++run.missedPings <= MAX_MISSED_PINGS) return void send({ type: 'ping' });
      run.reason ??= problem('not-responding', 'The radio process hung.');
      child.kill();
    }, pingIntervalMs);

    void child.exited.then((detail) => {
      clearInterval(watchdog);
      running = undefined;
      if (run.stopping) attempt();
      else failed(run.reason ?? problem('not-responding', detail));
      peripheral.processEnded();
      central.processEnded();
    });
  }

  function attempt(): void {
    if (!adapter) {
      setState({ status: 'unavailable', problem: problem('radio-off', 'The radio is set to off.') });
      return;
    }
    try {
      supervise(locate(adapter));
    } catch (error) {
      failed(problemFrom(error));
    }
  }

  function use(next: Adapter | undefined): void {
    if (JSON.stringify(next) === JSON.stringify(adapter)) return;
    adapter = next;
    failures = 0;
    clearTimeout(retry);
    const run = running;
    if (run) {
      run.stopping = true;
      run.child.send({ type: 'stop' });
      const impatience = setTimeout(() => run.child.kill(), KILL_AFTER_MS);
      void run.child.exited.then(() => clearTimeout(impatience));
    } else {
      retry = setTimeout(attempt);
    }
    setState({ status: 'starting' });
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
    use,
    async close() {
      listeners.clear();
      use(undefined);
      await running?.child.exited;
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
