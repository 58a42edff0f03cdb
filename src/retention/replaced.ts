// The folders in which restores have set aside earlier databases. They hold personal data like any other.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { databasePath, forgetOldPages, openDatabase, transact } from '../db/database.ts';
import { openPassRows } from '../passes/rows.ts';
import { openContactStorage } from '../contacts/storage.ts';
import { openContacts } from '../protocols/vailix/contacts.ts';
import { openDataFolder, type DataFolder } from '../runtime/data-folder.ts';
import { openVailixSettings } from '../contacts/settings.ts';

export const replacedPrefix = 'replaced-';

export const replacedFolders = (dataDir: string) =>
  readdirSync(dataDir, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name.startsWith(replacedPrefix))
    .map(({ name }) => join(dataDir, name))
    .filter((path) => existsSync(databasePath(path)));

export const describeUnreached = (path: string) =>
  `Personal data could not be erased in ${path}, which a restore set aside. Delete that folder.`;

function eraseIn(path: string, ids: string[], now: Date): void {
  const db = openDatabase(path);
  try {
    const rows = openPassRows(db);
    transact(db, () => {
      for (const id of ids.filter(rows.get)) {
        rows.revoke(id, now);
        rows.erase(id);
      }
    });
    forgetOldPages(db);
  } finally {
    db.close();
  }
}

/** Erases there each pass that has been erased here. Returns the folders in which that failed. */
export function eraseInReplaced({ dataDir, db, clock }: DataFolder): string[] {
  return replacedFolders(dataDir).filter((path) => {
    try {
      eraseIn(path, openPassRows(db).erasedIds(), clock());
      return false;
    } catch {
      return true;
    }
  });
}

/** Returns the folders in which `work` failed. One that is damaged must not keep it from the others. */
export async function inReplacedFolders({ dataDir, clock }: DataFolder, work: (replaced: DataFolder) => Promise<void>) {
  const failed: string[] = [];
  for (const path of replacedFolders(dataDir)) {
    let replaced: DataFolder | undefined;
    try {
      await work((replaced = openDataFolder({ dataDir: path, clock })));
    } catch {
      failed.push(path);
    } finally {
      replaced?.close();
    }
  }
  return failed;
}

/** Vailix contacts expire there as they do in `current`. */
export function forgetContacts(replaced: DataFolder, current: DataFolder): void {
  // One station has one master key, and its copy there may be locked in a keychain.
  const { secrets } = replaced.stationId === current.stationId ? current : replaced;
  const now = () => current.clock().getTime();
  openContacts(openContactStorage(replaced.db, secrets), openVailixSettings(current).options, now).forgetExpired();
}
