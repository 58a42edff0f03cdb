import { Problem } from '../../base/problem.ts';
import type { Connection, Query } from './connection.ts';
import { movementSchema } from './movements.ts';

/** Step n takes a hub from version n to n + 1. Older stations refuse a newer version. A released step never changes. */
const steps = [
  `
CREATE TABLE lintel.venue (only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row), pseudonym_key bytea NOT NULL);

CREATE TABLE lintel.doors (
  station_id text PRIMARY KEY,
  name text NOT NULL,
  fingerprint text NOT NULL,
  heard_at timestamptz NOT NULL,
  counts jsonb NOT NULL,
  counts_until timestamptz NOT NULL
);

-- A station has one log, and one more for each time that its history forked, as after a restore.
CREATE TABLE lintel.logs (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  station_id text NOT NULL REFERENCES lintel.doors,
  first_seq integer NOT NULL,
  last_seq integer NOT NULL,
  last_hash text NOT NULL,
  checkpoint text NOT NULL
);

CREATE TABLE lintel.entries (
  log_id integer REFERENCES lintel.logs,
  seq integer,
  body text NOT NULL,
  hash text NOT NULL UNIQUE,
  PRIMARY KEY (log_id, seq)
);

CREATE TABLE lintel.uses (
  id bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
  check_in_id text PRIMARY KEY,
  station_id text NOT NULL REFERENCES lintel.doors,
  pseudonym text NOT NULL,
  at timestamptz NOT NULL,
  -- A use at or after this time would have made this one a second entry.
  since timestamptz NOT NULL,
  double_of text,
  received_at timestamptz NOT NULL DEFAULT clock_timestamp()
);
CREATE INDEX ON lintel.uses (pseudonym);
CREATE INDEX ON lintel.uses (received_at);
CREATE INDEX ON lintel.uses (at) WHERE double_of IS NOT NULL;

CREATE TABLE lintel.packs (
  station_id text PRIMARY KEY REFERENCES lintel.doors,
  pack text NOT NULL,
  digest text NOT NULL,
  published_at timestamptz NOT NULL
);

-- One statement and one round trip, so that a door that falls silent holds no lock. Safe to repeat.
-- look: only answers. claim: records the use unless there is an earlier one. late: records it whatever there is.
CREATE FUNCTION lintel.use_pass(mode text, check_in text, station text, who text, used_at timestamptz, used_since timestamptz)
RETURNS SETOF lintel.uses LANGUAGE plpgsql AS $$
DECLARE
  known lintel.uses;
  other lintel.uses;
BEGIN
  PERFORM pg_advisory_xact_lock(hashtextextended(who, 0));
  SELECT * INTO known FROM lintel.uses WHERE check_in_id = check_in;
  IF FOUND THEN
    RETURN QUERY SELECT * FROM lintel.uses WHERE check_in_id = known.double_of;
    RETURN;
  END IF;
  SELECT * INTO other FROM lintel.uses
  WHERE pseudonym = who AND CASE WHEN mode = 'late' AND at > used_at THEN used_at >= since ELSE at >= used_since END
  ORDER BY at LIMIT 1;
  IF mode = 'late' OR (mode = 'claim' AND other.id IS NULL) THEN
    INSERT INTO lintel.uses (check_in_id, station_id, pseudonym, at, since, double_of)
    VALUES (check_in, station, who, used_at, used_since, other.check_in_id);
  END IF;
  IF other.id IS NOT NULL THEN RETURN NEXT other; END IF;
END $$;
`,
];

/**
 * Changes that older stations can work with. They leave the version alone, so that a venue can update one door at a
 * time, and each is known by a function that it creates.
 */
