import { hashText } from '../../runtime/audit-entry.ts';
import type { Query } from './connection.ts';

export async function publishPack(query: Query, stationId: string, pack: string): Promise<void> {
  await query(
    `INSERT INTO lintel.packs VALUES ($1, $2, $3, now())
     ON CONFLICT (station_id) DO UPDATE SET pack = $2, digest = $3, published_at = now()`,
    [stationId, pack, hashText(pack)],
  );
}

/** What the hub says is on offer. Only a pack's own signature says who made it. */
export const listPacks = (query: Query) =>
  query<{ stationId: string; fingerprint: string; digest: string }>(
    `SELECT station_id AS "stationId", fingerprint, digest
     FROM lintel.packs JOIN lintel.doors USING (station_id) ORDER BY published_at`,
  );

export const fetchPack = async (query: Query, stationId: string) =>
  (await query<{ pack: string }>('SELECT pack FROM lintel.packs WHERE station_id = $1', [stationId]))[0]?.pack;
