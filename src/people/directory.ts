// The people whom the venue knows: its pass holders and its guests. Passes are sealed, so the index is in memory only.
import { setImmediate as yieldToDoor, setTimeout as sleep } from 'node:timers/promises';
import type { IssuedPass } from '../passes/register.ts';
import { personKeysOf } from '../policy/person-keys.ts';
import { narrowed, type GuestRow } from './guest-rows.ts';
import { claimsOfPass } from './listed-claims.ts';
import { passOf, pseudonymUnder } from './pseudonyms.ts';
import { searchTextOf, type Searchable } from './search.ts';
import type { Venue } from './venue.ts';
import { moverOf, type Visitor } from './visitor.ts';

export interface Person extends Searchable {
  /** A pass's id, or a guest row's. */
  id: string;
  source: 'pass' | 'guest';
  name: string;
  number?: string;
  email?: string;
  ticketType?: string;
  revoked?: boolean;
  /** What the doors know the person as, the most telling first. */
  names: string[];
  /** See `pseudonymsOf`. */
  pseudonyms?: string[];
  /** For a guest: the list's key. */
  key?: string;
  /** For a guest who had a pass, and has none that stands. */
  passRevoked?: boolean;
}

export interface Directory {
  /** By id, up to date. The door goes on while changes are read. */
  people(): Promise<ReadonlyMap<string, Person>>;
  /** The same, or the last whole list if a long one is still being read: somebody is waiting at the door. */
  soon(): Promise<ReadonlyMap<string, Person>>;
  /** Reads the changes, before anyone asks. */
  prepare(): void;
  /** Takes someone out of that last list at once. */
  drop(id: string): void;
  /** Changes when `people` may. */
  revision(): string;
}

const pageSize = 200;
const patienceMs = 200;
const restMs = 4;

/** Under which the person's movements may be found. Made after the index, since a search needs few. */
export const pseudonymsOf = (person: Person, key: Buffer) =>
  (person.pseudonyms ??= person.names.map((name) => pseudonymUnder(key, passOf(name))));

export function visitorOfPass(pass: IssuedPass, { passes, policy, guestRows }: Venue): Visitor {
  const credential = claimsOfPass(pass, passes);
  const { byClaim, listed, marks } = personKeysOf(credential, policy.current().policy);
  const [row, namesake] = narrowed(guestRows.matching(listed), marks);
  return { credential: credential.proven, byClaim, row: namesake ? undefined : row, byName: true };
}

export const visitorOfGuest = (row: GuestRow): Visitor => ({
  credential: { identity: row.name },
  byClaim: [],
  row,
  byName: true,
});

export function openDirectory(venue: Venue): Directory {
  const { policy, passes, guestRows, attendance } = venue;
  const emptyIndex = (basis = '') => ({ basis, passes: '', seq: 0, people: new Map<string, Person>() });
  let index = emptyIndex();
  /** Guests by what the doors know them as, until a pass takes their place. */
  let guestIds = new Map<string | undefined, string>();
  let waiting = 0;
  /** While nobody waits for the list, the door has half of the time. */
  const pause = () => (waiting ? yieldToDoor() : sleep(restMs, undefined, { ref: false }));
  let lastWhole: Map<string, Person> | undefined;
  let reading: Promise<unknown> = Promise.resolve();

  /** What every entry rests on. An import makes a new version of the policy. */
  function basis(): string {
    const { guestList, reentryBy } = policy.current().policy;
    return JSON.stringify([guestList, guestList && policy.stored().version, reentryBy, attendance.key.pseudonym('')]);
  }

  async function readGuests(): Promise<void> {
    for (let page = policy.guests.page('', pageSize); page.length;) {
      for (const namesakes of Map.groupBy(page, (guest) => guest.key).values()) {
        for (const row of guestRows.rowsOf(namesakes).filter(({ guest }) => !guestRows.isShortForm(guest))) {
          const { id, guest } = row;
          const { name, number, email, key } = guest;
          const [text, { ticketType }] = [searchTextOf(name, number ?? key, email), guest.extras];
          index.people.set(id, { id, source: 'guest', name, number, email, ticketType, key, text, names: [row.name] });
          guestIds.set(row.name, id);
        }
      }
      await pause();
      page = policy.guests.page(page.at(-1)?.key ?? '', pageSize);
    }
  }

  /** Someone who has a pass and is on the guest list is listed once, with the pass. */
  function addPass(pass: IssuedPass): void {
    const visitor = visitorOfPass(pass, venue);
    const { fullName: name = '', id: number, email = visitor.row?.guest.email } = pass.person;
    const ticketType = pass.extras?.ticketType ?? visitor.row?.guest.extras.ticketType ?? pass.type.name;
    const [text, { names }] = [searchTextOf(name, number, email), moverOf(visitor)];
    index.people.set(pass.id, { id: pass.id, source: 'pass', name, number, email, ticketType, text, names });
    const guest = index.people.get(guestIds.get(names[0]) ?? '');
    if (guest && pass.state === 'revoked') guest.passRevoked = true;
    else if (guest) index.people.delete(guest.id);
  }

  async function readPasses(): Promise<void> {
    for (let page; (page = passes.after(index.seq, pageSize)).length;) {
      for (const { seq, pass } of page) {
        addPass(pass);
        index.seq = seq;
      }
      await pause();
    }
    for (const { id, erased } of passes.withdrawn()) {
      const person = index.people.get(id);
      if (erased) index.people.delete(id);
      else if (person) person.revoked = true;
    }
  }

  async function read(): Promise<void> {
    const now = { basis: basis(), passes: passes.revision() };
    // A guest whose pass is withdrawn is a guest again.
    const mayUncover = guestIds.size > 0 && now.passes !== index.passes && passes.withdrawn().some(isNewlyWithdrawn);
    if (now.basis !== index.basis || mayUncover) {
      for (const { id, erased } of passes.withdrawn()) if (erased) lastWhole?.delete(id);
      index = emptyIndex();
      guestIds = new Map();
      if (policy.current().policy.guestList) await readGuests();
    }
    if (now.passes !== index.passes) await readPasses();
    Object.assign(index, now);
    lastWhole = index.people;
  }

  const isNewlyWithdrawn = ({ id }: { id: string }) => index.people.has(id) && !index.people.get(id)?.revoked;

  async function update() {
    const done = reading.then(read).then(() => index.people);
    reading = done.catch(() => undefined);
    return done;
  }

  /** For the roll, which needs everyone's. */
  async function makePseudonyms(all: Map<string, Person>): Promise<void> {
    const key = attendance.key.current();
    let made = 0;
    for (const person of all.values()) {
      if (person.pseudonyms) continue;
      pseudonymsOf(person, key);
      if (++made % pageSize > 0) continue;
      await sleep(restMs, undefined, { ref: false });
      if (all !== index.people || !venue.folder.db.open) return;
    }
  }

  async function people() {
    waiting++;
    return update().finally(() => waiting--);
  }

  return {
    people,
    // A failure is met again, and reported, by whoever searches.
    prepare: () =>
      void update()
        .then(makePseudonyms)
        .catch(() => undefined),
    soon: () => (lastWhole ? Promise.race([people(), sleep(patienceMs, lastWhole, { ref: false })]) : people()),
    drop: (id) => void lastWhole?.delete(id),
    revision: () => `${basis()} ${passes.revision()}`,
  };
}
