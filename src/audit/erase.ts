import { setImmediate as yieldToDoor } from 'node:timers/promises';
import { forgetOldPages, type Database } from '../db/database.ts';
import { retentionAction } from './chain.ts';
import type { AuditLog } from '../runtime/audit-log.ts';

const batchSize = 200;

/** Erases the personal part of every entry older than `before`, and returns how many that was. */
export async function erasePersonalData(db: Database, log: AuditLog, before: Date): Promise<number> {
  const due = 'SELECT seq FROM audit INDEXED BY audit_to_erase WHERE personal IS NOT NULL AND time < ?';
  const time = before.toISOString();
  if (!db.prepare(due).get(time)) return 0;
  // Logged first: an erasure that no entry accounts for fails the chain check.
  log.append({ kind: 'system', action: retentionAction, details: { before: time } });
  const erase = db.prepare(`UPDATE audit SET personal = NULL WHERE seq IN (${due} LIMIT ${batchSize})`);
  let erased = 0;
  for (let changed = batchSize; changed === batchSize; erased += changed) {
    await yieldToDoor();
    changed = erase.run(time).changes;
  }
  forgetOldPages(db);
  return erased;
}
