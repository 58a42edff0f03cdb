import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { decodeTextFile } from '../base/bytes.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { pinSetting } from './lock.ts';

/** For a lost PIN. Whoever can write the data folder can do this, and the log shows it. */
export function removePin(folder: DataFolder): void {
  folder.logged('pin-removed', {}, () => pinSetting(folder).set(null));
}

/** Windows hides extensions, so a new text file that is renamed to `remove-pin.txt` has two. */
const requestNames = ['remove-pin.txt', 'remove-pin.txt.txt'];

/** The same for a laptop with no terminal. The file must hold a word, so that renaming another file is not enough. */
export function removePinIfAsked(folder: DataFolder): void {
  for (const name of requestNames) removePinIfIn(join(folder.dataDir, name), folder);
}

function removePinIfIn(path: string, folder: DataFolder): void {
  try {
    if (decodeTextFile(readFileSync(path))?.trim().toLowerCase() !== 'remove') return;
    // First, so that a file which cannot be deleted does not remove every later PIN.
    rmSync(path);
    removePin(folder);
  } catch {
    // Nobody has asked, or the folder cannot be changed. The PIN stays.
  }
}
