import { MINUTE_MS } from './options.ts';

export type RateLimit = ReturnType<typeof perMinute>;

export function perMinute(most: number, now: () => number) {
  let times: number[] = [];

  function isSpent(): boolean {
    // The distance, so that a clock that is set back does not prolong the wait.
    times = times.filter((time) => Math.abs(now() - time) < MINUTE_MS);
    return times.length >= most;
  }

  return {
    isSpent,
    /** Counts an attempt, unless there have been too many. */
    admit: (): boolean => !isSpent() && times.push(now()) > 0,
  };
}
