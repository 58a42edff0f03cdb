import type { KnownUse, Use } from '../store/hub-uses.ts';
import type { Query } from './connection.ts';
import { statementMs } from './time-limits.ts';

export interface OtherUse {
  checkInId: string;
  stationId: string;
  door: string;
  at: Date;
}

export type Question = Use & { mode: 'look' | 'claim' | 'late' };

/** For each, the use that it collides with, if any. See `use_pass` in the schema. */
export async function usePasses(query: Query, stationId: string, questions: Question[]) {
  // Every door takes its locks in the same order, so that none waits for a door that waits for it.
  const sorted = questions.toSorted(
    (one, other) => Number(one.pseudonym > other.pseudonym) - Number(one.pseudonym < other.pseudonym),
  );
  const rows = await query<OtherUse & { asked: number }>(
    `SELECT asked::integer, check_in_id AS "checkInId", station_id AS "stationId", name AS door, at
     FROM unnest($2::text[], $3::text[], $4::text[], $5::timestamptz[], $6::timestamptz[])
       WITH ORDINALITY AS question (mode, check_in, who, used_at, used_since, asked),
     lintel.use_pass(mode, check_in, $1, who, used_at, used_since) JOIN lintel.doors USING (station_id)`,
    [
      stationId,
      ...(['mode', 'checkInId', 'pseudonym', 'at'] as const).map((column) =>
        sorted.map((question) => question[column]),
      ),
      sorted.map(({ since }) => since ?? '-infinity'),
    ],
  );
  return new Map(rows.map(({ asked, ...other }) => [sorted[asked - 1], other]));
}

/** Opens two connections and has each compile `use_pass`, so that the first visitor waits for neither. */
export async function warmUp(query: Query, stationId: string): Promise<void> {
  const nobody: Question = { mode: 'look', checkInId: '', pseudonym: stationId, at: 'now', since: null };
  await Promise.all([usePasses(query, stationId, [nobody]), usePasses(query, stationId, [nobody])]);
}

const pageSize = 500;

/** Hands over the other doors' uses that the hub received after `cursor`, and returns the next cursor. */
export async function pullUses(
  query: Query,
  stationId: string,
  cursor: Date | undefined,
  take: (uses: KnownUse[]) => void,
) {
  const [clock] = await query<{ now: Date }>('SELECT now()');
  for (let after: string | undefined = '0'; after !== undefined;) {
    const rows: { id: string; pseudonym: string; at: Date; door: string }[] = await query(
      `SELECT id, pseudonym, at, name AS door FROM lintel.uses JOIN lintel.doors USING (station_id)
       WHERE received_at > $1 AND id > $2 AND station_id <> $3 ORDER BY id LIMIT ${pageSize}`,
      [cursor ?? '-infinity', after, stationId],
    );
    take(rows.map(({ pseudonym, at, door }) => ({ pseudonym, at: at.toISOString(), door })));
    after = rows[pageSize - 1]?.id;
  }
  // A use shows only once it is committed, which may be as long as a statement lasts after it was received.
  return clock && new Date(clock.now.getTime() - 2 * statementMs);
}

export async function forgetUses(query: Query, stationId: string, before: Date): Promise<void> {
  await query('DELETE FROM lintel.uses WHERE station_id = $1 AND at < $2', [stationId, before]);
}

/** The newest hundred, and how many there are in all. */
export async function listDoubleEntries(query: Query) {
  const rows = await query<{
    total: number;
    checkInId: string;
    door: string;
    at: Date;
    otherDoor: string;
    otherAt: Date;
  }>(
    `SELECT count(*) OVER ()::integer AS total, one.check_in_id AS "checkInId", here.name AS door, one.at,
       there.name AS "otherDoor", other.at AS "otherAt"
     FROM lintel.uses one JOIN lintel.uses other ON other.check_in_id = one.double_of
     JOIN lintel.doors here ON here.station_id = one.station_id JOIN lintel.doors there ON there.station_id = other.station_id
     WHERE one.double_of IS NOT NULL ORDER BY one.at DESC LIMIT 100`,
  );
  return {
    total: rows[0]?.total ?? 0,
    newest: rows.map(({ total, at, otherAt, ...row }) => ({
      ...row,
      at: at.toISOString(),
      otherAt: otherAt.toISOString(),
    })),
  };
}
