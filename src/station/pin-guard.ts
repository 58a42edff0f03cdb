import { existsSync } from 'node:fs';
import { databasePath } from '../db/database.ts';
import { openDataFolder, type DataFolder } from '../runtime/data-folder.ts';
import { createTopics } from '../runtime/topics.ts';
import { createLock } from './lock.ts';

export interface PinGuard {
  /** Throws unless this is the PIN or its recovery code, and then lets go of the folder. */
  pass(secret: string): void;
  close(): void;
}

/** The PIN of a station that is not running. Undefined if it has none, or is too damaged to tell. */
export function openPinGuard(dataDir: string): PinGuard | undefined {
  let folder: DataFolder | undefined;
  const close = () => folder?.close();
  try {
    if (!existsSync(databasePath(dataDir))) return undefined;
    folder = openDataFolder({ dataDir });
    const lock = createLock(folder, createTopics());
    if (lock.state().pinSet) {
      return {
        pass(secret) {
          lock.check(secret, /^\d{1,12}$/.test(secret) ? 'pin' : 'recovery');
          close();
        },
        close,
      };
    }
  } catch {
    // A database that cannot be read is what a restore is for.
  }
  close();
  return undefined;
}
