import { chmodSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { codeOf, isProblem, messageOf, Problem } from '../base/problem.ts';
import { migrate } from './migrations.ts';

export type Database = Sqlite.Database;

export const databasePath = (dataDir: string) => join(dataDir, 'lintel.db');

const causes: [RegExp, string][] = [
  [/^SQLITE_FULL|^ENOSPC/, 'the disk is full'],
  [/^SQLITE_READONLY|^EROFS/, 'the data folder is read-only'],
  [/^SQLITE_CANTOPEN|^EACCES|^EPERM/, 'Lintel may not write to the data folder'],
  [/^EEXIST|^ENOTDIR/, 'the path of the data folder names a file'],
  [/^SQLITE_CORRUPT|^SQLITE_NOTADB/, 'the database is damaged; restore a backup'],
  [/^SQLITE_BUSY|^SQLITE_LOCKED/, 'another program has locked the database'],
  [/^SQLITE_IOERR/, 'the disk is full or failing'],
];

/** Why the store failed, as the end of a sentence. */
export const storageCause = (error: unknown) =>
  causes.find(([pattern]) => pattern.test(codeOf(error) ?? ''))?.[1] ?? messageOf(error);

export function openDatabase(dataDir: string): Database {
  let db: Database | undefined;
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    db = new Sqlite(databasePath(dataDir), { timeout: 2000 });
    migrate(db);
    chmodSync(databasePath(dataDir), 0o600);
    db.pragma('journal_mode = WAL');
    // In WAL mode only FULL syncs each commit, and a decision must outlive a power cut.
    db.pragma('synchronous = FULL');
    db.pragma('fullfsync = ON');
    db.pragma('secure_delete = ON');
    // The system caches the file too, and the driver's default would let a growing log take 16 MB more.
    db.pragma('cache_size = -2000');
    return db;
  } catch (error) {
    db?.close();
    if (isProblem(error)) throw error;
    throw new Problem('storage', `The data folder ${dataDir} cannot be opened: ${storageCause(error)}.`);
  }
}

/** Takes the write lock at once, so that the station and a command never interleave their changes. */
export const transact = <T>(db: Database, change: () => T): T => db.transaction(change).immediate();

/** `secure_delete` clears the database's pages, and this their copies in the write-ahead log. */
export const forgetOldPages = (db: Database) => void db.pragma('wal_checkpoint(TRUNCATE)');
