import type { KnownUse, Use } from '../local-uses.ts';
import { isExpiredUse, type UseExpiry } from '../../people/use-retention.ts';
import type { Query } from './connection.ts';
import { cursorValues, isAfterCursor, type Cursor } from './cursor.ts';

export interface OtherUse {
  checkInId: string;
  stationId: string;
  door: string;
  at: Date;
}

export type Question = Use & { mode: 'look' | 'claim' | 'admit' | 'late' };

/** For each, the use that it collides with, if any. See `use_passes` in the schema. */
export async function usePasses(query: Query, stationId: string, questions: Question[]) {
  const numbered = questions.map((question, place) => ({ ...question, place, since: question.since ?? '-infinity' }));
  const rows = await query<OtherUse & { asked: number }>(
    `SELECT asked, other_id AS "checkInId", station_id AS "stationId", name AS door, other_at AS at
     FROM lintel.use_passes($1, $2) JOIN lintel.doors ON station_id = other_station`,
    [stationId, JSON.stringify(numbered)],
  );
  return new Map(rows.map(({ asked, ...other }) => [questions[asked], other]));
}

/** Opens two connections and has each compile `use_passes`, so that the first visitor waits for neither. */
export async function warmUp(query: Query, stationId: string): Promise<void> {
  const nobody: Question = {
    mode: 'look',
    checkInId: '',
    pseudonyms: [],
    sought: [stationId],
    at: 'now',
    since: null,
    validUntil: null,
    countsUntil: null,
  };
  await Promise.all([usePasses(query, stationId, [nobody]), usePasses(query, stationId, [nobody])]);
}

const pageSize = 500;

interface UseRow {
  id: string;
  checkInId: string;
  pseudonyms: string[];
  at: Date;
  door: string;
  validUntil: Date | null;
  countsUntil: Date | null;
}

const knownUses = ({ checkInId, pseudonyms, at, door, validUntil, countsUntil }: UseRow): KnownUse[] =>
  pseudonyms.map((pseudonym) => ({
    checkInId,
    pseudonym,
    at: at.toISOString(),
    door,
    validUntil: validUntil?.toISOString() ?? null,
    countsUntil: countsUntil?.toISOString() ?? null,
  }));

/** For a statement that has `expiryValues` from its value number `first` on. */
const isExpired = (first: number) =>
  isExpiredUse('at', { now: `$${first}`, before: `$${first + 1}`, countedSince: `$${first + 2}` });

const expiryValues = (expiry: UseExpiry | undefined) =>
  expiry ? [expiry.now, expiry.before, expiry.countedSince] : ['-infinity', '-infinity', '-infinity'];

/** Hands over the other doors' uses that the hub received after `cursor`. */
export async function pullUses(
  query: Query,
  stationId: string,
  cursor: Cursor | undefined,
  expiry: UseExpiry | undefined,
  take: (uses: KnownUse[]) => void,
): Promise<void> {
  for (let after: string | undefined = '0'; after !== undefined;) {
    const rows: UseRow[] = await query(
      `SELECT id, check_in_id AS "checkInId", pseudonym || aliases AS pseudonyms, at, name AS door,
         valid_until AS "validUntil", counts_until AS "countsUntil"
       FROM lintel.uses JOIN (SELECT station_id, name FROM lintel.doors) AS doors USING (station_id)
       WHERE ${isAfterCursor('uses')} AND id > $3 AND station_id <> $4 AND NOT ${isExpired(5)}
       ORDER BY id LIMIT ${pageSize}`,
      [...cursorValues(cursor), after, stationId, ...expiryValues(expiry)],
    );
    take(rows.flatMap(knownUses));
    after = rows[pageSize - 1]?.id;
  }
}

export async function forgetUses(query: Query, stationId: string, expiry: UseExpiry): Promise<void> {
  await query(`DELETE FROM lintel.uses WHERE station_id = $1 AND ${isExpired(2)}`, [
    stationId,
    ...expiryValues(expiry),
  ]);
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
