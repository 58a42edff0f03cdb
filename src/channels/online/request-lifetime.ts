/** How long a request can be answered, here as in Inji Verify. */
export const requestLifetimeMs = 5 * 60_000;

/** Whoever scans a code in its last moment on screen still has three minutes to answer it. */
export const shownForMs = requestLifetimeMs - 3 * 60_000;

const clockSlackMs = 60_000;

/** Milliseconds since something was made. */
export type Stopwatch = () => number;

/** The wall clock counts sleep but can be set back; the monotonic clock is the reverse. The older reading holds. */
export function startStopwatch(clock: () => Date): Stopwatch {
  const [wall, monotonic] = [clock().getTime(), performance.now()];
  return () => {
    const byWall = clock().getTime() - wall;
    return byWall < -clockSlackMs ? Infinity : Math.max(byWall, performance.now() - monotonic);
  };
}
