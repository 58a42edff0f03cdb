// Who gets which Bluetooth adapter. A legacy advertisement has room for one protocol, so an adapter has one user at a time.
import type { RadioProblem } from '../radio/problems.ts';
import { startRadio, type RadioOptions } from '../radio/radio.ts';
import { parseRadioSpec } from '../radio/spec.ts';
import type { Radio, RadioState } from '../radio/types.ts';
import type { AdapterLender, Loan, LoanRequest } from './adapter-loan.ts';
import type { ChannelProblem } from './topics.ts';

/** The channel that advertises on the first adapter whenever nobody has borrowed it. */
export interface DefaultUser {
  /** A transfer is never cut off for a loan. */
  activity(): 'none' | 'advertising' | 'transfer';
  /** Leaves the air. It calls `AdapterSharing.update` once it has. */
  withdraw(): void;
  /** Called at each change, with the adapter if it is free and ready, or else with the problem, if there is one. */
  update(adapter: { radio?: Radio; problem?: ChannelProblem }): void;
}

export interface AdapterSharing extends AdapterLender {
  /** The first adapter's state. */
  state(): RadioState;
  /** Changes to the adapters of a `--radio` value. */
  use(spec: string): void;
  setDefaultUser(user: DefaultUser | undefined): void;
  /** Hands out the adapters again, after the default user's activity has changed. */
  update: () => void;
  close(): Promise<void>;
}

interface Borrower extends LoanRequest {
  listener: (loan: Loan) => void;
}

const noHardware = ['radio-off', 'no-adapter', 'adapter-unsupported'];

const forScreen = ({ code, cause, remedy }: RadioProblem): ChannelProblem => ({ code, message: cause, remedy });

/** Lends the second adapter if one works, and otherwise the first, between its default user's transfers. */
export function shareAdapters(spec: string, options: RadioOptions = {}): AdapterSharing {
  let adapters = parseRadioSpec(spec);
  const first = startRadio(adapters[0], options);
  // Runs only while somebody borrows.
  const second = startRadio(undefined, options);
  const borrowers = new Set<Borrower>();
  let defaultUser: DefaultUser | undefined;
  let closed = false;

  const served = () => [...borrowers].find(({ forVisitor }) => forVisitor) ?? [...borrowers][0];
  const mustLendFirst = () => borrowers.size > 0 && (!adapters[1] || second.state.status === 'unavailable');

  function loan(): Loan {
    const shared = mustLendFirst();
    const radio = shared ? first : second;
    const { state } = radio;
    if (state.status === 'unavailable') return { status: 'unavailable', problem: forScreen(state.problem) };
    const activity = (shared ? defaultUser?.activity() : undefined) ?? 'none';
    if (activity === 'transfer') return { status: 'transfer-under-way' };
    return activity === 'none' && state.status === 'ready'
      ? { status: 'ready', radio, shared }
      : { status: 'starting' };
  }

  function forDefaultUser(): Parameters<DefaultUser['update']>[0] {
    if (first.state.status === 'unavailable') return { problem: forScreen(first.state.problem) };
    if (first.state.status === 'starting') return {};
    return mustLendFirst() ? { problem: served()?.notice } : { radio: first };
  }

  /** Whoever loses an adapter is told before whoever gains it. */
  function update(): void {
    if (closed) return;
    if (mustLendFirst() && defaultUser?.activity() === 'advertising') defaultUser.withdraw();
    for (const borrower of borrowers) if (borrower !== served()) borrower.listener({ status: 'transfer-under-way' });
    served()?.listener(loan());
    defaultUser?.update(forDefaultUser());
  }

  first.onState(update);
  second.onState(update);

  return {
    update,
    state: () => first.state,
    isSupported: () => first.state.status !== 'unavailable' || !noHardware.includes(first.state.problem.code),
    use(next) {
      adapters = parseRadioSpec(next);
      first.use(adapters[0]);
      second.use(borrowers.size > 0 ? adapters[1] : undefined);
      update();
    },
    setDefaultUser(user) {
      defaultUser = user;
      update();
    },
    borrowRadio(listener, request) {
      const borrower = { ...request, listener };
      if (borrowers.size === 0) second.use(adapters[1]);
      borrowers.add(borrower);
      update();
      return () => {
        borrowers.delete(borrower);
        if (borrowers.size === 0) second.use(undefined);
        update();
      };
    },
    async close() {
      closed = true;
      await Promise.all([first.close(), second.close()]);
    },
  };
}
