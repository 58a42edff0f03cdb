import { createHmac, hash, randomBytes } from 'node:crypto';
import type { Query } from './postgres/connection.ts';
import { agreePseudonymKey } from './postgres/doors.ts';
import { transact } from '../db/database.ts';
import { openHubUses } from './local-uses.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

const secretName = 'hub-pseudonym-key';

/** What a pseudonym is made from. It has no key in it, so it is stored only sealed. */
export const passOf = (identity: string) => hash('sha256', identity, 'buffer');

/** The key that makes a pass's pseudonym the same at every door of a venue. */
export function openPseudonyms(folder: DataFolder) {
  const { db, secrets } = folder;
  let key: Buffer | undefined;

  function replace(next: Buffer | undefined): void {
    transact(db, () => {
      if (next) secrets.set(secretName, next);
      else secrets.remove(secretName);
      openHubUses(db).forgetOtherDoors();
    });
    key = next;
  }

  const current = () => (key ??= secrets.get(secretName));

  return {
    /** Undefined until the hub has been reached once. */
    of(pass: Buffer): string | undefined {
      const venueKey = current();
      return venueKey && createHmac('sha256', venueKey).update(pass).digest().toString('base64url', 0, 16);
    },
    async agree(query: Query): Promise<void> {
      const agreed = await agreePseudonymKey(query, current() ?? randomBytes(32));
      if (!current()?.equals(agreed)) replace(agreed);
    },
    forget: () => replace(undefined),
  };
}
