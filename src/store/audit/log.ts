import { sha256 } from '../../encoding/bytes.ts';
import { transact, type Database } from '../database.ts';
import type { NewEntry } from './entry.ts';

export type AuditLog = ReturnType<typeof openAuditLog>;

export function openAuditLog(db: Database, stationId: string, clock: () => Date) {
  const last = db.prepare<[], { hash: string; body: string }>('SELECT hash, body FROM audit ORDER BY seq DESC LIMIT 1');
  const insert = db.prepare('INSERT INTO audit (body, personal, hash) VALUES (?, ?, ?)');
  return {
    /** Durable on return, or with the transaction around it. Throws if the entry cannot be written. */
    append({ personal, ...entry }: NewEntry): void {
      transact(db, () => {
        const body = JSON.stringify({ time: clock().toISOString(), stationId, ...entry });
        const hash = sha256((last.get()?.hash ?? '') + body).toString('hex');
        insert.run(body, personal ? JSON.stringify(personal) : null, hash);
      });
    },
    /** The time of the newest entry. */
    latestTime(): Date | undefined {
      const body = last.get()?.body;
      return body ? new Date((JSON.parse(body) as { time: string }).time) : undefined;
    },
  };
}
