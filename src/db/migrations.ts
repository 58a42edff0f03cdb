import type { Database } from 'better-sqlite3';
import { Problem } from '../base/problem.ts';
import { auditTables } from './tables/audit.ts';
import { hubTables } from './tables/hub.ts';
import { guestTables, listNumberIndex } from './tables/lists.ts';
import { movementTables } from './tables/movements.ts';
import { passTables } from './tables/passes.ts';
import { stationTables } from './tables/station.ts';
import { useRetentionColumns } from './tables/use-retention.ts';
import { vailixTables } from './tables/vailix.ts';

/** Step n takes a database from version n to n + 1. A released step never changes: add another. */
const steps = [
  [stationTables, auditTables, vailixTables, passTables, hubTables].join('\n'),
  useRetentionColumns,
  listNumberIndex,
  guestTables,
  movementTables,
];

export const schemaVersion = steps.length;

const versionOf = (db: Database) => Number(db.pragma('user_version', { simple: true }));

export function migrate(db: Database): void {
  const found = versionOf(db);
  if (found === schemaVersion) return;
  if (found > schemaVersion) {
    throw new Problem(
      'newer-data',
      `This data folder was written by a newer Lintel (format ${found}; this one reads up to ${schemaVersion}). Update Lintel. Nothing was changed.`,
    );
  }
  db.transaction(() => {
    // Read again under the lock: another process may have migrated meanwhile.
    for (const step of steps.slice(versionOf(db))) db.exec(step);
    db.pragma(`user_version = ${schemaVersion}`);
  }).immediate();
}
