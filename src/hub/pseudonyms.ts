import { randomBytes } from 'node:crypto';
import type { Query } from './postgres/connection.ts';
import { agreePseudonymKey } from './postgres/doors.ts';
import { transact } from '../db/database.ts';
import { openHubUses } from './local-uses.ts';
import { openAttendance } from '../people/attendance.ts';
import { pseudonymUnder, venueKeyName } from '../people/pseudonyms.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

/** The key that makes a pass's pseudonym the same at every door of a venue. */
export function openPseudonyms(folder: DataFolder) {
  const { db, secrets } = folder;
  let key: Buffer | undefined;

  function replace(next: Buffer | undefined): void {
    transact(db, () => {
      if (next) secrets.set(venueKeyName, next);
      else secrets.remove(venueKeyName);
      openHubUses(db).forgetOtherDoors();
      openAttendance(folder).rekey();
    });
    key = next;
  }

  const current = () => (key ??= secrets.get(venueKeyName));

  return {
    /** Undefined until the hub has been reached once. */
    of(pass: Buffer): string | undefined {
      const venueKey = current();
      return venueKey && pseudonymUnder(venueKey, pass);
    },
    async agree(query: Query): Promise<void> {
      const agreed = await agreePseudonymKey(query, current() ?? randomBytes(32));
      if (!current()?.equals(agreed)) replace(agreed);
    },
    forget: () => replace(undefined),
  };
}
