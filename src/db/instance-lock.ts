import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { codeOf, Problem } from '../base/problem.ts';
import { storageCause } from './database.ts';

/** Borrows SQLite's file lock, which the system releases however the process ends. Returns its release. */
export function lockDataFolder(dataDir: string): () => void {
  let lock: Sqlite.Database | undefined;
  try {
    lock = new Sqlite(join(dataDir, 'station.lock'), { timeout: 0 });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
    return () => lock?.close();
  } catch (error) {
    lock?.close();
    throw codeOf(error) === 'SQLITE_BUSY'
      ? new Problem('already-running', `Lintel is already running on the data folder ${dataDir}.`)
      : new Problem('storage', `The data folder ${dataDir} cannot be opened: ${storageCause(error)}.`);
  }
}
