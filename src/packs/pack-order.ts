// Which of one signer's packs is the newer. A counter alone is wound back by a restore, and a date alone by a
// corrected clock, so a sequence number is a hybrid logical clock: the time in ms, and always above the last one.
import { dayMs } from '../base/durations.ts';

export interface PackMark {
  sequence: number;
  createdAt: string;
}

/** Below this, a sequence number is a plain count of changes, as the first Lintel wrote it. */
const leastClockValue = 1e12;

export const nextSequence = (last: number, now: Date) => Math.max(last + 1, now.getTime(), leastClockValue);

export function isOlderPack(pack: PackMark, last: PackMark & { importedAt?: string }, now: Date): boolean {
  if (Math.min(pack.sequence, last.sequence) < leastClockValue) {
    // A count says nothing across a restore, so the date decides unless it is plainly wrong.
    const dateIsWrong = Date.parse(last.createdAt) > now.getTime();
    if (pack.createdAt === last.createdAt || dateIsWrong)
      return pack.sequence < last.sequence && pack.createdAt <= last.createdAt;
    return pack.createdAt < last.createdAt;
  }
  // A signer whose clock ran far ahead, and which then lost its counter, would be shut out until that date.
  const tomorrow = now.getTime() + dayMs;
  const madeSince = last.importedAt !== undefined && pack.createdAt > last.importedAt;
  const startsAfresh = last.sequence > tomorrow && pack.sequence < tomorrow && madeSince;
  return pack.sequence < last.sequence && !startsAfresh;
}
