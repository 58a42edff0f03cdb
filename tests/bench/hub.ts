// Twenty stations and one PostgreSQL, all on this machine, with each pass allowed in once.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { startPostgres } from '../support/postgres.ts';
import { median, percentile, rounded, timed } from './figures.ts';
import { codeFor, inScratch, scan } from './running.ts';

const [perSecond, people] = [50, 100_000];

/** Dated an hour back, so that the doors take them for fetched already. Catching up is not what is measured. */
const admitEarlier = (venue) =>
  venue.sql(`
    INSERT INTO lintel.uses (check_in_id, station_id, pseudonym, at, since, received_at)
    SELECT gen_random_uuid(), (SELECT min(station_id) FROM lintel.doors), md5(n::text), hour_ago, '-infinity', hour_ago
    FROM generate_series(1, ${people}) AS n, (SELECT now() - interval '1 hour' AS hour_ago) AS t;
    ANALYZE lintel.uses`);

/** Everyone who was admitted earlier is inside. */
const enterEarlier = (venue) =>
  venue.sql(`
    INSERT INTO lintel.movements (id, station_id, person, credential, direction, at, by_name, undone, received_at)
    SELECT check_in_id, station_id, pseudonym, pseudonym, 'in', at, 0, 0, received_at FROM lintel.uses
    WHERE received_at < now() - interval '30 minutes';
    ANALYZE lintel.movements`);

/** Gives a running door what another has fetched. Twenty downloads on one machine would take minutes. */
function copyFetched(from: string, to: string): void {
  const db = new Sqlite(join(to, 'lintel.db'));
  db.prepare('ATTACH ? AS fetched').run(join(from, 'lintel.db'));
  db.exec(`
    PRAGMA cache_size = -200000;
    BEGIN IMMEDIATE;
    INSERT OR IGNORE INTO hub_uses SELECT * FROM fetched.hub_uses;
    INSERT OR IGNORE INTO movements SELECT * FROM fetched.movements;
    INSERT OR REPLACE INTO head_counts SELECT * FROM fetched.head_counts;
    COMMIT;
    PRAGMA main.wal_checkpoint(TRUNCATE)`);
  db.close();
}

/** Gives each door's decision on a code, and the time it took. A door has one visitor at a time. */
function queueAt(door) {
  let queue: Promise<unknown> = Promise.resolve();
  return async (code: string) => {
    const decided = (queue = queue.then(() => scan(door, code)).then(() => door.next('check-in')));
    const ms = await timed(() => decided);
    return { ms, isAdmitted: (await decided).verdict.decision === 'accept' };
  };
}

/** Visitors come by the clock, however slow the doors are. Every tenth pass is shown at two doors at once. */
async function crowd(doors, seconds: number) {
  const codes = Array.from({ length: seconds * perSecond }, () => codeFor());
  const passes = [];
  const start = performance.now();
  for (let shown = 0; shown < codes.length;) {
    await pause(Math.max(0, start + (shown * 1000) / perSecond - performance.now()));
    const code = codes[passes.length];
    const copies = passes.length % 10 === 0 ? 2 : 1;
    passes.push(Promise.all(Array.from({ length: copies }, () => doors[shown++ % doors.length](code))));
  }
  return Promise.all(passes);
}

/** With `isFull`, every door too holds the earlier people's uses and entries, as it would after a day's work. */
export async function measureHub({ isFull = false, doorCount = 20, seconds = 20 } = {}) {
  const postgres = await startPostgres({ durable: true });
  try {
    const venue = await postgres.createVenue();
    return await inScratch(async (folder, start) => {
      const policy = join(folder, 'policy.json');
      writeFileSync(policy, JSON.stringify({ reentry: 'reject' }));
      async function open(name: string) {
        const door = await start(name, ['--hub', venue.url(), '--policy', policy]);
        while ((await door.call('hub.status')).state === 'connecting') await pause(50);
        if ((await door.call('hub.status')).state !== 'connected') throw new Error('A door cannot reach the hub.');
        return door;
      }
      const names = Array.from({ length: doorCount }, (_, at) => `door-${at}`);

      /** Returns how long a door that joins now takes to start and fetch it all. */
      async function fillDoors() {
        await enterEarlier(venue);
        let latecomer;
        const ms = await timed(async () => (latecomer = await open('latecomer')));
        if ((await latecomer.call('people.list')).inside < people) throw new Error('A door has not caught up.');
        await latecomer.stop();
        for (const name of names) copyFetched(join(folder, 'latecomer'), join(folder, name));
        return { catchUpSeconds: rounded(ms / 1000) };
      }

      const doors = [];
      for (const name of names) doors.push(queueAt(await open(name)));
      await crowd(doors, 2);
      await admitEarlier(venue);
      const filled = isFull && (await fillDoors());
      const passes = await crowd(doors, seconds);
      const times = passes.flat().map(({ ms }) => ms);
      const admissions = passes.map((shows) => shows.filter(({ isAdmitted }) => isAdmitted).length);
      return {
        checkIns: times.length,
        admittedTwice: admissions.filter((count) => count > 1).length,
        neverAdmitted: admissions.filter((count) => count === 0).length,
        medianMs: rounded(median(times)),
        p95Ms: rounded(percentile(times, 0.95)),
        ...filled,
      };
    });
  } finally {
    await postgres.close();
  }
}