const additions = [
  {
    creates: 'use_passes',
    sql: `
-- aliases: further pseudonyms of the same credential. The two times decide how long the use is remembered.
ALTER TABLE lintel.uses ADD aliases text[] NOT NULL DEFAULT '{}', ADD valid_until timestamptz, ADD counts_until timestamptz;
CREATE INDEX ON lintel.uses USING gin (aliases) WITH (fastupdate = off);

-- As use_pass, which stays for older stations, but for several visitors, each with
-- several pseudonyms. admit: records the use whatever there is, and unlike late not as a double entry.
-- A plan made while the table is empty would go on reading all of it, hence enable_seqscan.
CREATE FUNCTION lintel.use_passes(station text, questions jsonb)
RETURNS TABLE (asked integer, other_id text, other_station text, other_at timestamptz)
LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $$
DECLARE
  who text;
  question record;
  known lintel.uses;
  other lintel.uses;
BEGIN
  -- Every door takes its locks in the same order, so that none waits for a door that waits for it.
  FOR who IN
    SELECT DISTINCT name COLLATE "C" FROM jsonb_to_recordset(questions) AS one (pseudonyms text[], sought text[]),
      unnest(pseudonyms || sought) AS name ORDER BY 1
  LOOP
    PERFORM pg_advisory_xact_lock(hashtextextended(who, 0));
  END LOOP;
  FOR question IN
    SELECT * FROM jsonb_to_recordset(questions) AS one (
      place integer, mode text, "checkInId" text, pseudonyms text[], sought text[], at timestamptz, since timestamptz,
      "validUntil" timestamptz, "countsUntil" timestamptz)
  LOOP
    SELECT * INTO known FROM lintel.uses WHERE check_in_id = question."checkInId";
    IF FOUND THEN
      SELECT * INTO other FROM lintel.uses WHERE check_in_id = known.double_of;
    ELSE
      SELECT * INTO other FROM lintel.uses
      WHERE (pseudonym = ANY (question.sought) OR aliases && question.sought)
        AND CASE WHEN question.mode = 'late' AND at > question.at THEN question.at >= since ELSE at >= question.since END
      ORDER BY at LIMIT 1;
      IF question.mode IN ('late', 'admit') OR (question.mode = 'claim' AND other.id IS NULL) THEN
        INSERT INTO lintel.uses (check_in_id, station_id, pseudonym, aliases, at, since, double_of, valid_until, counts_until)
        VALUES (question."checkInId", station, question.pseudonyms[1], question.pseudonyms[2:], question.at, question.since,
          CASE WHEN question.mode = 'late' THEN other.check_in_id END, question."validUntil", question."countsUntil");
      END IF;
    END IF;
    IF other.id IS NOT NULL THEN
      RETURN QUERY SELECT question.place, other.check_in_id, other.station_id, other.at;
    END IF;
  END LOOP;
END $$;

-- So that older stations find a use by its aliases too.
CREATE OR REPLACE FUNCTION lintel.use_pass(mode text, check_in text, station text, who text, used_at timestamptz, used_since timestamptz)
RETURNS SETOF lintel.uses LANGUAGE plpgsql AS $$
DECLARE
  other text;
BEGIN
  SELECT other_id INTO other FROM lintel.use_passes(station, jsonb_build_array(jsonb_build_object(
    'mode', mode, 'checkInId', check_in, 'pseudonyms', ARRAY[who], 'sought', ARRAY[who], 'at', used_at, 'since', used_since)));
  RETURN QUERY SELECT * FROM lintel.uses WHERE check_in_id = other;
END $$;
`,
  },
  { creates: 'record_movements', sql: movementSchema },
];

async function versionOf(query: Query): Promise<number> {
  // From the catalogue itself: to_regclass may answer from a cache that is older than the lock.
  const tables = await query("SELECT FROM pg_tables WHERE schemaname = 'lintel' AND tablename = 'migrations'");
  if (!tables.length) return 0;
  const [row] = await query<{ version: number | null }>('SELECT max(version) AS version FROM lintel.migrations');
  const version = row?.version ?? 0;
  if (version > steps.length) {
    throw new Problem('newer-hub', 'The hub was set up by a newer Lintel. Update Lintel on this station.');
  }
  return version;
}

async function missingAdditions(query: Query) {
  const functions = await query<{ name: string }>(
    "SELECT proname AS name FROM pg_proc JOIN pg_namespace ON pg_namespace.oid = pronamespace WHERE nspname = 'lintel'",
  );
  return additions.filter(({ creates }) => !functions.some(({ name }) => name === creates));
}

/** Needs the right to create only when there is something to create. Stations that start together take turns. */
export async function migrateHub(connection: Connection): Promise<void> {
  const isLatest = (await versionOf(connection.query)) === steps.length;
  if (isLatest && !(await missingAdditions(connection.query)).length) return;
  await connection.transaction(async (query) => {
    await query("SELECT pg_advisory_xact_lock(hashtextextended('lintel migration', 0))");
    const version = await versionOf(query);
    if (version === 0) {
      // IF NOT EXISTS would ask for a right on the whole database even where the schema was made for us.
      if (!(await query("SELECT FROM pg_namespace WHERE nspname = 'lintel'")).length)
        await query('CREATE SCHEMA lintel');
      await query('CREATE TABLE lintel.migrations (version integer PRIMARY KEY)');
    }
    for (const [index, step] of steps.entries()) {
      if (index < version) continue;
      await query(step);
      await query('INSERT INTO lintel.migrations VALUES ($1)', [index + 1]);
    }
    for (const { sql } of await missingAdditions(query)) await query(sql);
  });
}
