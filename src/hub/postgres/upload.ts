import { Problem } from '../../base/problem.ts';
import type { AuditLog } from '../../runtime/audit-log.ts';
import { readRows } from '../../audit/read.ts';
import type { Database } from '../../db/database.ts';
import type { Query } from './connection.ts';

export interface LocalLog {
  db: Database;
  log: AuditLog;
  stationId: string;
  signCheckpoint(seq: number, firstSeq: number): string;
}

/** How far the hub's copy of this station's log goes. */
export interface Position {
  id: number;
  firstSeq: number;
  lastSeq: number;
  lastHash: string;
}

const positionColumns = 'id, first_seq AS "firstSeq", last_seq AS "lastSeq", last_hash AS "lastHash"';

async function newestShared(query: Query, db: Database): Promise<number> {
  for await (const rows of readRows(db, {}, { newestFirst: true })) {
    const [found] = await query<{ seq: number | null }>(
      'SELECT max(seq) AS seq FROM lintel.entries WHERE hash = ANY ($1)',
      [rows.map(({ hash }) => hash)],
    );
    if (found?.seq) return found.seq;
  }
  return 0;
}

/**
 * The hub is asked, and nothing is remembered here, so either side may have been restored from a backup. Where the
 * hub's copy has gone another way than this log, both are kept: a new log starts where they part.
 */
export async function locate(query: Query, local: LocalLog): Promise<Position> {
  const { db, log, stationId } = local;
  const known = await query<Position>(
    `SELECT ${positionColumns} FROM lintel.logs WHERE station_id = $1 ORDER BY last_seq DESC`,
    [stationId],
  );
  const current = known.find(({ lastSeq, lastHash }) => (log.hashAt(lastSeq) ?? '') === lastHash);
  if (current) return current;
  const shared = known.length ? await newestShared(query, db) : 0;
  const [created] = await query<Position>(
    `INSERT INTO lintel.logs (station_id, first_seq, last_seq, last_hash, checkpoint)
     VALUES ($1, $2, $3, $4, $5) RETURNING ${positionColumns}`,
    [stationId, shared + 1, shared, log.hashAt(shared) ?? '', local.signCheckpoint(shared, shared + 1)],
  );
  if (!created) throw new Problem('hub-unavailable', "The hub did not take this station's log.");
  return created;
}

/** Sends what the hub lacks, without its personal part, until `stopAt`. Returns how far that came. */
export async function upload(query: Query, local: LocalLog, from: Position, stopAt: number): Promise<Position> {
  let position = from;
  for await (const rows of readRows(local.db, {}, { after: from.lastSeq })) {
    const last = rows.at(-1);
    if (!last || performance.now() > stopAt) break;
    // The entries go in only if the head moves, so a batch that is sent twice counts once.
    const taken = await query(
      `WITH moved AS (
         UPDATE lintel.logs SET last_seq = $3, last_hash = $4, checkpoint = $5 WHERE id = $1 AND last_hash = $2 RETURNING id
       )
       INSERT INTO lintel.entries SELECT moved.id, sent.* FROM moved, unnest($6::integer[], $7::text[], $8::text[]) sent
       RETURNING seq`,
      [
        position.id,
        position.lastHash,
        last.seq,
        last.hash,
        local.signCheckpoint(last.seq, position.firstSeq),
        ...(['seq', 'body', 'hash'] as const).map((column) => rows.map((row) => row[column])),
      ],
    );
    if (!taken.length) return locate(query, local);
    position = { ...position, lastSeq: last.seq, lastHash: last.hash };
  }
  return position;
}
