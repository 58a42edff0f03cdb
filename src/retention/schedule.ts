import { hourMs } from '../base/durations.ts';
import { describeUnreached } from '../db/replaced-folders.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { describeFailure } from '../runtime/failure.ts';
import { openRetention, type Retention } from './retention.ts';

export interface RetentionSchedule extends Retention {
  /** Why the last round could not erase everything. */
  problem(): string | undefined;
  close(): void;
}

const everyMs = hourMs;
// Not at once: the first QR code comes first, and a laptop that has just started may not have set its clock.
const firstMs = 60_000;

export function startRetention(folder: DataFolder): RetentionSchedule {
  // Erasure cannot be undone, so a clock that jumps ahead is believed only from the next round on.
  let lastRound = folder.clock().getTime();
  const retention = openRetention({ ...folder, clock: () => new Date(Math.min(lastRound, folder.clock().getTime())) });
  let problem: string | undefined;

  async function round(): Promise<void> {
    try {
      await retention.apply();
      problem = retention.unreached().map(describeUnreached).join(' ') || undefined;
    } catch (error) {
      problem = describeFailure(error).message;
    }
    lastRound = folder.clock().getTime();
  }

  const timers = [setTimeout(() => void round(), firstMs).unref(), setInterval(() => void round(), everyMs).unref()];
  return { ...retention, problem: () => problem, close: () => timers.forEach(clearTimeout) };
}
