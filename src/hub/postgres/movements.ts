import type { Movement } from '../../people/movements.ts';
import type { Query } from './connection.ts';
import { cursorValues, isAfterCursor, type Cursor } from './cursor.ts';

export const movementSchema = `
-- Entries and exits, by pseudonym. An erased one keeps its row, without them, so that every door hears of it.
CREATE TABLE lintel.movements (
  place bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
  id text PRIMARY KEY,
  station_id text NOT NULL REFERENCES lintel.doors,
  person text NOT NULL,
  credential text NOT NULL,
  direction text NOT NULL,
  at timestamptz NOT NULL,
  by_name integer NOT NULL,
  undone integer NOT NULL,
  received_at timestamptz NOT NULL DEFAULT clock_timestamp()
);
CREATE INDEX ON lintel.movements (received_at);

-- Roles that were given their rights before this table existed go on working: whoever may read the uses may read
-- it, and whoever may write them may write it through the two functions below.
DO $$
DECLARE
  reader oid;
BEGIN
  FOR reader IN SELECT grantee FROM pg_class, aclexplode(relacl) WHERE oid = 'lintel.uses'::regclass AND privilege_type = 'SELECT'
  LOOP
    EXECUTE format('GRANT SELECT ON lintel.movements TO %s', CASE WHEN reader = 0 THEN 'PUBLIC' ELSE reader::regrole::text END);
  END LOOP;
END $$;

CREATE FUNCTION lintel.require_door() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF NOT (has_table_privilege(session_user, 'lintel.uses', 'INSERT') AND has_table_privilege(session_user, 'lintel.uses', 'DELETE')) THEN
    RAISE insufficient_privilege USING MESSAGE = 'permission denied for table uses';
  END IF;
END $$;

CREATE FUNCTION lintel.forget_movements(station text, made_before timestamptz) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
  SELECT lintel.require_door();
  DELETE FROM lintel.movements WHERE station_id = station AND at < made_before;
$$;

-- Safe to repeat, in any order: nothing that is undone or erased comes back. An undone entry gives back its uses.
CREATE FUNCTION lintel.record_movements(station text, told jsonb) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
  SELECT lintel.require_door();
  INSERT INTO lintel.movements AS known (id, station_id, person, credential, direction, at, by_name, undone)
  SELECT id, station, person, credential, direction, at, "byName", undone FROM jsonb_to_recordset(told)
    AS one (id text, person text, credential text, direction text, at timestamptz, "byName" integer, undone integer)
  ORDER BY id
  ON CONFLICT (id) DO UPDATE SET undone = greatest(known.undone, excluded.undone), received_at = clock_timestamp(),
    person = CASE WHEN excluded.person = '' THEN '' ELSE known.person END,
    credential = CASE WHEN excluded.person = '' THEN '' ELSE known.credential END
  WHERE excluded.undone > known.undone OR (excluded.person = '' AND known.person <> '');

  -- One check-in uses up at most as many credentials as a presentation holds, under its id with "/1" and so on.
  DELETE FROM lintel.uses WHERE check_in_id = ANY (ARRAY(
    SELECT id || CASE WHEN part = 0 THEN '' ELSE '/' || part END
    FROM jsonb_to_recordset(told) AS one (id text, undone integer), generate_series(0, 20) AS part WHERE undone = 1));
$$;
`;

export async function sendMovements(query: Query, stationId: string, movements: Movement[]): Promise<void> {
  await query('SELECT lintel.record_movements($1, $2)', [stationId, JSON.stringify(movements)]);
}

const pageSize = 500;

/** Hands over what the hub has heard after `cursor` of movements since `since`. */
export async function pullMovements(
  query: Query,
  stationId: string,
  { cursor, since }: { cursor?: Cursor; since?: string },
  take: (movements: Movement[]) => void,
): Promise<void> {
  for (let after: string | undefined = '0'; after !== undefined;) {
    // This door's own too: another door may have undone one.
    const rows: (Omit<Movement, 'at'> & { place: string; at: Date })[] = await query(
      `SELECT place, id, person, credential, direction, at, by_name AS "byName", undone,
         CASE WHEN station_id <> $3 THEN name END AS door
       FROM lintel.movements JOIN (SELECT station_id, name FROM lintel.doors) AS doors USING (station_id)
       WHERE ${isAfterCursor('movements')} AND at >= $4 AND place > $5 ORDER BY place LIMIT ${pageSize}`,
      [...cursorValues(cursor), stationId, since ?? '-infinity', after],
    );
    take(rows.map(({ place, at, ...movement }) => ({ ...movement, at: at.toISOString() })));
    after = rows[pageSize - 1]?.place;
  }
}

export async function forgetMovements(query: Query, stationId: string, before: string): Promise<void> {
  await query('SELECT lintel.forget_movements($1, $2)', [stationId, before]);
}
