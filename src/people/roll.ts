// The list of people, with where each one is.
import { setImmediate as yieldToDoor } from 'node:timers/promises';
import type { Attendance } from './attendance.ts';
import { pseudonymsOf, type Person } from './directory.ts';
import type { Movement, Movements } from './movements.ts';
import type { Searchable } from './search.ts';
import { presenceAfter, type Presence } from './venue.ts';

export interface PersonView {
  id: string;
  name: string;
  state: Presence;
  source: Person['source'];
  number?: string;
  email?: string;
  ticketType?: string;
  revoked?: boolean;
  /** Of the entry or exit that `state` rests on. */
  at?: string;
  door?: string;
}

export interface RollEntry extends Searchable {
  person: Person;
  /** All that stand, the oldest first. */
  movements: Movement[];
  /** The one that `state` rests on. */
  latest?: Movement;
  state: Presence;
}

export type TicketCounts = { ticketType: string } & Record<Presence, number>;

export function viewOf(person: Person, latest: Movement | undefined, since: string): PersonView {
  const { id, name, source, number, email, ticketType, revoked } = person;
  const state = presenceAfter(latest, since);
  const when = latest && state !== 'expected' && { at: latest.at, door: latest.door ?? undefined };
  return { id, name, state, source, number, email, ticketType, revoked, ...when };
}

const inOrder = (one: Movement, other: Movement) => (one.at + one.id < other.at + other.id ? -1 : 1);

async function byPerson(movements: Movements): Promise<Map<string, Movement[]>> {
  const all = new Map<string, Movement[]>();
  for (let page = movements.page('', 0); page.length; page = movements.page('', page.at(-1)?.row ?? 0)) {
    for (const movement of page) {
      const own = all.get(movement.person) ?? [];
      own.push(movement);
      all.set(movement.person, own);
    }
    await yieldToDoor();
  }
  return all;
}

/** Passes that the door takes for one person are one entry, the newest. A revoked pass that never came is left out. */
export async function readRoll(people: Person[], attendance: Attendance, since: string): Promise<RollEntry[]> {
  const moved = await byPerson(attendance.movements);
  const pseudonymKey = attendance.key.current();
  const roll = new Map<string | undefined, RollEntry>();
  for (const [at, person] of people.entries()) {
    if (at % 500 === 0) await yieldToDoor();
    const pseudonyms = moved.size ? pseudonymsOf(person, pseudonymKey) : [];
    const own = moved.get(pseudonyms.find((pseudonym) => moved.has(pseudonym)) ?? '-')?.sort(inOrder) ?? [];
    const [key] = person.names;
    if (person.revoked && (!own.length || roll.has(key))) continue;
    // An exit alone is no arrival.
    const latest = own.some(({ direction, at }) => direction === 'in' && at >= since) ? own.at(-1) : undefined;
    roll.set(key, { person, text: person.text, movements: own, latest, state: presenceAfter(latest, since) });
  }
  return [...roll.values()];
}

export function countByTicket(roll: RollEntry[]): TicketCounts[] {
  const counts = new Map<string, TicketCounts>();
  for (const { person, state } of roll) {
    const { ticketType = '' } = person;
    const count = counts.get(ticketType) ?? { ticketType, expected: 0, inside: 0, left: 0 };
    count[state]++;
    counts.set(ticketType, count);
  }
  return [...counts.values()].sort((one, other) => one.ticketType.localeCompare(other.ticketType));
}
