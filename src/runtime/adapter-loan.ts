import type { Radio } from '../radio/types.ts';
import type { ChannelProblem } from './topics.ts';

/** What a borrower gets. With `shared`, it has the adapter that otherwise carries the door's Bluetooth code. */
export type Loan =
  | { status: 'ready'; radio: Radio; shared: boolean }
  | { status: 'starting' | 'transfer-under-way' }
  | { status: 'unavailable'; problem: ChannelProblem };

export interface LoanRequest {
  /** What the screens say in place of the door's Bluetooth code, while this loan keeps it off the air. */
  notice: ChannelProblem;
  /** A visitor waits. Such loans are served in turn, and take the adapter from any other borrower. */
  forVisitor?: boolean;
}

/** Whoever holds the Bluetooth adapters. */
export interface AdapterLender {
  /** Whether there is an adapter with Low Energy, even if it cannot be used right now. */
  isSupported(): boolean;
  /**
   * Tells `listener`, now and at each change, which adapter it may use; the same loan may be told again. On any status
   * but `ready` the borrower leaves the air at once. Returns what gives the adapter back.
   */
  borrowRadio(listener: (loan: Loan) => void, request: LoanRequest): () => void;
}
