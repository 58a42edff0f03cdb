import { dayMs } from '../base/durations.ts';
import type { Cursor } from './postgres/cursor.ts';

/** What one fetch of the other doors' uses and movements rests on. */
export interface FetchRound {
  cursor: Cursor;
  /** Stands for the door's pseudonym key. With a new key, the door drops all that it has fetched. */
  key: string;
  /** The start of the retention period, before which the round passes rows over. */
  since: string | undefined;
}

/** After a longer retention, or a wrong date that was corrected. A clock's small steps are not worth a whole fetch. */
const keepsMore = (next: string | undefined, last: string | undefined) =>
  last !== undefined && (next === undefined || Date.parse(next) < Date.parse(last) - dayMs / 2);

/** Where `next` may go on from. Undefined if that could miss a row, so that everything is fetched. */
export function cursorFor(next: FetchRound, last: FetchRound | undefined): Cursor | undefined {
  if (last?.key !== next.key || last.cursor.hubRun !== next.cursor.hubRun) return undefined;
  if (keepsMore(next.since, last.since)) return undefined;
  // Once the hub's clock has been set back, only transaction ids tell what is new.
  const isSetBack = next.cursor.receivedAfter < last.cursor.receivedAfter;
  return isSetBack ? { ...last.cursor, receivedAfter: new Date(0) } : last.cursor;
}
