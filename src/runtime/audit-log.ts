import { randomBytes } from 'node:crypto';
import type { Database } from '../db/database.ts';
import { hashText, type EntryBody, type NewEntry } from './audit-entry.ts';

export interface AuditLog {
  /** Durable on return, or with the transaction around it. Throws if the entry cannot be written. */
  append(entry: NewEntry): void;
  /** The number of the newest entry ever written, whether or not it is still there. */
  lastSeq: () => number;
  hashAt(seq: number): string | undefined;
  /** The time of the newest entry. */
  latestTime(): Date | undefined;
}

export function openAuditLog(db: Database, stationId: string, clock: () => Date): AuditLog {
  const last = db.prepare<[], { seq: number; hash: string; time: string | null }>(
    'SELECT seq, hash, time FROM audit ORDER BY seq DESC LIMIT 1',
  );
  const highest = db.prepare<[], number>("SELECT seq FROM sqlite_sequence WHERE name = 'audit'").pluck();
  const hashAt = db.prepare<[number], string>('SELECT hash FROM audit WHERE seq = ?').pluck();
  const insert = db.prepare('INSERT INTO audit (seq, body, personal, hash) VALUES (?, ?, ?, ?)');

  const lastSeq = () => highest.get() ?? 0;

  const write = db.transaction(({ personal, ...entry }: NewEntry) => {
    // Salted, so that the hash left behind by retention confirms no guess of what was erased.
    const personalText = Object.values(personal ?? {}).some(Boolean)
      ? JSON.stringify({ ...personal, salt: randomBytes(16).toString('base64url') })
      : undefined;
    const before = last.get();
    const seq = Math.max(lastSeq(), before?.seq ?? 0) + 1;
    const body = JSON.stringify({
      seq,
      time: clock().toISOString(),
      stationId,
      ...entry,
      personalHash: personalText && hashText(personalText),
      previous: before?.hash ?? '',
    } satisfies EntryBody);
    insert.run(seq, body, personalText ?? null, hashText(body));
  });

  return {
    append: (entry: NewEntry): void => write.immediate(entry),
    lastSeq,
    hashAt: (seq: number) => hashAt.get(seq),
    latestTime(): Date | undefined {
      const time = last.get()?.time;
      return time ? new Date(time) : undefined;
    },
  };
}
