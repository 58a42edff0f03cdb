import type { Database } from '../db/database.ts';
import { isExpiredUse, type Keeping, type UseExpiry } from './use-retention.ts';

export type Admissions = ReturnType<typeof openAdmissions>;

const unknownKeeping: Keeping = { validUntil: null, countsUntil: null };

/** Who has come in at this door, by pseudonym. Times are ISO text, which sorts. */
export function openAdmissions(db: Database) {
  const find = db
    .prepare<[string, string], string>('SELECT first_at FROM admissions WHERE pseudonym = ? AND last_at >= ?')
    .pluck();
  // A later use never shortens the memory of an earlier one. max() is null if either side is: no known end.
  const write = db.prepare(`
    INSERT INTO admissions (pseudonym, first_at, last_at, valid_until, counts_until)
    VALUES (:pseudonym, :at, :at, :validUntil, :countsUntil)
    ON CONFLICT DO UPDATE SET first_at = iif(last_at < :since, :at, first_at), last_at = max(last_at, :at),
      valid_until = max(valid_until, :validUntil),
      counts_until = coalesce(max(counts_until, :countsUntil), counts_until, :countsUntil)`);
  return {
    /** When it was first used, if its last use was at or after `since`. */
    firstUse: (pseudonym: string, since?: Date) => find.get(pseudonym, since?.toISOString() ?? ''),
    record(pseudonym: string, at: Date, since?: Date, keeping = unknownKeeping): void {
      write.run({ pseudonym, at: at.toISOString(), since: since?.toISOString() ?? '', ...keeping });
    },
    forget: (expiry: UseExpiry) =>
      db.prepare(`DELETE FROM admissions WHERE ${isExpiredUse('last_at')}`).run(expiry).changes,
  };
}
