import { randomUUID } from 'node:crypto';
import { excerpt, Problem } from '../base/problem.ts';
import { transact } from '../db/database.ts';
import type { Reason } from '../credentials/findings.ts';
import { matchKey } from '../policy/match-key.ts';
import type { Decision, EarlierUse } from '../policy/verdict.ts';
import { openPreferences } from '../runtime/preferences.ts';
import { judgeByName, type JudgedByName } from './by-name.ts';
import { openDirectory, pseudonymsOf, type Directory, type Person } from './directory.ts';
import { eraseGuest } from './erase-guest.ts';
import type { StoredMovement } from './movements.ts';
import { readRoll, viewOf, type PersonView, type RollEntry } from './roll.ts';
import { search } from './search.ts';
import type { Venue } from './venue.ts';
import { moverOf } from './visitor.ts';

export interface ByNameResult {
  /** `review`: nothing has been logged, and the attendant may confirm. */
  decision: Decision;
  reasons: Reason[];
  earlierUse?: EarlierUse;
  /** For the attendant to compare, with a review. */
  face?: string;
}

/** The door, as the list of people needs it. */
export interface NameDoor {
  /** With `confirmed`, the attendant has seen the grounds for a review and lets the person in. */
  checkInByName(judged: JudgedByName, confirmed: boolean): Promise<ByNameResult>;
  mode(): 'demo' | 'rehearsal' | undefined;
}

/** `id` is a person's id or its first eight characters, or a number, address or name that only one person has. */
export interface People {
  venue: Venue;
  directory: Directory;
  search(typed: string, limit: number): Promise<{ people: PersonView[]; total: number }>;
  /** Everyone: guests in the order of their keys, then pass holders in the order of issue. */
  roll(): Promise<RollEntry[]>;
  checkIn(id: string, confirmed?: boolean): Promise<ByNameResult & { person: PersonView }>;
  checkOut(id: string): Promise<PersonView>;
  /** Takes back the person's last entry or exit. */
  undo(id: string): Promise<PersonView>;
  /** The same for any visitor, by the id of the result on the screen. */
  undoResult(id: string): void;
  /** Takes a guest off the list, and deletes their comings and goings. */
  erase(id: string): Promise<{ unreached: string[] }>;
  /** Returns how many were inside. */
  checkAllOut(): number;
}

function resolve(people: ReadonlyMap<string, Person>, given: string): Person {
  const exact = people.get(given);
  if (exact) return exact;
  const [start, key] = [given.toLowerCase(), matchKey(given)];
  const all = [...people.values()].filter(
    ({ id, number, email, name }) =>
      (start.length >= 8 && id.startsWith(start)) || [number, email, name].some((it) => it && matchKey(it) === key),
  );
  const [only, another] = all.some(({ revoked }) => !revoked) ? all.filter(({ revoked }) => !revoked) : all;
  if (another) throw new Problem('bad-input', `Several people match "${excerpt(given)}". Give the id of one.`);
  if (!only) throw new Problem('not-found', `Nobody on the list has the id "${excerpt(given)}".`);
  return only;
}

export function openPeople(venue: Venue, door: NameDoor): People {
  const { folder, attendance } = venue;
  const directory = openDirectory(venue);
  const get = async (id: string) => (await directory.soon()).get(id) ?? resolve(await directory.people(), id);

  const preferences = openPreferences(folder);

  /** Undefined for someone who has not arrived, even if they have been scanned out. */
  function latestOf(person: Person): StoredMovement | undefined {
    const pseudonyms = pseudonymsOf(person, attendance.key.current());
    const latest = pseudonyms.map((pseudonym) => attendance.movements.latestOf(pseudonym)).find(Boolean);
    return latest && attendance.movements.hasEntered(latest.person, venue.since()) ? latest : undefined;
  }

  const view = (person: Person) => viewOf(person, latestOf(person), venue.since());

  function change(work: () => void): void {
    if (door.mode() === 'rehearsal') throw new Problem('busy', 'A rehearsal counts nobody. End it first.');
    transact(folder.db, work);
  }

  function undo(movement: StoredMovement): void {
    attendance.undo(movement);
    const { id: checkInId, direction, credential: pseudonym } = movement;
    const details = { undone: `check-${direction}` };
    folder.log.append({
      kind: 'attendant',
      action: 'undo',
      checkInId,
      mode: door.mode(),
      details,
      personal: { pseudonym },
    });
  }

  return {
    venue,
    directory,
    async search(typed, limit) {
      const people = await directory.soon();
      const exact = people.get(typed.trim());
      const { found, total } = exact ? { found: [exact], total: 1 } : await search(people.values(), typed, limit);
      return { people: found.map(view).sort((one, other) => Number(!!one.revoked) - Number(!!other.revoked)), total };
    },
    roll: async () => readRoll([...(await directory.people()).values()], attendance, venue.since()),
    async checkIn(id, confirmed = false) {
      const person = await get(id);
      const judged = judgeByName(person, venue);
      // Whoever stands at an unattended door need not be the person whom the console checks in.
      const shown = preferences.get().attended ? judged.shown : { claims: [] };
      const result = await door.checkInByName({ ...judged, shown }, confirmed);
      return { ...result, ...(result.decision === 'review' && { face: judged.shown.face }), person: view(person) };
    },
    async checkOut(id) {
      const person = await get(id);
      const mover = moverOf(judgeByName(person, venue).visitor);
      change(() => {
        if (view(person).state !== 'inside') throw new Problem('too-late', `${excerpt(person.name)} is not inside.`);
        const checkInId = randomUUID();
        attendance.record(checkInId, mover, 'out', attendance.nextTime(mover.names));
        const personal = { pseudonym: attendance.key.pseudonym(mover.credential) };
        folder.log.append({
          kind: 'attendant',
          action: 'check-out',
          checkInId,
          channel: 'name',
          mode: door.mode(),
          personal,
        });
      });
      return view(person);
    },
    async undo(id) {
      const person = await get(id);
      change(() => {
        const latest = latestOf(person);
        if (!latest) {
          throw new Problem('too-late', `${excerpt(person.name)} has not arrived, so there is nothing to undo.`);
        }
        undo(latest);
      });
      return view(person);
    },
    undoResult: (id) =>
      change(() => {
        const movement = attendance.movements.get(id);
        if (!movement || movement.undone) throw new Problem('too-late', 'There is nothing to undo.');
        undo(movement);
      }),
    async erase(id) {
      const person = await get(id);
      const { row } = judgeByName(person, venue).visitor;
      if (person.source === 'pass' || !row)
        throw new Problem('bad-input', 'This person has a pass. Erase that, under Passes.');
      const unreached = eraseGuest(venue, row);
      directory.drop(person.id);
      return { unreached };
    },
    checkAllOut: () =>
      transact(folder.db, () => {
        const count = attendance.checkAllOut(venue.since());
        folder.log.append({ kind: 'operator', action: 'all-checked-out', details: { count } });
        return count;
      }),
  };
}
