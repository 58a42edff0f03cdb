import type { Database } from '../../db/database.ts';

/** One-time download codes, by their hashes. */
export function openPassCodes(db: Database) {
  return {
    add(hash: Buffer, passId: string, now: Date, expires: Date): void {
      db.prepare('DELETE FROM pass_codes WHERE expires_at <= ?').run(now.toISOString());
      db.prepare('INSERT INTO pass_codes VALUES (?, ?, ?)').run(hash, passId, expires.toISOString());
    },
    clear: () => void db.exec('DELETE FROM pass_codes'),
    /** The id of the code's pass. One statement finds and spends it, so two wallets cannot both succeed. */
    take: (hash: Buffer, now: Date) =>
      db
        .prepare<[Buffer, string], string>('DELETE FROM pass_codes WHERE hash = ? AND expires_at > ? RETURNING pass_id')
        .pluck()
        .get(hash, now.toISOString()),
  };
}
