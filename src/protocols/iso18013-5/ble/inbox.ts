import { interrupted } from '../errors.ts';
import type { Timing } from '../limits.ts';
import { chunkReader } from './chunks.ts';
import { unlessAborted } from './waiting.ts';

/** The one message that each side sends in an exchange, as its chunks arrive. Whatever follows it is ignored. */
export interface Inbox {
  take(chunk: Uint8Array): void;
  /** The peer has ended the exchange, or the link is gone. */
  end(): void;
  /** Settles at the first chunk, or when none will come. */
  begun(signal: AbortSignal): Promise<void>;
  /** Undefined if the peer left without beginning one. */
  message(signal: AbortSignal): Promise<Buffer | undefined>;
}

export function createInbox({ chunkGapMs, messageMs }: Timing): Inbox {
  const read = chunkReader();
  const begun = Promise.withResolvers<undefined>();
  const message = Promise.withResolvers<Buffer | undefined>();
  let timers: { gap: NodeJS.Timeout; whole: NodeJS.Timeout } | undefined;
  let isOver = false;

  function finish(settle: () => void): void {
    isOver = true;
    clearTimeout(timers?.gap);
    clearTimeout(timers?.whole);
    begun.resolve(undefined);
    settle();
  }
  const cutOff = () => finish(() => message.reject(interrupted()));
  // It can fail before anyone waits for it.
  message.promise.catch(() => undefined);

  return {
    take(chunk) {
      if (isOver) return;
      timers ??= { gap: setTimeout(cutOff, chunkGapMs), whole: setTimeout(cutOff, messageMs) };
      timers.gap.refresh();
      begun.resolve(undefined);
      try {
        const whole = read(chunk);
        if (whole) finish(() => message.resolve(whole));
      } catch (error) {
        finish(() => message.reject(error));
      }
    },
    end: () => (timers ? cutOff() : finish(() => message.resolve(undefined))),
    begun: (signal) => unlessAborted(begun.promise, signal),
    message: (signal) => unlessAborted(message.promise, signal),
  };
}
