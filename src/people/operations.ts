import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import { giveWay } from '../base/steps.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { doorOperation, noInput, operation } from '../runtime/operation.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { LockState } from '../runtime/topics.ts';
import { exportAttendance, exportFormats } from './export.ts';
import type { LivePeople } from './live.ts';
import { countByTicket, viewOf } from './roll.ts';
import { search } from './search.ts';
import type { PeopleSettings } from './venue.ts';

export type { PeopleState } from './state.ts';

interface Parts extends Runtime {
  people: LivePeople;
  lock: { state(): LockState };
  door: { dismiss(id: string): void };
}

const typed = z.string().max(200);
const person = z.object({ id: z.string().min(1).max(200) });
const checkIn = person.extend({ confirmed: z.boolean().default(false) });
const direction = z.enum(['in', 'out']);

const listInput = z.object({
  search: typed.default(''),
  state: z.enum(['expected', 'inside', 'left']).optional(),
  offset: z.int().min(0).default(0),
  limit: z.int().min(1).max(500).default(50),
});

const foundAtDoor = 20;

export function peopleOperations(station: Parts, downloads: Downloads) {
  const { people, preferences, lock } = station;
  const { venue } = people;

  async function announced<Result>(work: Result | Promise<Result>): Promise<Result> {
    const result = await work;
    people.announce();
    return result;
  }

  const change = (changes: Partial<PeopleSettings>) =>
    station.logged('people-settings-changed', changes, () =>
      venue.settings.set({ ...venue.settings.get(), ...changes }),
    );

  /** For the attendant, and never for whoever walks up to a door that has none. */
  const attendants = <Schema extends z.ZodType, Output>(schema: Schema, run: (input: z.output<Schema>) => Output) =>
    doorOperation(schema, (input) => {
      if (!preferences.get().attended) throw new Problem('unattended', 'This door is unattended, so it lists nobody.');
      if (venue.settings.get().needsPin && lock.state().locked) throw new Problem('locked', 'This needs the PIN.');
      return announced(run(input));
    });

  async function list({ search: text, state, offset, limit }: z.output<typeof listInput>) {
    const [roll, since] = [await people.roll(), venue.since()];
    const found = text.trim() ? (await search(roll, text)).found : roll;
    await giveWay();
    const chosen = found.filter((entry) => !state || entry.state === state);
    return {
      people: chosen.slice(offset, offset + limit).map((it) => viewOf(it.person, it.latest, since)),
      total: chosen.length,
      inside: venue.inside(),
      since: since || undefined,
      tickets: countByTicket(roll),
    };
  }

  return {
    'people.list': operation(listInput.prefault({}), list),
    'people.checkIn': operation(checkIn, ({ id, confirmed }) => announced(people.checkIn(id, confirmed))),
    'people.checkOut': operation(person, ({ id }) => announced(people.checkOut(id))),
    'people.undo': operation(person, ({ id }) => announced(people.undo(id))),
    'people.erase': operation(person, ({ id }) => announced(people.erase(id))),
    'people.checkAllOut': operation(noInput, () => announced({ count: people.checkAllOut() })),
    'people.change': operation(z.object({ direction, needsPin: z.boolean() }).partial(), (changes) => {
      change(changes);
      people.announce();
    }),
    'people.export': operation(
      z.object({ format: z.enum(exportFormats), separator: z.enum([',', ';']).optional() }),
      async (request) => downloads.offer(await exportAttendance(people, request, preferences.get().doorName)),
    ),
    'door.findPeople': attendants(z.object({ search: typed }), (input) => people.search(input.search, foundAtDoor)),
    'door.checkInPerson': attendants(checkIn, ({ id, confirmed }) => people.checkIn(id, confirmed)),
    'door.checkOutPerson': attendants(person, ({ id }) => people.checkOut(id)),
    'door.undoPerson': attendants(person, ({ id }) => people.undo(id)),
    /** `id` is that of a result on the door screen. */
    'door.undo': attendants(z.object({ id: z.uuid() }), ({ id }) => {
      people.undoResult(id);
      station.door.dismiss(id);
    }),
    'door.setDirection': attendants(z.object({ direction }), change),
  };
}
