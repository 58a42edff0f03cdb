import { openContactStorage } from '../contacts/storage.ts';
import { openContacts } from '../protocols/vailix/contacts.ts';
import { openDataFolder, type DataFolder } from '../runtime/data-folder.ts';
import { openVailixSettings } from '../contacts/settings.ts';
import { replacedFolders } from '../db/replaced-folders.ts';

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
