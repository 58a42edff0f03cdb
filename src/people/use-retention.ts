/** What decides how long a use is remembered. Times are ISO text, which sorts. */
export interface Keeping {
  /** The end of the credential's validity; null if it has none, or none is known. */
  validUntil: string | null;
  /** Until when the rule that admitted it would count this use; null if that rule allowed re-entry. */
  countsUntil: string | null;
}

/** Later than any time that is stored. */
export const forEver = '9999-12-31T23:59:59.999Z';

export interface UseExpiry {
  now: string;
  /** The start of the retention period. */
  before: string;
  /** The rule in force counts uses from this time on. */
  countedSince: string;
}

/**
 * SQL, for SQLite and PostgreSQL, that holds for a use to forget: retention has run out, and either the credential has
 * expired or no re-entry rule counts the use, neither the one that admitted it nor the one in force.
 */
export const isExpiredUse = (
  at: string,
  { now, before, countedSince }: UseExpiry = { now: ':now', before: ':before', countedSince: ':countedSince' },
) => `(${at} < ${before} AND (coalesce(valid_until <= ${now}, false)
  OR (coalesce(counts_until <= ${now}, true) AND ${at} < ${countedSince})))`;
