import type { Database } from './database.ts';

export function forgetHubUsesBefore(db: Database, time: Date): void {
  db.prepare('DELETE FROM hub_uses WHERE at < ?').run(time.toISOString());
}
