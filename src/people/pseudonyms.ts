// The keys under which a credential or a person is remembered without a name.
import { createHmac, hash } from 'node:crypto';
import type { DataFolder } from '../runtime/data-folder.ts';

export const localKeyName = 'pseudonym-key';
export const venueKeyName = 'hub-pseudonym-key';

/** What a pseudonym is made from. It has no key in it, so it is stored only sealed. */
export const passOf = (identity: string) => hash('sha256', identity, 'buffer');

export const pseudonymUnder = (key: Buffer, input: Buffer | string) =>
  createHmac('sha256', key).update(input).digest().toString('base64url', 0, 16);

export interface AttendanceKey {
  /** The venue's once this door has reached its hub, and else the door's own. Another process may change which. */
  current(): Buffer;
  /** What the movements call a person or a credential. */
  pseudonym(name: string): string;
}

export function openAttendanceKey({ db, secrets }: DataFolder): AttendanceKey {
  const sealedVenueKey = db.prepare<[string], string>('SELECT hex(sealed) FROM secrets WHERE name = ?').pluck();
  let known: { sealed: string | undefined; key: Buffer } | undefined;

  function current(): Buffer {
    const sealed = sealedVenueKey.get(venueKeyName);
    if (!known || known.sealed !== sealed) {
      known = { sealed, key: secrets.get(venueKeyName) ?? secrets.getOrCreate(localKeyName) };
    }
    return known.key;
  }

  return { current, pseudonym: (name) => pseudonymUnder(current(), passOf(name)) };
}
