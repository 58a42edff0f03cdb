import { expect, it, onTestFinished, vi } from 'vitest';
import { sha256 } from '../../src/base/bytes.ts';
import { cursorFor } from '../../src/hub/fetch-round.ts';
import { parseHubAddress } from '../../src/hub/postgres/address.ts';
import { openConnection } from '../../src/hub/postgres/connection.ts';
import { takeCursor } from '../../src/hub/postgres/cursor.ts';
import { pullMovements } from '../../src/hub/postgres/movements.ts';
import { migrateHub } from '../../src/hub/postgres/schema.ts';
import { pullUses } from '../../src/hub/postgres/uses.ts';
import { venueKeyName } from '../../src/people/pseudonyms.ts';
import { openRetention } from '../../src/retention/retention.ts';
import { describeWithPostgres, eventually, testDoor } from '../support/venue.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));
vi.mock('../../src/hub/postgres/time-limits.ts', () => ({ answerMs: 30_000, statementMs: 30_000 }));

const addOtherDoor = "INSERT INTO lintel.doors VALUES ('other', 'Other', '', now(), '{}', now())";

const admit = (id: string, receivedAt = 'clock_timestamp()') => `
  INSERT INTO lintel.uses (check_in_id, station_id, pseudonym, at, since, received_at)
  VALUES ('${id}', 'other', '${id}', now(), '-infinity', ${receivedAt});
  INSERT INTO lintel.movements (id, station_id, person, credential, direction, at, by_name, undone, received_at)
  VALUES ('${id}', 'other', '${id}', '${id}', 'in', now(), 0, 0, ${receivedAt})`;

describeWithPostgres("fetching the other doors' uses and movements", (postgres) => {
  it('brings each once, also one that is committed after a later one, and a movement again when undone', async () => {
    const venue = await postgres().createVenue();
    const connection = await openConnection(parseHubAddress(venue.url()));
    onTestFinished(connection.close);
    const { query } = connection;
    await migrateHub(connection);
    await query(addOtherDoor);
    let cursor;
    async function fetchNew() {
      const [next, uses, movements] = [await takeCursor(query), [], []];
      await pullUses(query, 'this', cursor, undefined, (page) => uses.push(...page.map(({ checkInId }) => checkInId)));
      await pullMovements(query, 'this', { cursor }, (page) => movements.push(...page.map(({ id }) => id)));
      cursor = next;
      return { uses, movements };
    }
    // Any open transaction on the server, even autovacuum's, makes newer rows come again.
    const untilNothingIsNew = () =>
      eventually(async () => expect(await fetchNew()).toEqual({ uses: [], movements: [] }));

    await query(admit('first'));
    expect(await fetchNew()).toEqual({ uses: ['first'], movements: ['first'] });
    await untilNothingIsNew();

    await connection.transaction(async (slowly) => {
      await slowly(admit('slow'));
      await query(admit('quick'));
      expect(await fetchNew()).toEqual({ uses: ['quick'], movements: ['quick'] });
    });
    const slow = expect.arrayContaining(['slow']);
    expect(await fetchNew()).toEqual({ uses: slow, movements: slow });
    await untilNothingIsNew();

    await query("UPDATE lintel.movements SET undone = 1, received_at = clock_timestamp() WHERE id = 'first'");
    expect(await fetchNew()).toEqual({ uses: [], movements: ['first'] });
  });

  it('goes on from where it was after a lost connection, and starts over when the server has', async () => {
    const venue = await postgres().createVenue();
    const door = await testDoor('North', { hub: venue.url() });
    await door.until('connected');
    const known = () => door.station.db.prepare('SELECT pseudonym FROM hub_uses ORDER BY 1').pluck().all();
    await venue.sql(`${addOtherDoor}; ${admit('backdated', "now() - interval '1 hour'")}`);

    await venue.sql(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = '${venue.name}'`);
    await venue.sql(admit('meanwhile'));
    await eventually(() => expect(known()).toContain('meanwhile'));
    expect(known()).toEqual(['meanwhile']);

    await postgres().kill();
    await postgres().start();
    await eventually(() => expect(known()).toEqual(['backdated', 'meanwhile']));
  });

  it("starts over when the door takes a new venue key, and so forgets the other doors' uses", async () => {
    const venue = await postgres().createVenue();
    const door = await testDoor('North', { hub: venue.url() });
    await door.until('connected');
    const { db, secrets } = door.station;
    const known = () => db.prepare('SELECT pseudonym FROM hub_uses').pluck().all();
    await venue.sql(`${addOtherDoor}; ${admit('backdated', "now() - interval '1 hour'")};
      UPDATE lintel.venue SET pseudonym_key = sha256('another')`);
    await eventually(() => expect(known()).toContain('backdated'));
    // Seen in a later round, so the round that met the new key has ended.
    await venue.sql(admit('later'));
    await eventually(() => expect(known()).toContain('later'));

    await venue.sql(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = '${venue.name}'`);
    await eventually(() => expect(secrets.get(venueKeyName)).toEqual(sha256('another')));
    await eventually(() => expect(known()).toContain('backdated'));
  });

  it('brings what it passed over as too old, once the door keeps it for longer', async () => {
    const venue = await postgres().createVenue();
    await (await testDoor('South', { hub: venue.url() })).until('connected');
    await venue.sql(`${addOtherDoor}; ${admit('old', "now() - interval '1 hour'")}; ${admit('new')};
      UPDATE lintel.movements SET at = '2001-01-01' WHERE id = 'old'`);
    const door = await testDoor('North', { hub: venue.url() });
    await door.until('connected');
    const known = () => door.station.db.prepare('SELECT id FROM movements ORDER BY 1').pluck().all();
    expect(known()).toEqual(['new']);
    openRetention(door.station).set(null);
    await eventually(() => expect(known()).toEqual(['new', 'old']));
  });
});

it("allows for a hub's clock that is set back, and for a door's wrong date, but not for its clock's small steps", () => {
  const roundAt = (hub: string, since: string) => ({
    cursor: { hubRun: 'first', receivedAfter: new Date(hub), oldestTransaction: '7' },
    key: 'venue',
    since,
  });
  const last = roundAt('2026-06-02', '2026-03-02T12:00Z');
  expect(cursorFor(roundAt('2026-06-03', '2026-03-02T11:59Z'), last)).toBe(last.cursor);
  expect(cursorFor(roundAt('2026-06-03', '2026-03-01T12:00Z'), last)).toBeUndefined();
  expect(cursorFor(roundAt('2026-06-01', last.since), last)).toEqual({ ...last.cursor, receivedAfter: new Date(0) });
});
