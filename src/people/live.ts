import type { Topics } from '../runtime/topics.ts';
import { eraseMovementsOfErased } from './erase.ts';
import { openPeople, type NameDoor, type People } from './people.ts';
import type { PeopleState } from './state.ts';
import type { Venue } from './venue.ts';

export interface LivePeople extends People {
  /** Tells the screens at once of what they would otherwise learn within half a second. */
  announce(): void;
  close(): void;
}

const watchMs = 500;

/** Keeps the head count on the screens and the search ready. Polled, since commands and the hub make changes too. */
export function startPeople(venue: Venue, door: NameDoor, topics: Topics): LivePeople {
  const { folder } = venue;
  const people = openPeople(venue, door);
  // Rows written by this process, and commits by any other.
  const writes = folder.db
    .prepare<[], string>("SELECT total_changes() || ' ' || data_version FROM pragma_data_version")
    .pluck();
  const seen = { writes: '', directory: '', passes: '', revision: 0 };

  function announce(): void {
    const now = `${writes.get() ?? ''} ${venue.since()}`;
    if (now === seen.writes) return;
    seen.writes = now;
    const { capacity, guestList } = venue.policy.current().policy;
    const hasPeople = guestList !== undefined || venue.passes.any();
    const state: PeopleState = {
      ...venue.settings.get(),
      inside: venue.inside(),
      capacity,
      hasPeople,
      revision: ++seen.revision,
    };
    topics.publish('people', state);
    followLists(hasPeople);
  }

  function followLists(hasPeople: boolean): void {
    const passes = venue.passes.revision();
    if (passes !== seen.passes) eraseMovementsOfErased(folder);
    seen.passes = passes;
    const directory = hasPeople ? people.directory.revision() : '';
    if (directory !== seen.directory) people.directory.prepare();
    seen.directory = directory;
  }

  function watch(): void {
    try {
      announce();
    } catch {
      // The door reports a failing database.
    }
  }

  watch();
  const timer = setInterval(watch, watchMs).unref();
  return { ...people, announce: watch, close: () => clearInterval(timer) };
}
