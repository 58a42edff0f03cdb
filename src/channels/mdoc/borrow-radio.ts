import { Problem } from '../../base/problem.ts';
import { unlessAborted, within } from '../../protocols/iso18013-5/ble/waiting.ts';
import { interrupted } from '../../protocols/iso18013-5/errors.ts';
import type { Radio } from '../../radio/types.ts';
import type { AdapterLender } from '../../runtime/adapter-loan.ts';
import type { ChannelProblem } from '../../runtime/topics.ts';

export type Lender = Pick<AdapterLender, 'borrowRadio'>;

export interface BorrowedRadio {
  radio: Radio;
  /** Aborts with the visit, and when the adapter fails or is taken away. */
  signal: AbortSignal;
  giveBack: () => void;
}

/** Long enough for a Tuvali transfer that waits for the attendant. */
const adapterWaitMs = 90_000;

const notice: ChannelProblem = {
  code: 'adapter-busy',
  message: "Bluetooth is reading a visitor's ID.",
  remedy: 'The code returns in a moment.',
};

const noBluetooth = (cause: string) =>
  new Problem('mdoc-no-bluetooth', `An ID on a phone needs Bluetooth, which this door lacks. ${cause}`);

const stillBusy = () => new Problem('busy', 'Bluetooth is busy with another visitor. Show a new code in a moment.');

/** Waits for a transfer that is under way. Without a working adapter it rejects at once. */
export async function borrowRadio(adapters: Lender, signal: AbortSignal): Promise<BorrowedRadio> {
  const lent = Promise.withResolvers<Radio>();
  const lost = new AbortController();
  let held: Radio | undefined;
  const giveBack = adapters.borrowRadio(
    (loan) => {
      const radio = loan.status === 'ready' ? loan.radio : undefined;
      if (held && radio !== held) lost.abort(interrupted());
      else if (radio) lent.resolve((held = radio));
      else if (loan.status === 'unavailable') lent.reject(noBluetooth(loan.problem.message));
    },
    { notice, forVisitor: true },
  );
  try {
    const radio = await within(adapterWaitMs, stillBusy, signal, (limit) => unlessAborted(lent.promise, limit));
    return { radio, signal: AbortSignal.any([signal, lost.signal]), giveBack };
  } catch (error) {
    giveBack();
    throw error;
  }
}
