import type { DataFolder } from '../runtime/data-folder.ts';

const jumpMs = 60_000;

export interface ClockWatch {
  /** The latest time that the log or the clock has shown. */
  latestSeen(): Date;
  /** Logs a jump of the clock since the last call. */
  look(): void;
}

/** Expiry and age are judged by the laptop's clock, so the log has to show when that clock was moved or slept. */
export function watchClock({ clock, log }: DataFolder): ClockWatch {
  let latest = log.latestTime() ?? clock();
  // Undefined at the start: time that passed while the station was off is no jump.
  let last: { wall: Date; steady: number | undefined } = { wall: latest, steady: undefined };

  return {
    latestSeen: () => latest,
    look(): void {
      const [before, now] = [last, { wall: clock(), steady: performance.now() }];
      const passed = now.wall.getTime() - before.wall.getTime();
      const jump = before.steady === undefined ? Math.min(passed, 0) : passed - (now.steady - before.steady);
      if (Math.abs(jump) > jumpMs) {
        const details = { from: before.wall.toISOString(), to: now.wall.toISOString() };
        log.append({ kind: 'system', action: jump < 0 ? 'clock-went-back' : 'clock-jumped', details });
      }
      last = now;
      if (now.wall > latest) latest = now.wall;
    },
  };
}
