// Visitors are served one at a time, in the order of their scans.
import { Problem } from '../../base/problem.ts';
import type { CheckIn } from '../../door/attempt.ts';
import type { MdocStep } from './state.ts';
import { startVisit, type VisitParts } from './visit.ts';

export interface VisitorQueue {
  /** Undefined for a repeated scan. It gets no answer of its own, so that one visitor cannot open two turnstiles. */
  add(code: string, adapters?: VisitParts['adapters']): Promise<CheckIn> | undefined;
  /** Gives up on the visitor who is being served. */
  cancel(): void;
  close(): Promise<void>;
}

const maxVisitors = 4;
/** A phone may go on showing its code for a moment after it has answered. */
const spentCodeMs = 10_000;

const cancelled = () => new Problem('mdoc-cancelled', 'The check was cancelled at the door.');
const tooMany = { code: 'busy', message: 'Other visitors are showing their ID. Show a new code in a moment.' } as const;

export function createVisitorQueue(parts: VisitParts, show: (step?: MdocStep) => void): VisitorQueue {
  const inLine = new Set<string>();
  const spent = new Set<string>();
  const closing = new AbortController();
  let current: AbortController | undefined;
  let lastTurn: Promise<unknown> = Promise.resolve();

  function serve(code: string, adapters: VisitParts['adapters']) {
    const own = (current = new AbortController());
    const stop = () => own.abort(closing.signal.reason);
    if (closing.signal.aborted) stop();
    closing.signal.addEventListener('abort', stop);
    let reached: MdocStep | undefined;
    const onStep = (step: MdocStep) => show((reached = step));
    const { checkIn, finished } = startVisit(code, { ...parts, adapters }, { signal: own.signal, onStep });
    const answered = checkIn.finally(() => {
      closing.signal.removeEventListener('abort', stop);
      inLine.delete(code);
      if (reached === 'checking') {
        spent.add(code);
        setTimeout(() => spent.delete(code), spentCodeMs).unref();
      }
      show();
    });
    return { answered, finished };
  }

  return {
    add(code, adapters = parts.adapters) {
      if (inLine.has(code) || spent.has(code)) return undefined;
      if (inLine.size >= maxVisitors) return parts.door.refuse('mdoc', tooMany);
      inLine.add(code);
      const turn = lastTurn.then(() => serve(code, adapters));
      lastTurn = turn.then(({ finished }) => finished).catch(() => undefined);
      return turn.then(({ answered }) => answered);
    },
    cancel: () => current?.abort(cancelled()),
    async close() {
      closing.abort(cancelled());
      await lastTurn;
    },
  };
}
