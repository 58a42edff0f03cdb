// The door's Bluetooth channel, and who gets which adapter.
import { Problem } from '../../base/problem.ts';
import type { RadioProblem } from '../../radio/problems.ts';
import { startRadio } from '../../radio/radio.ts';
import { parseRadioSpec } from '../../radio/spec.ts';
import { surveyAdapters } from '../../radio/survey.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { ChannelProblem } from '../../runtime/topics.ts';
import { storedBluetoothSettings, type BluetoothSettings } from './settings.ts';
import type { BluetoothState } from './state.ts';
import { startVisit, type Visit } from './transfer.ts';
import type { Loan } from '../../runtime/adapter-loan.ts';

export type Bluetooth = ReturnType<typeof startBluetooth>;

const LENT: ChannelProblem = {
  code: 'vailix-in-use',
  message: 'Bluetooth is being used for Vailix pairing.',
  remedy: 'Leave the Vailix screen to take credentials by Bluetooth again, or add a second adapter.',
};

const NO_HARDWARE = ['radio-off', 'no-adapter', 'adapter-unsupported'];

const forScreen = ({ code, cause, remedy }: RadioProblem): ChannelProblem => ({ code, message: cause, remedy });

export function startBluetooth(core: ChannelContext) {
  const stored = storedBluetoothSettings(core);
  let settings = stored.get();
  const spec = () => core.options.radio ?? settings.radio;
  let adapters = parseRadioSpec(spec());
  const options = { fork: core.options.desktop?.fork };
  const first = startRadio(adapters[0], options);
  // Runs only while Vailix wants it.
  const second = startRadio(undefined, options);
  let borrower: ((loan: Loan) => void) | undefined;
  let visit: Visit | undefined;
  let closed = false;

  /** One legacy advertisement has no room for both protocols. */
  const mustLendFirst = () => borrower !== undefined && (!adapters[1] || second.state.status === 'unavailable');

  function loan(): Loan {
    const shared = mustLendFirst();
    const radio = shared ? first : second;
    const { state } = radio;
    if (state.status === 'unavailable') return { status: 'unavailable', problem: forScreen(state.problem) };
    if (shared && visit) return { status: visit.state.step ? 'transfer-under-way' : 'starting' };
    return state.status === 'ready' ? { status: 'ready', radio, shared } : { status: 'starting' };
  }

  function doorState(): BluetoothState {
    if (first.state.status === 'unavailable') return { problem: forScreen(first.state.problem) };
    if (first.state.status === 'starting') return {};
    return visit?.state ?? { problem: LENT };
  }

  function ended(): void {
    visit = undefined;
    update();
  }

  function update(): void {
    if (closed) return;
    if (mustLendFirst() && !visit?.state.step) visit?.end();
    // First, so that Vailix has let go of the adapter before the door takes it back.
    borrower?.(loan());
    if (!mustLendFirst() && first.state.status === 'ready') {
      visit ??= startVisit({ door: core.door, radio: first, name: settings.name, changed: update, ended });
    }

    const state = doorState();
    const before = core.topics.latest.bluetooth;
    if (JSON.stringify(state) === JSON.stringify(before)) return;
    core.topics.publish('bluetooth', state);
    if (state.uri) core.emit({ event: 'invitation', channel: 'bluetooth', uri: state.uri });
  }

  first.onState(update);
  second.onState(update);
  update();

  return {
    /** The `--radio` value in force. */
    spec,
    describe: () => ({ ...settings, radio: spec(), fixed: core.options.radio !== undefined, state: first.state }),
    survey: () => surveyAdapters(),
    /** Whether there is an adapter with Low Energy, even if it cannot be used right now. */
    isSupported: () => first.state.status !== 'unavailable' || !NO_HARDWARE.includes(first.state.problem.code),

    configure(next: BluetoothSettings): void {
      if (visit?.state.step) throw new Problem('busy', 'A phone is sharing a credential. Try again in a moment.');
      // A value from the command line lasts for that run only.
      const changed = core.options.radio === undefined ? next : { ...next, radio: settings.radio };
      core.logged('bluetooth-changed', changed, () => stored.set(changed));
      settings = changed;
      adapters = parseRadioSpec(spec());
      visit?.end();
      first.use(adapters[0]);
      second.use(borrower && adapters[1]);
      update();
    },

    /** Sends away a phone that holds the door up. */
    cancel(): void {
      if (visit?.state.step) visit.end();
    },

    /** Tells `listener`, now and at each change, which adapter it may use. Returns what gives it back. */
    borrowRadio(listener: (loan: Loan) => void): () => void {
      second.use(adapters[1]);
      borrower = listener;
      update();
      return () => {
        borrower = undefined;
        second.use(undefined);
        update();
      };
    },

    async close(): Promise<void> {
      closed = true;
      visit?.end();
      await Promise.all([first.close(), second.close()]);
    },
  };
}
