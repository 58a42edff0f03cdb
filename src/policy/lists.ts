import { giveWay } from '../base/steps.ts';
import { isIdNumber, sameKey, ungrouped } from './id-numbers.ts';
import { openGuests, type Guests } from './guests.ts';
import { stageList, sweepLists, type Carried, type ListContent } from './list-staging.ts';
import type { ValueList } from './rules.ts';
import type { Database } from '../db/database.ts';
import { ungroupedValue } from '../db/tables/lists.ts';

export const listNames = ['guestList', 'blockList'] as const;
export type ListName = (typeof listNames)[number];

const keysPerStep = 5000;

export interface Lists {
  /** Undefined while the list is empty. */
  lookup: (name: ListName) => ValueList | undefined;
  keys: (name: ListName) => string[];
  /** The same while the door goes on. They are of no use if the list has changed meanwhile. */
  keysInSteps: (name: ListName) => Promise<string[]>;
  size(name: ListName): number;
  guests: Guests;
  add(name: ListName, keys: Iterable<string>): void;
  /** A guest whose key stays keeps the name and e-mail that this station has. */
  replace(name: ListName, keys: Iterable<string>): void;
  /** Writes the new list beside the one in use, and returns the function that switches to it. */
  stage(name: ListName, content: ListContent, carried: Carried): Promise<() => void>;
  /** Deletes the rows that imports have left unused. */
  sweep(): Promise<void>;
}

/** The guest list and the block list as match keys. A check-in costs a few index look-ups, whatever their length. */
export function openLists(db: Database): Lists {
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
  const page = (where: string) =>
    db
      .prepare<string[], string>(`SELECT value FROM list_values WHERE ${where} ORDER BY value LIMIT ${keysPerStep}`)
      .pluck();
  const [firstPage, nextPage] = [page('list = ?'), page('list = ? AND value > ?')];
  const count = db.prepare<[string], number>('SELECT count(*) FROM list_values WHERE list = ?').pluck();
  const insert = db.prepare('INSERT OR IGNORE INTO list_values VALUES (?, ?)');
  const storedAs = db.prepare<[string], string>('SELECT stored_as FROM list_places WHERE list = ?').pluck();
  const placeOf = (name: ListName) => storedAs.get(name) ?? name;

  function lookup(name: ListName): ValueList | undefined {
    const place = placeOf(name);
    if (any.get(place) === undefined) return undefined;
    return {
      has: (key) =>
        find.get(place, key) !== undefined ||
        (isIdNumber(key) && findNumbers.all(place, ungrouped(key)).some((entry) => sameKey(entry, key))),
      withEnds: (first, last) => findEnds.all({ name: place, first, last }),
    };
  }

  /** An import that is under way would undo this change, so it is made to fail. */
  function add(name: ListName, keys: Iterable<string>): void {
    const place = placeOf(name);
    db.prepare('UPDATE list_places SET staged_as = NULL WHERE list = ?').run(name);
    for (const key of keys) insert.run(place, key);
  }

  return {
    lookup,
    keys: (name: ListName) => all.all(placeOf(name)),
    async keysInSteps(name: ListName): Promise<string[]> {
      const place = placeOf(name);
      const keys = firstPage.all(place);
      for (let more = keys; more.length === keysPerStep; keys.push(...more)) {
        await giveWay();
        more = nextPage.all(place, keys.at(-1) ?? '');
      }
      return keys;
    },
    size: (name: ListName) => count.get(placeOf(name)) ?? 0,
    guests: openGuests(db, () => placeOf('guestList')),
    add,
    replace(name: ListName, keys: Iterable<string>): void {
      const mine = { name, place: placeOf(name) };
      const everywhere = "(list = @name OR list GLOB @name || ' *')";
      db.prepare(`DELETE FROM list_values WHERE ${everywhere}`).run(mine);
      add(name, keys);
      db.prepare(
        `DELETE FROM list_guests WHERE ${everywhere}
         AND (list <> @place OR value NOT IN (SELECT value FROM list_values WHERE list = @place))`,
      ).run(mine);
    },
    stage: (name: ListName, content: ListContent, carried: Carried) =>
      stageList(db, name, content, placeOf(name), carried),
    sweep: () => sweepLists(db),
  };
}
