import { Problem } from '../../base/problem.ts';
import type { Counts } from '../../audit/tally.ts';
import type { Query } from './connection.ts';

/** The first station's offer becomes the venue's key, so a hub that was emptied gets its old key back. */
export async function agreePseudonymKey(query: Query, offer: Buffer): Promise<Buffer> {
  const read = async () => (await query<{ key: Buffer }>('SELECT pseudonym_key AS key FROM lintel.venue'))[0]?.key;
  if (!(await read()))
    await query('INSERT INTO lintel.venue (pseudonym_key) VALUES ($1) ON CONFLICT DO NOTHING', [offer]);
  const key = await read();
  if (!key) throw new Problem('hub-unavailable', "The hub did not keep the venue's key.");
  return key;
}

export interface DoorReport {
  stationId: string;
  name: string;
  fingerprint: string;
  /** Today's, at that door. */
  counts: Counts;
  /** The door's next midnight, after which its counts are yesterday's. */
  countsUntil: string;
}

export async function reportDoor(query: Query, { stationId, name, fingerprint, counts, countsUntil }: DoorReport) {
  await query(
    `INSERT INTO lintel.doors VALUES ($1, $2, $3, now(), $4, $5) ON CONFLICT (station_id) DO UPDATE
     SET name = $2, fingerprint = $3, heard_at = now(), counts = $4, counts_until = $5`,
    [stationId, name.replaceAll('\0', ''), fingerprint, counts, countsUntil],
  );
}

/** Silence is measured by the hub's clock alone, so that a door whose clock is wrong does not look lost. */
export const listDoors = (query: Query, now: Date) =>
  query<Omit<DoorReport, 'countsUntil'> & { silentSeconds: number; entries: number; forked: boolean }>(
    `SELECT station_id AS "stationId", name, fingerprint,
       extract(epoch FROM now() - heard_at)::integer AS "silentSeconds",
       CASE WHEN counts_until > $1 THEN counts ELSE '{"accept":0,"review":0,"reject":0}' END AS counts,
       coalesce(sum(last_seq - first_seq + 1), 0)::integer AS entries, count(logs.id) > 1 AS forked
     FROM lintel.doors LEFT JOIN lintel.logs USING (station_id) GROUP BY doors.station_id ORDER BY name`,
    [now],
  );
