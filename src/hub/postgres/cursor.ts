import { Problem } from '../../base/problem.ts';
import type { Query } from './connection.ts';
import { statementMs } from './time-limits.ts';

/** A moment at the hub. A door that fetches everything after taking it need later ask only for what is newer. */
export interface Cursor {
  /** Changes when the server starts again, perhaps with another clock, and when the hub is set up or restored anew. */
  hubRun: string;
  /** A row shows only once it is committed, which may be as long as a statement lasts after it was received. */
  receivedAfter: Date;
  /** Every older transaction had ended. Without it, each row would come again for as long as the margin above. */
  oldestTransaction?: string;
}

export async function takeCursor(query: Query): Promise<Cursor> {
  const [cursor] = await query<Cursor>(
    `SELECT concat(pg_postmaster_start_time(), ' ', (SELECT xmin FROM lintel.venue)) AS "hubRun",
       now() - interval '${2 * statementMs} ms' AS "receivedAfter",
       txid_snapshot_xmin(txid_current_snapshot()) % (1::bigint << 32) AS "oldestTransaction"`,
  );
  if (!cursor) throw new Problem('hub-unavailable', 'The hub did not tell its time.');
  return cursor;
}

/** For a statement whose first two values are `cursorValues`. Transaction ids wrap around, so their ages are compared. */
export const isAfterCursor = (table: string) =>
  `received_at > $1 AND ($2::xid IS NULL OR age(${table}.xmin) <= age($2::xid))`;

export const cursorValues = (cursor: Cursor | undefined) => [
  cursor?.receivedAfter ?? '-infinity',
  cursor?.oldestTransaction ?? null,
];
