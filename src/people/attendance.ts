import { randomUUID } from 'node:crypto';
import { transact } from '../db/database.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openAdmissions, type UseBefore } from './admissions.ts';
import {
  noOwnPart,
  openMovements,
  type Direction,
  type Movement,
  type Movements,
  type StoredMovement,
} from './movements.ts';
import { openAttendanceKey, passOf, pseudonymUnder, type AttendanceKey } from './pseudonyms.ts';

/** Whom a movement is about. These are names, and only their pseudonyms are stored. */
export interface Mover {
  /** What the person may be known as, the most telling first. */
  names: string[];
  credential: string;
  row?: { id: string; place: number };
  byName: boolean;
}

/** Who is inside. Each change belongs in a transaction with its log entry. */
export interface Attendance {
  movements: Movements;
  key: AttendanceKey;
  /** The latest movement under the first of `names` that has any, so that a change of policy loses nobody. */
  latestOf(names: string[]): StoredMovement | undefined;
  /** Now, or just after the person's latest movement if another door's clock is ahead. */
  nextTime(names: string[]): Date;
  record(id: string, mover: Mover, direction: Direction, at: Date, usesBefore?: UseBefore[]): void;
  /** Returns how many that was. */
  checkAllOut(since: string): number;
  /** An entry that is undone uses nothing up. */
  undo(movement: StoredMovement): void;
  /** Takes in what another door, or another copy of this one, knows. */
  learn(movements: (Movement | StoredMovement)[], unsent?: boolean): void;
  /** One of this door's own movements, with its pseudonyms made anew. */
  underCurrentKey: (movement: StoredMovement) => StoredMovement;
  /** After the key has changed. The other doors' movements are dropped, and come again from the hub. */
  rekey(): void;
}

const sealLabel = 'movement';
const passBytes = 32;

export function openAttendance(folder: DataFolder): Attendance {
  const { db, secrets, clock } = folder;
  const movements = openMovements(db);
  const admissions = openAdmissions(db);
  const key = openAttendanceKey(folder);

  function find(names: string[]) {
    for (const name of names) {
      const latest = movements.latestOf(key.pseudonym(name));
      if (latest) return { name, latest };
    }
    return undefined;
  }

  const after = (latest?: Movement) => new Date(Math.max(clock().getTime(), latest ? Date.parse(latest.at) + 1 : 0));

  const pseudonymsOf = (passes: Buffer) => ({
    person: pseudonymUnder(key.current(), passes.subarray(0, passBytes)),
    credential: pseudonymUnder(key.current(), passes.subarray(passBytes)),
  });

  const underCurrentKey = (movement: StoredMovement) => ({
    ...movement,
    ...(movement.sealed && pseudonymsOf(secrets.unseal(sealLabel, movement.sealed))),
  });

  function undo(movement: StoredMovement): void {
    movements.markUndone(movement);
    admissions.giveBack(movement.id, movement.at, JSON.parse(movement.usesBefore ?? '[]') as UseBefore[]);
  }

  function learnOne(told: Movement, unsent: boolean): void {
    const known = movements.get(told.id);
    const isUndone = told.undone && !known?.undone;
    const isErased = known?.person && !told.person;
    if (!known) movements.add(told, unsent);
    if (isUndone) undo(known ?? { ...noOwnPart, ...told });
    if (isErased) movements.erase(known);
  }

  return {
    movements,
    key,
    latestOf: (names) => find(names)?.latest,
    nextTime: (names) => after(find(names)?.latest),
    record(id, { names, credential, row, byName }, direction, at, usesBefore) {
      const person = (names.length > 1 ? find(names)?.name : undefined) ?? names[0] ?? credential;
      const passes = Buffer.concat([passOf(person), passOf(credential)]);
      const own = {
        sealed: secrets.seal(sealLabel, passes),
        guestRow: row?.id ?? null,
        guestPlace: row?.place ?? null,
        usesBefore: usesBefore ? JSON.stringify(usesBefore) : null,
      };
      const movement = { id, direction, at: at.toISOString(), ...pseudonymsOf(passes), door: null };
      movements.add({ ...movement, ...own, byName: byName ? 1 : 0, undone: 0 }, true);
    },
    checkAllOut(since) {
      const entries = movements.entriesInside(since);
      for (const entry of entries) {
        const exit = { id: randomUUID(), direction: 'out', at: after(entry).toISOString(), door: null } as const;
        movements.add({ ...entry, ...exit, byName: 1, usesBefore: null }, true);
      }
      return entries.length;
    },
    undo,
    learn(told, unsent = false) {
      if (told.length) transact(db, () => told.forEach((movement) => learnOne(movement, unsent)));
    },
    underCurrentKey,
    rekey() {
      const own = movements.own();
      movements.clear();
      for (const movement of own) movements.add(underCurrentKey(movement), true);
    },
  };
}
