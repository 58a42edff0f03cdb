import type { Database } from '../db/database.ts';

export type Direction = 'in' | 'out';

/** An entry or an exit, as all doors know it. It changes in two ways only, both for good: undone, and erased. */
export interface Movement {
  /** For an entry, the id of its check-in. */
  id: string;
  /** A pseudonym; empty once erased. */
  person: string;
  /** The pseudonym of what the person showed; empty once erased. */
  credential: string;
  direction: Direction;
  /** ISO text, which sorts. */
  at: string;
  byName: 0 | 1;
  /** Null for this door. */
  door: string | null;
  undone: 0 | 1;
}

/** What only the door that made a movement keeps of it. */
export interface OwnPart {
  /** What the two pseudonyms were made from, so that they can be made again under the key of a hub. */
  sealed: Buffer | null;
  /** Which row of the guest list it was, and that row's number among its namesakes. */
  guestRow: string | null;
  guestPlace: number | null;
  /** What an undo puts back, as JSON. */
  usesBefore: string | null;
}

export type StoredMovement = Movement & OwnPart;

export interface Movements {
  get(id: string): StoredMovement | undefined;
  /** The one that says where the person is. */
  latestOf(person: string): StoredMovement | undefined;
  /** The same, among those made with this credential or by name. */
  latestWith(person: string, credential: string): StoredMovement | undefined;
  hasEntered(person: string, since: string): boolean;
  /** Those that stand, since a time, a page at a time. Start with `after` at 0, and go on from the last `row`. */
  page(since: string, after: number): (Movement & { row: number })[];
  placeOfRow(guestRow: string): number | undefined;
  inside(since: string): number;
  /** The entries of those who are inside. */
  entriesInside(since: string): StoredMovement[];
  /** Those that this door made. */
  own(): StoredMovement[];
  all(): StoredMovement[];
  undone(): StoredMovement[];
  isEmpty(): boolean;
  add(movement: Movement & Partial<OwnPart>, unsent: boolean): void;
  markUndone(movement: Movement): void;
  /** Leaves only what tells the other doors to erase too. */
  erase(movement: Movement): void;
  /** Those of these people or credentials. */
  naming(pseudonyms: string[]): Movement[];
  /** The oldest few that the hub has yet to hear of. */
  unsent(limit: number): Movement[];
  sent(movement: Movement): void;
  forget(before: string): void;
  clear(): void;
}

const shared = 'id, person, credential, direction, at, by_name AS byName, door, undone';
const whole = `${shared}, sealed, guest_row AS guestRow, guest_place AS guestPlace, uses_before AS usesBefore`;
export const noOwnPart: OwnPart = { sealed: null, guestRow: null, guestPlace: null, usesBefore: null };

export function openMovements(db: Database): Movements {
  const select = (where: string) =>
    db.prepare<unknown[], StoredMovement>(`SELECT ${whole} FROM movements WHERE ${where}`);
  const get = select('id = ?');
  const latest = select('person = ? AND latest ORDER BY at DESC LIMIT 1');
  const latestWith = select('person = ? AND NOT undone AND (credential = ? OR by_name) ORDER BY at DESC LIMIT 1');
  const entry = select("person = ? AND at >= ? AND direction = 'in' AND NOT undone LIMIT 1");
  const page = db.prepare<[string, number], Movement & { row: number }>(
    `SELECT rowid AS row, ${shared} FROM movements WHERE at >= ? AND rowid > ? AND NOT undone ORDER BY rowid LIMIT 2000`,
  );
  const place = db.prepare<[string], number>('SELECT guest_place FROM movements WHERE guest_row = ?').pluck();
  const inside = db
    .prepare<[string], number>('SELECT total(inside) FROM head_counts WHERE minute >= substr(?, 1, 16)')
    .pluck();
  const insert = db.prepare(
    `INSERT INTO movements (id, person, credential, direction, at, by_name, door, undone, unsent,
       sealed, guest_row, guest_place, uses_before)
     VALUES (:id, :person, :credential, :direction, :at, :byName, :door, :undone, :unsent,
       :sealed, :guestRow, :guestPlace, :usesBefore)`,
  );
  // The id breaks a tie, so that every door picks the same.
  const markLatest = db.prepare(
    `UPDATE movements SET latest = NOT latest WHERE person = :person AND person <> '' AND latest <> (id IS (
       SELECT id FROM movements WHERE person = :person AND NOT undone ORDER BY at DESC, id DESC LIMIT 1))`,
  );
  const unsent = db.prepare<[number], Movement>(
    `SELECT ${shared} FROM movements INDEXED BY movements_unsent WHERE unsent LIMIT ?`,
  );
  // One that has changed while it was being sent is sent again.
  const sent = db.prepare('UPDATE movements SET unsent = 0 WHERE id = :id AND undone = :undone AND person = :person');

  function change({ id, person }: Movement, assignments: string): void {
    db.prepare(`UPDATE movements SET ${assignments}, unsent = 1 WHERE id = ?`).run(id);
    markLatest.run({ person });
  }

  return {
    get: (id) => get.get(id),
    latestOf: (person) => latest.get(person),
    latestWith: (person, credential) => latestWith.get(person, credential),
    hasEntered: (person, since) => entry.get(person, since) !== undefined,
    page: (since, after) => page.all(since, after),
    placeOfRow: (guestRow) => place.get(guestRow),
    inside: (since) => inside.get(since) ?? 0,
    entriesInside: (since) => select("latest AND direction = 'in' AND at >= ?").all(since),
    own: () => select('sealed IS NOT NULL').all(),
    all: () => select('true').all(),
    undone: () => select('undone').all(),
    isEmpty: () => select('true LIMIT 1').get() === undefined,
    add(movement, isUnsent) {
      insert.run({ ...noOwnPart, ...movement, unsent: Number(isUnsent) });
      markLatest.run({ person: movement.person });
    },
    markUndone: (movement) => change(movement, 'undone = 1'),
    erase: (movement) =>
      change(movement, "person = '', credential = '', latest = 0, sealed = NULL, guest_row = NULL, uses_before = NULL"),
    naming: (pseudonyms) =>
      select('credential IN (SELECT value FROM json_each(:all)) OR person IN (SELECT value FROM json_each(:all))').all({
        all: JSON.stringify(pseudonyms),
      }),
    unsent: (limit) => unsent.all(limit),
    sent: (movement) => void sent.run(movement),
    forget: (before) => void db.prepare('DELETE FROM movements WHERE at < ?').run(before),
    clear: () => void db.exec('DELETE FROM movements'),
  };
}
