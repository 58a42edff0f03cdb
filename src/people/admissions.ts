import type { Database } from '../db/database.ts';
import { isExpiredUse, type Keeping, type UseExpiry } from './use-retention.ts';

/** A pseudonym's row as it was before a use, or the pseudonym alone if it had none. */
export type UseBefore = { pseudonym: string } & Partial<Keeping & { firstAt: string; lastAt: string }>;

/** Who has come in at this door, by pseudonym. Times are ISO text, which sorts. */
export interface Admissions {
  /** When it was first and last used, if its last use was at or after `since`. */
  used(pseudonym: string, since?: Date): { firstAt: string; lastAt: string } | undefined;
  record(pseudonym: string, at: Date, since?: Date, keeping?: Keeping): UseBefore;
  /** Takes back a check-in's uses, here and in what is known of the other doors. A use since then stays. */
  giveBack(checkInId: string, at: string, before: UseBefore[]): void;
  forget(expiry: UseExpiry): number;
}

const unknownKeeping: Keeping = { validUntil: null, countsUntil: null };

export function openAdmissions(db: Database): Admissions {
  const find = db.prepare<[string, string], Required<UseBefore>>(
    `SELECT pseudonym, first_at AS firstAt, last_at AS lastAt, valid_until AS validUntil, counts_until AS countsUntil
     FROM admissions WHERE pseudonym = ? AND last_at >= ?`,
  );
  // A later use never shortens the memory of an earlier one. max() is null if either side is: no known end.
  const write = db.prepare(`
    INSERT INTO admissions (pseudonym, first_at, last_at, valid_until, counts_until)
    VALUES (:pseudonym, :at, :at, :validUntil, :countsUntil)
    ON CONFLICT DO UPDATE SET first_at = iif(last_at < :since, :at, first_at), last_at = max(last_at, :at),
      valid_until = max(valid_until, :validUntil),
      counts_until = coalesce(max(counts_until, :countsUntil), counts_until, :countsUntil)`);
  const used = (pseudonym: string, since?: Date) => find.get(pseudonym, since?.toISOString() ?? '');

  return {
    used,
    record(pseudonym, at, since, keeping = unknownKeeping) {
      const before = used(pseudonym) ?? { pseudonym };
      write.run({ pseudonym, at: at.toISOString(), since: since?.toISOString() ?? '', ...keeping });
      return before;
    },
    giveBack(checkInId, at, before) {
      const remove = db.prepare('DELETE FROM admissions WHERE pseudonym = ? AND last_at = ?');
      const restore = db.prepare(
        `INSERT INTO admissions (pseudonym, first_at, last_at, valid_until, counts_until)
         VALUES (:pseudonym, :firstAt, :lastAt, :validUntil, :countsUntil)`,
      );
      for (const row of before) if (remove.run(row.pseudonym, at).changes && row.lastAt) restore.run(row);
      // Credentials that were admitted together have "/1" and so on after the id, and "0" sorts next after "/".
      for (const table of ['hub_uses', 'hub_outbox']) {
        db.prepare(`DELETE FROM ${table} WHERE check_in_id >= :id AND check_in_id < :id || '0'`).run({ id: checkInId });
      }
    },
    forget: (expiry) => db.prepare(`DELETE FROM admissions WHERE ${isExpiredUse('last_at')}`).run(expiry).changes,
  };
}
