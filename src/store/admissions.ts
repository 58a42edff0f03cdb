import type { Database } from './database.ts';

export type Admissions = ReturnType<typeof openAdmissions>;

/** Who has come in at this door, by pseudonym. Times are ISO text, which sorts. */
export function openAdmissions(db: Database) {
  const find = db
    .prepare<[string, string], string>('SELECT first_at FROM admissions WHERE pseudonym = ? AND last_at >= ?')
    .pluck();
  const write = db.prepare(`
    INSERT INTO admissions (pseudonym, first_at, last_at) VALUES (:pseudonym, :at, :at)
    ON CONFLICT DO UPDATE SET first_at = iif(last_at < :since, :at, first_at), last_at = max(last_at, :at)`);
  return {
    /** When it was first used, if its last use was at or after `since`. */
    firstUse: (pseudonym: string, since?: Date) => find.get(pseudonym, since?.toISOString() ?? ''),
    record(pseudonym: string, at: Date, since?: Date): void {
      write.run({ pseudonym, at: at.toISOString(), since: since?.toISOString() ?? '' });
    },
    forgetBefore: (time: Date) =>
      db.prepare('DELETE FROM admissions WHERE last_at < ?').run(time.toISOString()).changes,
  };
}
