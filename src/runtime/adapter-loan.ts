import type { Radio } from '../radio/types.ts';
import type { ChannelProblem } from './topics.ts';

/** What Vailix gets when it asks for an adapter. */
export type Loan =
  | { status: 'ready'; radio: Radio; shared: boolean }
  | { status: 'starting' | 'transfer-under-way' }
  | { status: 'unavailable'; problem: ChannelProblem };

/** Whoever holds the Bluetooth adapters. */
export interface AdapterLender {
  /** Whether there is an adapter with Low Energy, even if it cannot be used right now. */
  isSupported(): boolean;
  /** Tells `listener`, now and at each change, which adapter it may use. Returns what gives it back. */
  borrowRadio(listener: (loan: Loan) => void): () => void;
}
