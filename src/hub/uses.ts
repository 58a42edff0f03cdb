import type { KnownUse, Use } from '../store/hub-uses.ts';
import { statementMs, type Query } from './connection.ts';

export interface OtherUse {
  checkInId: string;
  stationId: string;
  door: string;
  at: Date;
}

/** The use that this one collides with, if any. See `use_pass` in the schema. */
export async function usePass(query: Query, mode: 'look' | 'claim' | 'late', stationId: string, use: Use) {
  const [other] = await query<OtherUse>(
    `SELECT check_in_id AS "checkInId", station_id AS "stationId", name AS door, at
     FROM lintel.use_pass($1, $2, $3, $4, $5, $6) JOIN lintel.doors USING (station_id)`,
    [mode, use.checkInId, stationId, use.pseudonym, use.at, use.since ?? '-infinity'],
  );
  return other;
}

const pageSize = 500;

/** Hands over the other doors' uses that the hub received after `cursor`, and returns the next cursor. */
export async function pullUses(query: Query, stationId: string, cursor: Date | undefined, take: (uses: KnownUse[]) => void) {
  const [clock] = await query<{ now: Date }>('SELECT now()');
  for (let after: string | undefined = '0'; after !== undefined; ) {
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
  const rows = await query<{ total: number; checkInId: string; door: string; at: Date; otherDoor: string; otherAt: Date }>(
    `SELECT count(*) OVER ()::integer AS total, one.check_in_id AS "checkInId", here.name AS door, one.at,
       there.name AS "otherDoor", other.at AS "otherAt"
     FROM lintel.uses one JOIN lintel.uses other ON other.check_in_id = one.double_of
     JOIN lintel.doors here ON here.station_id = one.station_id JOIN lintel.doors there ON there.station_id = other.station_id
     WHERE one.double_of IS NOT NULL ORDER BY one.at DESC LIMIT 100`,
  );
  return {
    total: rows[0]?.total ?? 0,
    newest: rows.map(({ total, at, otherAt, ...row }) => ({ ...row, at: at.toISOString(), otherAt: otherAt.toISOString() })),
  };
}
