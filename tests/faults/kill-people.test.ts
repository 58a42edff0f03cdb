// After each kill, who is inside and whose ticket is used up must be what a replay of the log says.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { key } from '../credentials/support.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { describeWithPostgres, eventually } from '../support/venue.ts';
import { killableStation, killCount, seededDelays } from './killing.ts';

const capacity = 6;
const rules = { reentry: 'reject', reentryAfterExit: true, reentryByGuest: true, capacity, guestList: { claim: 'id' } };
const queues = ['A', 'B', 'C'].map((queue) => [1, 2, 3, 4].map((place) => `${queue}-${place}`));

const base64 = (text: string) => Buffer.from(text).toString('base64');
const codeOf = (id: string) => base64(signClaim169(key, { attributes: map([1, id], [4, `Guest ${id}`]) }));

const actions = {
  scan: ({ call }, id) => call('door.scan', { bytes: codeOf(id) }),
  byName: ({ call }, id) => call('people.checkIn', { id, confirmed: true }),
  checkOut: ({ call }, id) => call('people.checkOut', { id }),
  undo: ({ call }, id) => call('people.undo', { id }),
  turnIn: ({ call }) => call('people.change', { direction: 'in' }),
  turnOut: ({ call }) => call('people.change', { direction: 'out' }),
};
const weights = { scan: 8, byName: 3, checkOut: 2, undo: 2, turnIn: 2, turnOut: 1 };
const weighted = Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(actions[name]));

/** A guest is in one queue only, and so does one thing at a time. */
function stepsOf(guests: string[], seed: number) {
  const choice = fc.noBias(fc.tuple(fc.constantFrom(...weighted), fc.constantFrom(...guests)));
  const plan = fc.sample(choice, { seed, numRuns: 5000 });
  let done = 0;
  return (station) => {
    const [act, guest] = plan[done++ % plan.length];
    return act(station, guest).catch((error) => {
      if (error.code !== 'too-late') throw error;
    });
  };
}

/** The movements that the log tells of, and how many they leave inside. Each decision must follow from those before. */
function replay(entries, personOf: (entry) => string, { usesMayBeLost }) {
  const movements = new Map();
  const standing = new Map();
  const isInside = (person) => standing.get(person)?.at(-1)?.direction === 'in';
  const inside = () => [...standing.keys()].filter(isInside).length;

  for (const entry of entries) {
    const { seq, kind, action, decision, checkInId: id, reasons = [] } = entry;
    if (!id) continue;
    const person = personOf(entry);
    const isRefusedAsUsed = reasons.some(({ code }) => code === 'already-used');
    if (kind === 'check-in' && (isInside(person) || !usesMayBeLost))
      expect(isRefusedAsUsed, `whether entry ${seq} is a second use`).toBe(isInside(person));
    if (decision === 'accept') expect(inside(), `the head count before entry ${seq}`).toBeLessThan(capacity);
    if (action === 'undo') standing.get(person).pop().undone = 1;
    if (decision !== 'accept' && action !== 'check-out') continue;
    movements.set(id, { id, direction: decision ? 'in' : 'out', undone: 0 });
    standing.set(person, [...(standing.get(person) ?? []), movements.get(id)]);
  }
  return { movements: [...movements.values()], inside: inside() };
}

async function killAndCompare(kills: number, hub?: string) {
  const door = killableStation(hub ? ['--hub', hub] : []);
  async function started() {
    const station = await door.current();
    if (hub) await eventually(async () => expect((await station.call('hub.status')).state).toBe('connected'));
    // Else the kill would come while the verifier is still loading.
    await station.call('policy.try', { file: codeOf('A-1') });
    return station;
  }
  const first = await started();
  const file = base64(['id,name', ...queues.flat().map((id) => `${id},Guest ${id}`)].join('\n'));
  await first.call('policy.importList', { list: 'guestList', claim: 'id', file });
  await first.call('policy.set', { policy: rules });
  // A refusal has no movement. It is known by the pseudonym of the same guest's admission, by scan or by name.
  for (const guest of queues.flat()) {
    for (const act of [actions.scan, actions.undo, actions.byName, actions.undo]) await act(first, guest);
  }

  const steps = queues.map(stepsOf);
  let logged;
  for (const delay of seededDelays(kills, 400)) {
    const events = await door.killDuring(steps, 200 + delay);
    const { inside } = await (await started()).call('people.list');
    const entries = door.entries();
    const people = new Map(door.sql('SELECT id, person FROM movements').map(({ id, person }) => [id, person]));
    for (const { checkInId, pseudonym } of entries)
      if (people.has(checkInId)) people.set(pseudonym, people.get(checkInId));
    const personOf = ({ checkInId, pseudonym }) => people.get(checkInId) ?? people.get(pseudonym);
    // A door that is killed between the hub's answer and its own log has used a ticket up, and let nobody in.
    logged = replay(entries, personOf, { usesMayBeLost: hub !== undefined });

    expect(door.sql('SELECT id, direction, undone FROM movements ORDER BY rowid')).toEqual(logged.movements);
    expect(inside).toBe(logged.inside);
    const ids = new Set(entries.map(({ checkInId }) => checkInId));
    expect(events.filter(({ event, id }) => event.startsWith('check-') && !ids.has(id))).toEqual([]);
  }
  await door.expectWholeChain();
  expect(logged.movements.length).toBeGreaterThan(2 * queues.flat().length);
  if (process.env.KILLS) console.log(`${logged.movements.length} entries and exits, all as the log has them`);
  return { door, movements: logged.movements };
}

const [alone, onHub] = [killCount(1, 1 / 4), killCount(0, 1 / 8)];

test(
  `killed ${alone} times amid entries, exits and undos, it has the uses and head count of its log`,
  { timeout: (alone + 1) * 30_000 },
  () => killAndCompare(alone),
);

describeWithPostgres('a door on a hub', (postgres) => {
  test.skipIf(!onHub)(
    `killed ${onHub} times, leaves the hub with all that it logged`,
    { timeout: (onHub + 2) * 30_000 },
    async () => {
      const venue = await postgres().createVenue();
      const { door, movements } = await killAndCompare(onHub, venue.url());
      const entries = movements.filter(({ direction }) => direction === 'in');
      await eventually(async () => {
        const held = await venue.sql('SELECT id, direction, undone FROM lintel.movements');
        expect(new Set(held)).toEqual(new Set(movements));
        const uses = new Set((await venue.sql('SELECT check_in_id AS id FROM lintel.uses')).map(({ id }) => id));
        expect(entries.filter(({ id, undone }) => uses.has(id) === Boolean(undone))).toEqual([]);
        expect(await venue.sql('SELECT hash FROM lintel.entries ORDER BY seq')).toEqual(
          door.sql('SELECT hash FROM audit ORDER BY seq'),
        );
      });
    },
  );
});
