// The people behind a guest list's match keys. They stay on this station: a trust pack carries only the keys.
import type { Database } from '../db/database.ts';
import { listTables, placesIn } from './list-places.ts';

export interface Guest {
  /** The match key of the claim that the list is matched on. */
  key: string;
  /** Tells namesakes apart, by e-mail and number. With `key` it names the row from one import to the next. */
  mark: string;
  /** A second key of the same person: the name without its middle names. */
  shortKey?: string;
  /** As written. Where the file has no name, or the list came as keys alone, the listed value. */
  name: string;
  email?: string;
  number?: string;
  /** By claim name: `ticketType`, and the columns that the operator chose to keep. */
  extras: Record<string, string>;
}

export interface Guests {
  /** In the order of their keys: those of the next `limit` keys after `afterKey`. Empty at the end. */
  page(afterKey: string, limit: number): Guest[];
  /** Those listed under a match key, as their key or their short key. */
  withKey(key: string): Guest[];
  /** Deletes the row, and each of its keys that no other row has. Use `removeGuest` of the policy store. */
  remove(guest: Guest): void;
}

interface Row {
  key: string;
  mark: string | null;
  shortKey: string | null;
  name: string | null;
  email: string | null;
  number: string | null;
  extras: string | null;
}

const guestOf = ({ key, mark, shortKey, name, email, number, extras }: Row): Guest => ({
  key,
  mark: mark ?? '',
  shortKey: shortKey ?? undefined,
  name: name ?? key,
  email: email ?? undefined,
  number: number ?? undefined,
  extras: JSON.parse(extras ?? '{}') as Guest['extras'],
});

const columns = 'mark, short_value AS shortKey, name, email, number, extras';

/** `place` gives the name under which the guest list is stored. */
export function openGuests(db: Database, place: () => string): Guests {
  const page = db.prepare<{ list: string; afterKey: string; limit: number }, Row>(
    `SELECT listed.value AS key, ${columns}
     FROM (SELECT list, value FROM list_values AS one WHERE list = @list AND value > @afterKey
           AND (EXISTS (SELECT 1 FROM list_guests WHERE list = @list AND value = one.value)
             OR NOT EXISTS (SELECT 1 FROM list_guests INDEXED BY list_guests_short WHERE list = @list AND short_value = one.value))
           ORDER BY value LIMIT @limit) AS listed
     LEFT JOIN list_guests USING (list, value) ORDER BY listed.value, mark`,
  );
  const withKey = db.prepare<{ list: string; key: string }, Row>(
    `SELECT value AS key, ${columns} FROM list_guests WHERE list = @list AND value = @key UNION ALL
     SELECT value, ${columns} FROM list_guests INDEXED BY list_guests_short WHERE list = @list AND short_value = @key`,
  );
  const isListed = db.prepare('SELECT 1 FROM list_values WHERE list = ? AND value = ?');
  return {
    page: (afterKey, limit) => page.all({ list: place(), afterKey, limit }).map(guestOf),
    remove({ key, mark, shortKey }) {
      // An import that was cut short may have left copies.
      const places = new Set(listTables.flatMap((table) => [...placesIn(db, table)]));
      for (const list of [...places].filter((name) => name.startsWith('guestList'))) {
        db.prepare('DELETE FROM list_guests WHERE list = ? AND value = ? AND mark = ?').run(list, key, mark);
        for (const each of [key, shortKey ?? key]) {
          if (withKey.get({ list, key: each })) continue;
          db.prepare('DELETE FROM list_values WHERE list = ? AND value = ?').run(list, each);
        }
      }
      // An import that is under way would bring the row back, so it is made to fail.
      db.exec("UPDATE list_places SET staged_as = NULL WHERE list = 'guestList'");
    },
    withKey(key) {
      const list = place();
      const guests = withKey.all({ list, key }).map(guestOf);
      return guests.length || !isListed.get(list, key) ? guests : [{ key, mark: '', name: key, extras: {} }];
    },
  };
}
