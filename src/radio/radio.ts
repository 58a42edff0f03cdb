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
/** Long enough to give a kernel adapter back. */
const KILL_AFTER_MS = 5_000;
/** Pings that are this much further apart than planned had the computer's sleep between them. */
const SLEEP_MS = 10_000;

export function startRadio(first: Adapter | undefined, { fork, pingIntervalMs = 1_500 }: RadioOptions = {}): Radio {
  const listeners = new Set<(state: RadioState) => void>();
  let adapter = first;
  let state: RadioState = { status: 'starting' };
  let running: Run | undefined;
  let retry: NodeJS.Timeout | undefined;
  let failures = 0;
  let address: string | undefined;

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
        if (adapter?.kind === 'hci') address = message.address ?? address;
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

  /** Ends the process in good order. Another attempt follows. */
  function stop(run: Run): void {
    run.stopping = true;
    run.child.send({ type: 'stop' });
    const impatience = setTimeout(() => run.child.kill(), KILL_AFTER_MS);
    void run.child.exited.then(() => clearTimeout(impatience));
  }

  function supervise(device: Device): void {
    const child = launch(device, (message) => receive(run, message), fork);
    const run: Run = (running = { child, device, missedPings: 0, stopping: false });
    let lastPing = Date.now();
    const watchdog = setInterval(() => {
      const hasSlept = Date.now() - lastPing > pingIntervalMs + SLEEP_MS;
      lastPing = Date.now();
      // A controller may wake with no advertisement and no links, and not say so.
      if (hasSlept && state.status === 'ready') {
        stop(run);
        setState({ status: 'starting' });
      }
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
      supervise(locate(adapter.kind === 'hci' ? { ...adapter, address } : adapter));
    } catch (error) {
      failed(problemFrom(error));
    }
  }

  function use(next: Adapter | undefined): void {
    if (JSON.stringify(next) === JSON.stringify(adapter)) return;
    adapter = next;
    address = undefined;
    failures = 0;
    clearTimeout(retry);
    if (running) stop(running);
    else retry = setTimeout(attempt);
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

/**
 * Opens the first free adapter of a `--radio` value, for a job that cannot wait for one: ready, or an error with the
 * first adapter's remedy.
 */
export async function openRadio(spec: string): Promise<Radio> {
  let first: RadioProblem | undefined;
  for (const adapter of parseRadioSpec(spec)) {
    const radio = startRadio(adapter);
    const state = await firstState(radio);
    if (state.status === 'ready') return radio;
    await radio.close();
    first ??= state.problem;
  }
  if (!first) throw new RadioError('bad-spec', 'This needs Bluetooth, and the radio is set to off.');
  throw new RadioError(first.code, `${first.cause} ${first.remedy} (${first.detail})`);
}
