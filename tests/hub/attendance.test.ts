import { expect, it, vi } from 'vitest';
import { guest, idCard, testVenue } from '../people/support.ts';
import { describeWithPostgres, eventually } from '../support/venue.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

const used = 'reject: already-used';
const once = { reentry: 'reject', reentryByGuest: true, reentryAfterExit: true };

const until = (state: string, ...doors) =>
  eventually(() => expect(doors.map(({ station }) => station.hub.status().state)).toEqual(doors.map(() => state)));
const untilInside = (count: number, ...doors) =>
  eventually(() => expect(doors.map((door) => door.inside())).toEqual(doors.map(() => count)));

describeWithPostgres('the head count at several doors', (postgres) => {
  it('is the same at both after an outage, and the hub holds no name', async () => {
    const venue = await postgres().createVenue();
    const [north, south] = [await testVenue(once), await testVenue(once)];
    const names = ['Ada Byron', 'Bo Chen', 'Cy Diaz', 'Di Evans', 'Ed Fox'];
    await north.invite(...names.map((name, at) => guest(name, `guest${at}@example.org`)));
    // As from a trust pack: keys, and no names.
    south.station.policy.setList('guestList', 'name', north.station.policy.listKeys('guestList'));
    const [ada, bo, cy, di] = names.map((name) => idCard(name));
    await north.scan(ada);
    for (const { station } of [north, south]) await station.hub.join(venue.url());
    await until('connected', north, south);
    await north.scan(bo);
    await untilInside(2, north, south);

    await postgres().kill();
    await until('offline', north, south);
    await south.scanOut(ada);
    await south.people.undo('Bo Chen');
    for (const door of [north, south]) expect(await door.scan(cy)).toBe('accept');
    await north.scan(di);
    await south.scanOut(di);
    expect(await north.byName('Ed Fox')).toBe('accept');
    expect([north.inside(), south.inside()]).toEqual([5, 1]);

    await postgres().start();
    await untilInside(2, north, south);
    const states = ['left', 'expected', 'inside', 'left', 'inside'];
    for (const door of [north, south]) {
      await eventually(async () => expect((await door.people.roll()).map(({ state }) => state)).toEqual(states));
    }
    await until('connected', north, south);
    expect(await south.scan(idCard('Ed Fox'))).toBe(used);
    for (const card of [ada, bo]) expect([await north.scan(card), await south.scan(card)]).toEqual(['accept', used]);
    await untilInside(4, north, south);

    const held = await Promise.all(
      ['movements', 'uses', 'entries'].map((it) => venue.sql(`SELECT * FROM lintel.${it}`)),
    );
    expect(JSON.stringify(held)).not.toMatch(/byron|evans|guest\d@/i);
  });

  it('works for a role that got its rights before the hub had movements, and takes none from a reader', async () => {
    const venue = await postgres().createVenue();
    const first = await testVenue(once, { hub: venue.url() });
    await until('connected', first);
    await first.close();
    await venue.sql(`DROP TABLE lintel.movements;
      DROP FUNCTION lintel.record_movements, lintel.forget_movements, lintel.require_door;
      CREATE ROLE old_door LOGIN PASSWORD 'pass/word'; CREATE ROLE reader;
      GRANT USAGE ON SCHEMA lintel TO old_door, reader; GRANT SELECT ON ALL TABLES IN SCHEMA lintel TO old_door, reader;
      GRANT INSERT ON lintel.venue, lintel.entries TO old_door; GRANT INSERT, DELETE ON lintel.uses TO old_door;
      GRANT INSERT, UPDATE ON lintel.doors, lintel.logs, lintel.packs TO old_door`);
    const owner = await testVenue(once, { hub: venue.url() });
    await until('connected', owner);
    const door = await testVenue(once, { hub: venue.url(undefined, 'old_door') });
    for (const each of [owner, door]) await each.scan(idCard('A Stranger'));
    await untilInside(2, owner, door);
    for (const call of ["record_movements('', '[]')", "forget_movements('', now())"]) {
      await expect(venue.sql(`SET SESSION AUTHORIZATION reader; SELECT lintel.${call}`)).rejects.toThrow('denied');
    }
  });

  it('lets a ticket in again straight after an undo, and erases at every door', async () => {
    const venue = await postgres().createVenue();
    const [north, south] = [await testVenue(once, { hub: venue.url() }), await testVenue(once, { hub: venue.url() })];
    await until('connected', north, south);
    const pass = await north.issue({ fullName: 'Ada Byron' });
    await north.scan(pass.code);
    await north.people.undo(pass.id);
    expect([await north.scan(pass.code), await north.scan(pass.code)]).toEqual(['accept', used]);
    await eventually(async () =>
      expect(await venue.sql('SELECT double_of FROM lintel.uses')).toEqual([{ double_of: null }]),
    );
    await untilInside(1, north, south);

    north.station.passes.service.erase([pass.id]);
    await untilInside(0, north, south);
    await eventually(async () =>
      expect(await venue.sql("SELECT FROM lintel.movements WHERE person <> ''")).toEqual([]),
    );
  });
});
