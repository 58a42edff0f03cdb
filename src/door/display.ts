import type { Topics } from '../runtime/topics.ts';
import type { DoorResult, DoorState } from './state.ts';

type Outcome = Omit<DoorResult, 'showMs'>;

const showMs = { accept: 3500, reject: 7000 };
/** Most checks are over sooner, and a screen that was drawing "Checking" would show their result later. */
const noticeableMs = 150;
/** How long a Check waits for the attendant, and how long a held result stays. */
export const attendantMs = 60_000;

export interface DoorDisplay {
  show(outcome: Outcome): void;
  /** Ends a Check whose visitor has long gone, without taking the screen from whoever is there now. */
  withdraw(id: string): void;
  isShowing(id: string): boolean;
  hold(id: string): void;
  dismiss(id: string): void;
  /** Counts the credentials being verified. With `quietly`, the screen learns of an end with the next change. */
  countChecking(change: 1 | -1, quietly?: boolean): void;
  setLogProblem(logProblem: string | undefined): void;
  close(): void;
}

/**
 * What the door screen shows. A final result interrupts the Checks that wait, since its visitor is at the door now.
 * Nothing is kept of a result once it has left the screen.
 */
export function createDoorDisplay(topics: Topics, onGone: (id: string) => void): DoorDisplay {
  const checks: { outcome: Outcome; deadline: number }[] = [];
  let final: { result: DoorResult; timer: NodeJS.Timeout } | undefined;
  let status: Pick<DoorState, 'checking' | 'logProblem'> = { checking: 0 };
  let shownCheck: DoorResult | undefined;
  let slowCheck: NodeJS.Timeout | undefined;

  function publish(): void {
    clearTimeout(slowCheck);
    slowCheck = undefined;
    const [first] = final ? [] : checks;
    // Worked out once, as the screen starts its countdown again whenever this changes.
    if (shownCheck?.id !== first?.outcome.id) {
      shownCheck = first && { ...first.outcome, showMs: Math.max(0, Math.round(first.deadline - performance.now())) };
    }
    topics.publish('door', {
      ...status,
      result: final?.result ?? shownCheck,
      waiting: checks.length - (first ? 1 : 0),
    });
  }

  function setFinal(result: DoorResult | undefined): void {
    clearTimeout(final?.timer);
    if (final && final.result.id !== result?.id) onGone(final.result.id);
    final = result && { result, timer: setTimeout(() => setFinal(undefined), result.showMs).unref() };
    publish();
  }

  publish();
  return {
    show(outcome: Outcome): void {
      const waiting = checks.findIndex((check) => check.outcome.id === outcome.id);
      if (waiting >= 0) checks.splice(waiting, 1);
      if (outcome.decision === 'review') checks.push({ outcome, deadline: performance.now() + attendantMs });
      setFinal(outcome.decision === 'review' ? undefined : { ...outcome, showMs: showMs[outcome.decision] });
    },
    withdraw(id: string): void {
      checks.splice(0, Infinity, ...checks.filter((check) => check.outcome.id !== id));
      onGone(id);
      publish();
    },
    isShowing: (id: string) => (final?.result ?? shownCheck)?.id === id,
    hold(id: string): void {
      if (final?.result.id === id) setFinal({ ...final.result, showMs: attendantMs });
    },
    dismiss(id: string): void {
      if (final?.result.id === id) setFinal(undefined);
    },
    countChecking(change: 1 | -1, quietly = false): void {
      status = { ...status, checking: status.checking + change };
      if (change > 0) slowCheck ??= setTimeout(publish, noticeableMs).unref();
      else if (!quietly) publish();
    },
    setLogProblem(logProblem: string | undefined): void {
      status = { ...status, logProblem };
      publish();
    },
    close(): void {
      clearTimeout(slowCheck);
      clearTimeout(final?.timer);
    },
  };
}
