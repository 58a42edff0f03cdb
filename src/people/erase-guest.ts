import { z } from 'zod';
import { forgetOldPages, transact } from '../db/database.ts';
import { replacedFolders } from '../db/replaced-folders.ts';
import { openPolicyStore } from '../policy/store.ts';
import { openDataFolder, type DataFolder } from '../runtime/data-folder.ts';
import { withKeyOf } from '../runtime/earlier-folder.ts';
import { idOf, type GuestRow } from './guest-rows.ts';
import { localKeyName, pseudonymUnder } from './pseudonyms.ts';
import { openVenue, type Venue } from './venue.ts';

/** Pseudonyms of the rows that have been erased, so that a restore does not bring them back. */
const erasedIn = (folder: DataFolder) => folder.settings.define('erased-guests', z.array(z.string()).default([]));

const venueIn = (folder: DataFolder) => openVenue(folder, openPolicyStore(folder));

function eraseRow({ folder, policy, attendance }: Venue, { guest, name }: GuestRow): void {
  const { movements, key } = attendance;
  for (const movement of movements.naming([key.pseudonym(name)])) movements.erase(movement);
  policy.removeGuest(guest);
  if (!folder.db.inTransaction) forgetOldPages(folder.db);
}

function eraseInReplaced(current: DataFolder, path: string, { guest, id }: GuestRow): void {
  const replaced = openDataFolder({ dataDir: path, clock: current.clock });
  try {
    const venue = venueIn(replaced.stationId === current.stationId ? withKeyOf(current, replaced) : replaced);
    const row = venue.guestRows.matching([guest.key]).find((each) => each.id === id);
    if (row) eraseRow(venue, row);
  } finally {
    replaced.close();
  }
}

/** Returns the folders that restores have set aside, and in which it could not erase. */
export function eraseGuest(venue: Venue, row: GuestRow): string[] {
  const { folder } = venue;
  const erased = erasedIn(folder);
  transact(folder.db, () => {
    eraseRow(venue, row);
    erased.set([...erased.get(), pseudonymUnder(folder.secrets.getOrCreate(localKeyName), row.id)]);
  });
  forgetOldPages(folder.db);
  return replacedFolders(folder.dataDir).filter((path) => {
    try {
      eraseInReplaced(folder, path, row);
      return false;
    } catch {
      return true;
    }
  });
}

/** Erases in `restored` each guest who was erased in `earlier` after the backup was made. */
export function repeatGuestErasures(earlier: DataFolder, restored: DataFolder): void {
  const known = erasedIn(restored);
  const since = new Set(erasedIn(earlier).get()).difference(new Set(known.get()));
  if (!since.size) return;
  const venue = venueIn(restored);
  const key = restored.secrets.getOrCreate(localKeyName);
  const guests = venue.policy.guests.page('', -1).filter((guest) => since.has(pseudonymUnder(key, idOf(guest))));
  for (const guest of guests) {
    const row = venue.guestRows.matching([guest.key]).find(({ id }) => id === idOf(guest));
    if (row) eraseRow(venue, row);
  }
  known.set([...known.get(), ...since]);
}
