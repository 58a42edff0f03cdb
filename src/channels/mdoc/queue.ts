// Visitors are served one at a time, in the order of their scans.
import { Problem } from '../../base/problem.ts';
import type { CheckIn } from '../../door/attempt.ts';
import type { MdocStep } from './state.ts';
import { startVisit, type ScannedCode, type VisitParts } from './visit.ts';

export interface VisitorQueue {
  /** Undefined for a repeated scan. It gets no answer of its own, so that one visitor cannot open two turnstiles. */
  add(scanned: ScannedCode, adapters?: VisitParts['adapters']): Promise<CheckIn> | undefined;
  /** Gives up on the visitor who is being served. */
  cancel(): void;
  close(): Promise<void>;
}

const maxVisitors = 4;
/** A phone may go on showing its code for a moment after it has answered. */
const spentCodeMs = 10_000;
/** A code is good for one request, whatever the visitor answers. Until then the same code may be tried again. */
const spendsCode = new Set<MdocStep | undefined>(['approving', 'receiving', 'checking']);

const cancelled = () => new Problem('mdoc-cancelled', 'The check was cancelled at the door.');
const tooMany = { code: 'busy', message: 'Other visitors are showing their ID. Show a new code in a moment.' } as const;

export function createVisitorQueue(parts: VisitParts, show: (step?: MdocStep) => void): VisitorQueue {
  const inLine = new Set<string>();
  const spent = new Set<string>();
  const closing = new AbortController();
  let current: AbortController | undefined;
  let lastTurn: Promise<unknown> = Promise.resolve();

  function serve(scanned: ScannedCode, adapters: VisitParts['adapters']) {
    const { code } = scanned;
    const own = (current = new AbortController());
    const stop = () => own.abort(closing.signal.reason);
    if (closing.signal.aborted) stop();
    closing.signal.addEventListener('abort', stop);
    let reached: MdocStep | undefined;
    const onStep = (step: MdocStep) => show((reached = step));
    const { checkIn, finished } = startVisit(scanned, { ...parts, adapters }, { signal: own.signal, onStep });
    const answered = checkIn.finally(() => {
      closing.signal.removeEventListener('abort', stop);
      inLine.delete(code);
      if (spendsCode.has(reached)) {
        spent.add(code);
        setTimeout(() => spent.delete(code), spentCodeMs).unref();
      }
      show();
    });
    return { answered, finished };
  }

  return {
    add(scanned, adapters = parts.adapters) {
      const { code, details } = scanned;
      if (inLine.has(code) || spent.has(code)) return undefined;
      if (inLine.size >= maxVisitors) return parts.door.refuse('mdoc', tooMany, details);
      inLine.add(code);
      const turn = lastTurn.then(() => serve(scanned, adapters));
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
