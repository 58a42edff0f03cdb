import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Problem } from '../base/problem.ts';
import { verifyLog, type ChainReport } from '../audit/chain.ts';
import { localKeyName } from '../people/pseudonyms.ts';
import { createBackup, unpackBackup } from './file.ts';
import { databasePath } from '../db/database.ts';
import { lockDataFolder } from '../db/instance-lock.ts';
import { loadMasterKey, masterKeyFile, storeMasterKey, type KeyProtector } from '../db/master-key.ts';
import { openDataFolder, type DataFolder } from '../runtime/data-folder.ts';
import { carryOver } from './carry-over.ts';
import { logIfPossible } from '../audit/export/request.ts';
import type { Watcher } from '../audit/jobs.ts';
import { replacedPrefix } from '../db/replaced-folders.ts';

export { passphraseSchema } from './file.ts';

export function masterKeyOf(folder: DataFolder, protector?: KeyProtector): Buffer {
  // Fails if the key is not the one that the secrets were sealed with.
  folder.stationKey();
  return loadMasterKey(folder.dataDir, protector);
}

/** Else each station restored from this backup would make its own, and none could read another's uses. */
function settlePseudonymKey({ secrets }: DataFolder): void {
  try {
    secrets.getOrCreate(localKeyName);
  } catch {
    // A backup is needed most when the database cannot be written.
  }
}

export function backUp(folder: DataFolder, passphrase: string, protector?: KeyProtector, watcher?: Watcher) {
  const masterKey = masterKeyOf(folder, protector);
  settlePseudonymKey(folder);
  logIfPossible(folder, 'backup-made', {}, watcher?.warn);
  return createBackup({ ...folder, masterKey }, passphrase, watcher?.onProgress);
}

/** Opens, migrates and checks the unpacked copy, tells it what `dataDir` has learnt since, and logs the restore. */
async function prepare(scratch: string, dataDir: string) {
  const folder = openDataFolder({ dataDir: scratch });
  try {
    if (folder.db.pragma('quick_check', { simple: true }) !== 'ok') {
      throw new Problem('storage', 'The database in this backup is damaged. Nothing was changed.');
    }
    const chain = await verifyLog(folder.db, folder.log.lastSeq);
    const restored = { stationId: folder.stationId, latestEntry: folder.log.latestTime()?.toISOString(), chain };
    folder.log.append({ kind: 'operator', action: 'backup-restored', details: { chainIntact: chain.intact } });
    return { ...restored, ...carryOver(folder, dataDir) };
  } finally {
    folder.close();
  }
}

export interface Restored {
  stationId: string;
  /** The time of the backup's last entry. */
  latestEntry?: string;
  chain: ChainReport;
  /** Whether what has happened here since the backup could be merged in. */
  carriedOver: boolean;
  /** The names of issuers that were removed since the backup. */
  trustedAgain: string[];
  /** The folder that holds what was here before. */
  replaced?: string;
  /** Folders with earlier databases that could not be read in full. */
  unreadable: string[];
}

/** What was in the folder is moved aside, never deleted, and only once the backup has proved readable. */
export async function restoreBackup(path: string, passphrase: string, dataDir: string): Promise<Restored> {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const unlock = lockDataFolder(dataDir);
  const scratch = mkdtempSync(join(dataDir, 'restore-in-progress-'));
  try {
    await storeMasterKey(scratch, await unpackBackup(path, passphrase, databasePath(scratch)));
    const { replacedUnreadable, unreadable, ...restored } = await prepare(scratch, dataDir);

    const files = [databasePath('.'), masterKeyFile];
    const present = [...files, `${databasePath('.')}-wal`, `${databasePath('.')}-shm`].filter((name) =>
      existsSync(join(dataDir, name)),
    );
    const replaced = present.length ? mkdtempSync(join(dataDir, replacedPrefix)) : undefined;
    if (replaced) for (const name of present) renameSync(join(dataDir, name), join(replaced, name));
    for (const name of files) renameSync(join(scratch, name), join(dataDir, name));
    return {
      ...restored,
      replaced,
      unreadable: replaced && replacedUnreadable ? [replaced, ...unreadable] : unreadable,
    };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    unlock();
  }
}
