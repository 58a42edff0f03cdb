import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { parsePolicy } from '../../src/policy/schema.ts';
import { backUp, restoreBackup } from '../../src/backup/backup.ts';
import { openDataFolder } from '../../src/runtime/data-folder.ts';
import { lintel } from '../support/cli.ts';
import { hoursAgo, state, vical, vicalSigner } from '../support/issuers/trust-lists.ts';
import { collect } from '../support/log.ts';
import { scratchFolder } from '../support/station.ts';
import { describeWithPostgres, eventually, expectCaughtUp, newCode, testDoor } from '../support/venue.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

// These tests are about doors that are connected, however busy the machine. outages.test.ts has the real limit.
vi.mock('../../src/hub/postgres/time-limits.ts', () => ({ answerMs: 30_000, statementMs: 30_000 }));

describeWithPostgres('a venue', (postgres) => {
  async function openVenue(names: string[], options = {}) {
    const venue = await postgres().createVenue();
    const doors = await Promise.all(names.map((name) => testDoor(name, { hub: venue.url(), ...options })));
    for (const door of doors) await door.until('connected');
    return { venue, doors };
  }

  it('of 4 stations that start at once and race on 200 passes admits each exactly once', async () => {
    const { venue, doors } = await openVenue(['North', 'East', 'South', 'West']);
    const codes = await Promise.all(Array.from({ length: 200 }, newCode));
    for (let first = 0; first < codes.length; first += 20) {
      const races = await Promise.all(
        codes.slice(first, first + 20).map((code) => Promise.all(doors.map((door) => door.scan(code)))),
      );
      for (const race of races) {
        expect(race.filter(({ decision }) => decision === 'accept')).toHaveLength(1);
        expect(race.filter(({ codes }) => codes.includes('already-used'))).toHaveLength(3);
      }
    }
    for (const door of doors)
      expect(door.events.filter(({ event }) => event === 'hub')).toEqual([{ event: 'hub', state: 'connected' }]);
    await expectCaughtUp(venue, doors);
    await eventually(async () =>
      expect(await doors[0].call('hub.overview')).toMatchObject({
        doors: [{ name: 'East' }, { name: 'North', thisDoor: true }, { name: 'South' }, { name: 'West' }],
        totals: { accept: 200, reject: 600 },
        doubleEntries: { total: 0 },
      }),
    );
  });

  it('agrees on pseudonyms, and keeps claims out of the hub and the password out of the folder', async () => {
    const { venue, doors } = await openVenue(['North', 'South'], {
      policy: parsePolicy({ reentry: 'review', log: ['name'] }),
    });
    const code = await newCode();
    await doors[0].scan(code);
    const second = await doors[1].scan(code);
    expect(doors[1].station.topics.latest.door.result).toMatchObject({
      decision: 'review',
      earlierUse: { door: 'North' },
    });
    await doors[1].station.door.decide(second.id, 'accept');

    const logged = await Promise.all(
      doors.map(async ({ call }) => (await call('audit.page', { filter: { kind: 'check-in' } })).entries[0]),
    );
    expect(JSON.stringify(logged[0].personal.claims)).toContain('Amara');
    expect(logged[0].personal.pseudonym).toBe(logged[1].personal.pseudonym);
    await expectCaughtUp(venue, doors);
    const tables = await venue.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'lintel'");
    const everything = JSON.stringify(
      await Promise.all(tables.map(({ tablename }) => venue.sql(`SELECT * FROM lintel.${tablename}`))),
    );
    expect(everything).toContain(logged[0].personal.pseudonym);
    expect(everything).not.toContain('Amara');
    const { dataDir } = doors[0].station;
    await doors[0].close();
    for (const name of readdirSync(dataDir))
      expect(readFileSync(join(dataDir, name), 'latin1')).not.toMatch(/pass(\/|%2F)word/);
  });

  it('lets a pass in again after the hours that the policy gives, and forgets it after retention', async () => {
    const code = await newCode();
    const time = { now: new Date() };
    const policy = parsePolicy({ reentry: 'reject', reentryHours: 1 });
    const { venue, doors } = await openVenue(['North', 'South'], { policy, clock: () => time.now });
    const decisions = [];
    for (const [minutes, door] of [
      [0, 0],
      [30, 1],
      [31, 1],
      [1, 0],
    ]) {
      time.now = new Date(time.now.getTime() + minutes * 60_000);
      decisions.push((await doors[door].scan(code)).decision);
    }
    expect(decisions).toEqual(['accept', 'reject', 'accept', 'reject']);
    await doors[0].close();
    await testDoor('North', {
      policy,
      dataDir: doors[0].station.dataDir,
      clock: () => new Date(Date.now() + 91 * 86_400_000),
    });
    await eventually(async () =>
      expect(await venue.sql('SELECT station_id FROM lintel.uses')).toEqual([
        { station_id: doors[1].station.stationId },
      ]),
    );
  });

  it("exports every door's log, and names the door whose chain was changed at the hub", async () => {
    const { venue, doors } = await openVenue(['North', 'South']);
    for (const door of doors) await door.scan(await newCode());
    await expectCaughtUp(venue, doors);
    const { dataDir, stationKey } = doors[0].station;
    const out = join(scratchFolder(), 'venue.signed.jsonl');
    expect(await lintel(['audit', 'export', '--venue', '--out', out, '--data', dataDir])).toMatchObject({
      code: 0,
      stderr: '',
    });
    const checked = await lintel(['audit', 'verify', out, '--fingerprint', stationKey().fingerprint, '--json']);
    expect(checked.json()).toMatchObject({
      intact: true,
      logs: [{ door: 'North' }, { door: 'South', fingerprint: doors[1].station.stationKey().fingerprint }],
    });

    const atSouth = `body LIKE '%${doors[1].station.stationId}%"accept"%'`;
    await venue.sql(`UPDATE lintel.entries SET body = replace(body, 'accept', 'reject') WHERE ${atSouth}`);
    const broken = await lintel(['audit', 'export', '--venue', '--data', dataDir]);
    expect(broken).toMatchObject({ code: 1, stderr: expect.stringMatching(/^South: THE CHAIN IS BROKEN/) });
    expect(broken.stdout).toMatch(/North,check-in[^]*South,check-in/);

    // With its hash made anew, only the station's signature gives it away.
    await venue.sql(`UPDATE lintel.entries SET hash = encode(sha256(body::bytea), 'hex')`);
    expect(await doors[0].call('hub.verify', {})).toMatchObject({
      intact: false,
      logs: [{ door: 'North' }, { fault: { code: 'altered' } }],
    });
  });

  it('keeps both histories of a station that was restored from a backup', async () => {
    const {
      venue,
      doors: [door],
    } = await openVenue(['North']);
    const [backup, dataDir, code] = [join(scratchFolder(), 'backup'), scratchFolder(), await newCode()];
    writeFileSync(backup, await collect(backUp(door.station, 'a long passphrase')));
    await door.scan(code);
    await expectCaughtUp(venue, [door]);
    await door.close();
    await restoreBackup(backup, 'a long passphrase', dataDir);
    const restored = await testDoor('North', { dataDir });
    await restored.until('connected');
    expect(await restored.scan(code)).toMatchObject({ decision: 'reject' });
    await eventually(async () =>
      expect(await venue.sql(`SELECT FROM lintel.entries WHERE body LIKE '%"check-in"%'`)).toHaveLength(2),
    );
    expect(await restored.call('hub.verify', {})).toMatchObject({ intact: true, logs: [{}, {}] });
  });

  it('hands a published list, and each new edition, to the doors that follow', async () => {
    const { doors } = await openVenue(['Office', 'Follower'], { policy: undefined });
    const [[office, follower], signer] = [doors, vicalSigner()];
    await follower.call('hub.follow', { fingerprint: office.station.stationKey().fingerprint });
    await office.call('hub.publish');
    for (const [age, code] of [
      [2, 'UT'],
      [1, 'OH'],
    ]) {
      const file = vical(signer, [state(code)], { date: hoursAgo(age) }).toString('base64');
      const { draft } = await office.call('trustSources.gather', { file });
      await office.call('trustSources.add', { draft, signerConfirmed: true });
      const listed = () => follower.station.trust.issuers().filter((issuer) => issuer.listed);
      await eventually(() => expect(listed()).toMatchObject([{ name: expect.stringContaining(code) }]));
    }
  });

  it('hands a trust pack to the doors that follow its signer, and neither a forged nor an old one', async () => {
    const { venue, doors } = await openVenue(['Office', 'Follower', 'Other'], { policy: undefined });
    const [office, follower, other] = doors;
    const minimumAge = ({ station }) => station.policy.stored().policy.minimumAge;
    const setAge = ({ station }, age: number) => station.policy.set(parsePolicy({ minimumAge: age }));
    async function publish(door, age: number) {
      setAge(door, age);
      await door.call('hub.publish');
      return (await venue.sql(`SELECT pack FROM lintel.packs WHERE station_id = '${door.station.stationId}'`))[0].pack;
    }
    await follower.call('hub.follow', { fingerprint: office.station.stationKey().fingerprint.toLowerCase() });
    const old = await publish(office, 16);
    setAge(office, 18);
    await eventually(() => expect(minimumAge(follower)).toBe(18));
    await expect(follower.call('hub.publish')).rejects.toThrow('follows another');
    expect(minimumAge(other)).toBeUndefined();

    for (const [pack, cause] of [
      [old, 'newer trust pack'],
      [await publish(other, 1), 'not signed with that fingerprint'],
    ]) {
      await venue.sql(`UPDATE lintel.packs SET pack = '${pack}', digest = md5('${pack}')`);
      await eventually(async () => expect((await follower.call('hub.status')).packProblem).toContain(cause));
      expect(minimumAge(follower)).toBe(18);
    }
  });

  it('is joined only when it answers, over TLS only with a certificate that checks, and left by a command', async () => {
    const venue = await postgres().createVenue();
    const door = await testDoor('North');
    const join = (address: string, more = {}) => door.call('hub.join', { address, ...more });
    await expect(join(venue.url().replace('word', 'port'))).rejects.toThrow('refused the user name or password');
    await expect(join(`${venue.url()}?sslmode=verify-full`)).rejects.toThrow('certificate is not trusted');
    const certificate = Buffer.from(postgres().certificate).toString('base64');
    await expect(join(venue.url().replace('127.0.0.1', 'localhost'), { certificate })).rejects.toThrow(
      'for another name',
    );
    expect(await door.call('hub.status')).toMatchObject({ state: 'none', joined: null });

    await join(venue.url().replace(':pass%2Fword', ''), { password: 'pass/word', certificate });
    await door.until('connected');
    const sessions = await venue.sql(
      `SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE usename = '${venue.name}'`,
    );
    expect(sessions).toEqual([{ ssl: true }]);

    expect(await lintel(['hub', 'leave', '--data', door.station.dataDir])).toMatchObject({ code: 0 });
    await door.until('none');
    await door.scan(await newCode());
    expect(door.entries().at(-1)).toMatchObject({ decision: 'accept' });
    expect(door.entries().at(-1).details?.hub).toBeUndefined();
  });

  it('works with the least privileges that the manual gives, and refuses a newer schema', async () => {
    const {
      venue,
      doors: [first],
    } = await openVenue(['Office']);
    const role = `${venue.name}_door`;
    const manual = readFileSync(join(import.meta.dirname, '../../docs/several-doors.md'), 'utf8');
    const [grants] = /^GRANT USAGE[^`]+/m.exec(manual);
    await venue.sql(`CREATE ROLE ${role} LOGIN PASSWORD 'pass/word'; ${grants.replaceAll('lintel_door', role)}`);
    const door = await testDoor('North', { hub: venue.url(undefined, role) });
    await door.until('connected');
    const code = await newCode();
    expect([(await door.scan(code)).decision, (await first.scan(code)).decision]).toEqual(['accept', 'reject']);
    for (let times = 0; times < 2; times++) await door.call('hub.publish');
    await expectCaughtUp(venue, [first, door]);
    expect(await door.call('hub.verify', {})).toMatchObject({ intact: true });
    expect(door.events).not.toContainEqual({ event: 'hub', state: 'offline' });

    await venue.sql('INSERT INTO lintel.migrations VALUES (99)');
    const dataDir = scratchFolder();
    const refused = await lintel(['hub', 'join', venue.url(), '--data', dataDir]);
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('newer Lintel') });
    const folder = openDataFolder({ dataDir });
    expect(folder.log.lastSeq()).toBe(0);
    folder.close();
  });
});
