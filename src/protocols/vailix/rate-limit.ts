import { MINUTE_MS } from './options.ts';

export interface RateLimit {
  isSpent: () => boolean;
  /** Counts an attempt, unless there have been too many. */
  admit: () => boolean;
}

export function perMinute(most: number, now: () => number): RateLimit {
  let times: number[] = [];

  function isSpent(): boolean {
    // The distance, so that a clock that is set back does not prolong the wait.
    times = times.filter((time) => Math.abs(now() - time) < MINUTE_MS);
    return times.length >= most;
  }

  return {
    isSpent,
    admit: (): boolean => !isSpent() && times.push(now()) > 0,
  };
}
