import { readEntries } from './read.ts';
import { createTally, type Summary, type Tally } from './tally.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

export function localDay(now: Date): { from: string; to: string } {
  const midnight = (days: number) => new Date(now.getFullYear(), now.getMonth(), now.getDate() + days).toISOString();
  return { from: midnight(0), to: midnight(1) };
}

/** Today's counts. Each call reads only what was written since the last. */
export function countToday({ db, log, clock }: DataFolder): () => Promise<Summary> {
  let counted: { from: string; after: number; tally: Tally } | undefined;
  let counting: Promise<Summary> | undefined;

  async function count(): Promise<Summary> {
    const day = localDay(clock());
    const { tally, after } = counted?.from === day.from ? counted : { tally: createTally(), after: undefined };
    const last = log.lastSeq();
    counted = undefined;
    for await (const entries of readEntries(db, day, { after, before: last + 1 })) {
      for (const entry of entries) tally.add(entry);
    }
    counted = { from: day.from, after: last, tally };
    return tally.summary();
  }

  return () => (counting ??= count().finally(() => (counting = undefined)));
}
