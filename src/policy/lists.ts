import { isIdNumber, sameKey, ungrouped } from './id-numbers.ts';
import type { ValueList } from './rules.ts';
import type { Database } from '../db/database.ts';
import { ungroupedValue } from '../db/tables/lists.ts';

export const listNames = ['guestList', 'blockList'] as const;
export type ListName = (typeof listNames)[number];

/** The guest list and the block list as match keys. A check-in costs a few index look-ups, whatever their length. */
export function openLists(db: Database) {
  const find = db.prepare('SELECT 1 FROM list_values WHERE list = ? AND value = ?');
  const findNumbers = db
    .prepare<[string, string], string>(
      `SELECT value FROM list_values WHERE list = ? AND ${ungroupedValue} = ? AND value GLOB '*[0-9]*'`,
    )
    .pluck();
  // `!` follows the space, so that the range is every entry with this first word.
  const findEnds = db
    .prepare<{ name: string; first: string; last: string }, string>(
      `SELECT value FROM list_values WHERE list = @name AND value > @first || ' ' AND value < @first || '!'
     AND substr(value, -length(@last) - 1) = ' ' || @last`,
    )
    .pluck();
  const any = db.prepare('SELECT 1 FROM list_values WHERE list = ? LIMIT 1');
  const all = db.prepare<[string], string>('SELECT value FROM list_values WHERE list = ?').pluck();
  const count = db.prepare<[string], number>('SELECT count(*) FROM list_values WHERE list = ?').pluck();
  const insert = db.prepare('INSERT OR IGNORE INTO list_values VALUES (?, ?)');
  return {
    /** Undefined while the list is empty. */
    lookup: (name: ListName): ValueList | undefined =>
      any.get(name) === undefined
        ? undefined
        : {
            has: (key) =>
              find.get(name, key) !== undefined ||
              (isIdNumber(key) && findNumbers.all(name, ungrouped(key)).some((entry) => sameKey(entry, key))),
            withEnds: (first, last) => findEnds.all({ name, first, last }),
          },
    keys: (name: ListName) => all.all(name),
    size: (name: ListName) => count.get(name) ?? 0,
    add(name: ListName, keys: Iterable<string>): void {
      for (const key of keys) insert.run(name, key);
    },
    clear: (name: ListName) => void db.prepare('DELETE FROM list_values WHERE list = ?').run(name),
  };
}
