// When discovery runs, and on which adapter.
import type { Radio } from '../radio/types.ts';
import type { AdapterLender, Loan } from '../runtime/adapter-loan.ts';
import type { VailixState } from './state.ts';

/** A screen renews its claim while it is open, so one that crashes cannot keep the door's adapter. */
const claimMs = 8_000;

const notice = {
  code: 'vailix-in-use',
  message: 'Bluetooth is being used for Vailix pairing.',
  remedy: 'Leave the Vailix screen to take credentials by Bluetooth again, or add a second adapter.',
} as const;

export function createDiscovery(
  bluetooth: AdapterLender,
  isAllowed: () => boolean,
  always: boolean,
  changed: () => void,
) {
  let claim: NodeJS.Timeout | undefined;
  let giveBack: (() => void) | undefined;
  let loan: Loan | undefined;

  function update(): void {
    if (isAllowed() && (always || claim)) {
      giveBack ??= bluetooth.borrowRadio(
        (next) => {
          loan = next;
          changed();
        },
        { notice },
      );
      changed();
      return;
    }
    loan = undefined;
    // Vailix leaves the air before the door takes the adapter back.
    changed();
    giveBack?.();
    giveBack = undefined;
  }

  function stop(): void {
    clearTimeout(claim);
    claim = undefined;
    update();
  }

  return {
    update,
    stop,
    start(): void {
      clearTimeout(claim);
      claim = setTimeout(stop, claimMs);
      update();
    },
    radio: (): Radio | undefined => (loan?.status === 'ready' ? loan.radio : undefined),
    state(): Pick<VailixState, 'discovery' | 'problem' | 'sharesAdapter'> {
      if (loan?.status === 'ready') return { discovery: 'on', sharesAdapter: loan.shared };
      if (loan?.status === 'unavailable') return { discovery: 'unavailable', problem: loan.problem };
      return { discovery: loan?.status ?? 'off' };
    },
  };
}
