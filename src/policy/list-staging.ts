// Writes a long list in short transactions, so that check-ins are logged between them.
import { randomUUID } from 'node:crypto';
import { setImmediate as yieldToDoor } from 'node:timers/promises';
import { Problem } from '../base/problem.ts';
import { transact, type Database } from '../db/database.ts';
import type { Guest } from './guests.ts';
import { listTables, placesIn } from './list-places.ts';

export interface ListContent {
  /** Match keys. */
  keys: string[];
  guests?: Guest[];
}

const rowsPerStep = 500;

/** Runs `step` until it returns false. */
async function inSteps(db: Database, step: (count: number) => boolean): Promise<void> {
  for (let count = 0; transact(db, () => step(count)); count++) await yieldToDoor();
}

/** Deletes replaced lists, and what an interrupted import has left. */
export async function sweepLists(db: Database): Promise<void> {
  const isInUse = db.prepare(
    `SELECT 1 FROM list_places WHERE @place IN (stored_as, staged_as)
     UNION SELECT 1 WHERE instr(@place, ' ') = 0 AND @place NOT IN (SELECT list FROM list_places)`,
  );
  for (const table of listTables) {
    const remove = db.prepare(
      `DELETE FROM ${table} WHERE list = @place
       AND value IN (SELECT value FROM ${table} WHERE list = @place ORDER BY value LIMIT ${rowsPerStep})`,
    );
    for (const place of placesIn(db, table)) {
      const unused = { place };
      await inSteps(db, () => !isInUse.get(unused) && remove.run(unused).changes > 0);
    }
  }
}

/** What a new list takes over from the one in use: all of it, or the guests whose keys it has too. */
export type Carried = 'everything' | 'guests' | 'nothing';

/** Stores a list where no door looks, beside the one at `base`. Returns the step that puts it in force. */
export async function stageList(
  db: Database,
  name: string,
  { keys, guests = [] }: ListContent,
  base: string,
  carried: Carried,
) {
  const place = `${name} ${randomUUID().slice(0, 8)}`;
  db.prepare('INSERT INTO list_places VALUES (@name, @name, @place) ON CONFLICT DO UPDATE SET staged_as = @place').run({
    name,
    place,
  });
  const staged = db.prepare('SELECT 1 FROM list_places WHERE staged_as = ?');
  function requireStaged(): void {
    if (!staged.get(place))
      throw new Problem('busy', 'The list was changed while this file was imported. Import it again.');
  }

  async function write<Item>(items: Item[], insert: (item: Item) => unknown): Promise<void> {
    await inSteps(db, (count) => {
      requireStaged();
      items.slice(count * rowsPerStep, (count + 1) * rowsPerStep).forEach(insert);
      return (count + 1) * rowsPerStep < items.length;
    });
  }

  const addKey = db.prepare('INSERT OR IGNORE INTO list_values VALUES (?, ?)');
  const addGuest = db.prepare('INSERT OR REPLACE INTO list_guests VALUES (?, ?, ?, ?, ?, ?, ?, ?)');
  if (carried === 'everything') await copyList(db, base, place, carried);
  await write(keys, (key) => addKey.run(place, key));
  if (carried === 'guests') await copyList(db, base, place, carried);
  await write(guests, ({ key, mark, shortKey, name, email, number, extras }) =>
    addGuest.run(place, key, mark, shortKey, name, email, number, JSON.stringify(extras)),
  );
  return (): void => {
    requireStaged();
    db.prepare('UPDATE list_places SET stored_as = staged_as, staged_as = NULL WHERE list = ?').run(name);
  };
}

async function copyList(db: Database, from: string, to: string, carried: Carried): Promise<void> {
  const lastOfStep = db
    .prepare<[string, string], string | null>(
      `SELECT max(value) FROM (SELECT value FROM list_values WHERE list = ? AND value > ? ORDER BY value LIMIT ${rowsPerStep})`,
    )
    .pluck();
  const range = 'value > @after AND value <= @last';
  const copyKeys = db.prepare(
    `INSERT INTO list_values SELECT @to, value FROM list_values WHERE list = @from AND ${range}`,
  );
  const copyGuests = db.prepare(
    `INSERT INTO list_guests SELECT @to, value, mark, short_value, name, email, number, extras FROM list_guests
     WHERE list = @from AND value IN (SELECT value FROM list_values WHERE list = @to AND ${range})`,
  );
  let after = '';
  await inSteps(db, () => {
    const last = lastOfStep.get(carried === 'everything' ? from : to, after);
    if (!last) return false;
    if (carried === 'everything') copyKeys.run({ from, to, after, last });
    copyGuests.run({ from, to, after, last });
    after = last;
    return true;
  });
}
