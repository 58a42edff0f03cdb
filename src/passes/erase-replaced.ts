import { forgetOldPages, openDatabase, transact } from '../db/database.ts';
import { replacedFolders } from '../db/replaced-folders.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openPassRows } from './rows.ts';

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
