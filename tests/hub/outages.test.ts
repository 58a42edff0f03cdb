import { expect, it, onTestFinished, vi } from 'vitest';
import { openQuestions } from '../../src/hub/postgres/questions.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { serve } from '../support/cli.ts';
import { startFlakyLink } from '../support/postgres.ts';
import { scratchFolder } from '../support/station.ts';
import { describeWithPostgres, eventually, expectCaughtUp, newCode, testDoor } from '../support/venue.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

it('gives up on an answer within 300 ms, also for a visitor who is behind another', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const ask = openQuestions(
    () => new Promise(() => {}),
    'station',
    () => {},
  );
  const answered = vi.fn();
  for (const pseudonym of ['a', 'b'])
    void ask({ mode: 'claim', pseudonym, checkInId: pseudonym, at: '', since: null }).then(answered);
  await vi.advanceTimersByTimeAsync(299);
  expect(answered.mock.calls).toEqual([[undefined], [undefined]]);
});

describeWithPostgres('a door without its hub', (postgres) => {
  const doubleEntries = (...doors) =>
    doors.flatMap((door) => door.entries()).filter(({ action }) => action === 'double-entry');
  const untilUses = (venue, count: number) =>
    eventually(async () => expect(await venue.sql('SELECT FROM lintel.uses')).toHaveLength(count));

  async function flakyLink() {
    const link = await startFlakyLink(postgres().port);
    onTestFinished(link.close);
    return link;
  }

  it('goes on while the database is killed, says so, catches up and flags a double entry', async () => {
    const venue = await postgres().createVenue();
    const [north, south] = await Promise.all(['North', 'South'].map((name) => testDoor(name, { hub: venue.url() })));
    const printing = await serve(['--data', scratchFolder(), '--hub', venue.url()]);
    onTestFinished(() => printing.stop());
    const printed = async (state: string) => {
      while ((await printing.next('hub')).state !== state);
    };
    await Promise.all([north.until('connected'), south.until('connected'), printed('connected')]);
    const [before, twice] = [await newCode(), await newCode()];
    await north.scan(before);
    await eventually(() => expect(south.station.db.prepare('SELECT * FROM hub_uses').all()).toHaveLength(1));

    const busy = (async () => {
      for (let visitor = 0; visitor < 30; visitor++)
        expect(await north.scan(await newCode())).toMatchObject({ decision: 'accept' });
    })();
    await postgres().kill();
    await Promise.all([busy, north.until('offline'), south.until('offline'), printed('offline')]);
    expect(await south.scan(before)).toMatchObject({
      decision: 'reject',
      codes: expect.arrayContaining(['already-used']),
    });
    for (const door of [north, south]) expect(await door.scan(twice)).toMatchObject({ decision: 'accept' });
    expect(south.station.topics.latest).toMatchObject({
      hub: { state: 'offline' },
      door: { result: { hubOffline: true } },
    });
    expect(south.entries().at(-1)).toMatchObject({ details: { hub: 'offline' } });

    await postgres().start();
    await Promise.all([north.until('connected'), south.until('connected'), printed('connected')]);
    await untilUses(venue, 33);
    await eventually(() => expect(doubleEntries(north, south)).toHaveLength(1));
    await venue.sql(`DELETE FROM lintel.entries WHERE body LIKE '%${(await printing.call('station.about')).id}%'`);
    await expectCaughtUp(venue, [north, south]);
    expect((await north.call('hub.overview')).doubleEntries.total).toBe(1);
  });

  it('goes on while its connection hangs, and what the hub heard but could not answer counts once', async () => {
    const venue = await postgres().createVenue();
    const link = await flakyLink();
    const door = await testDoor('North', { hub: venue.url(link.port) });
    await door.until('connected');
    for (const silent of ['answers', 'both'] as const) {
      link.silent = silent;
      for (let visitor = 0; visitor < 3; visitor++) {
        expect(await door.scan(await newCode())).toMatchObject({ decision: 'accept' });
        expect(door.entries().at(-1)).toMatchObject({ details: { hub: 'offline' } });
      }
    }
    await door.until('offline');
    link.silent = 'no';
    await door.until('connected');
    await untilUses(venue, 6);
    await expectCaughtUp(venue, [door]);
    expect(doubleEntries(door)).toEqual([]);
  });

  it('that has never reached it loses nothing, over a restart too, and flags no entry that was allowed', async () => {
    const venue = await postgres().createVenue();
    const link = await flakyLink();
    link.silent = 'both';
    const [limited, unlimited, fresh] = [await newCode(), await newCode(), await newCode()];
    const north = await testDoor('North', { hub: venue.url() });
    for (const code of [limited, unlimited]) await north.scan(code);
    await untilUses(venue, 2);

    const dataDir = scratchFolder();
    for (const [reentry, codes] of [
      ['reject', [limited, fresh]],
      ['accept', [unlimited]],
    ] as const) {
      const door = await testDoor('South', { dataDir, hub: venue.url(link.port), policy: parsePolicy({ reentry }) });
      for (const code of codes) expect(await door.scan(code)).toMatchObject({ decision: 'accept' });
      await door.close();
    }
    link.silent = 'no';
    const south = await testDoor('South', { dataDir });
    await south.until('connected');
    expect(doubleEntries(south)).toMatchObject([{ details: { otherDoor: 'North' } }]);
    await eventually(() => expect(north.station.db.prepare('SELECT * FROM hub_uses').all()).toHaveLength(3));
    expect(await north.scan(fresh)).toMatchObject({ decision: 'reject' });
  });

  it('fills a hub that was emptied', async () => {
    const venue = await postgres().createVenue();
    const door = await testDoor('North', { hub: venue.url() });
    await door.scan(await newCode());
    await expectCaughtUp(venue, [door]);
    const key = await venue.sql('SELECT * FROM lintel.venue');
    await eventually(() => venue.sql('DROP SCHEMA lintel CASCADE'));
    await expectCaughtUp(venue, [door]);
    expect(await venue.sql('SELECT * FROM lintel.venue')).toEqual(key);
  });
});
