import type { Inbox } from './inbox.ts';

/** A connection on which the start command has passed. The reader and the phone each use both GATT roles. */
export interface Transport {
  inbox: Inbox;
  send(message: Uint8Array): Promise<void>;
  /** Sends `02` on State. */
  sendEnd(): Promise<void>;
  /** Settles when the link is gone. */
  closed: Promise<void>;
  close(): void;
}

export const defaultMtu = 23;
export const largestMtu = 517;
