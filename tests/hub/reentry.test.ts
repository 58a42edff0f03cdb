import { createHmac } from 'node:crypto';
import canonicalize from 'canonicalize';
import { expect, it, vi } from 'vitest';
import { anyIssuer, trustedIssuer } from '../../src/credentials/trust-material.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { apiDoor, asking } from '../channels/inji-verify-api/api-door.ts';
import { selectiveTicket, town } from '../channels/town.ts';
import { digest, newKey } from '../support/issuers/keys.ts';
import { ticket2 } from '../support/issuers/linked-data.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';
import { present, proofSetIssuer, underEachProof } from '../support/proof-sets.ts';
import { describeWithPostgres, eventually, expectCaughtUp, newCode, testDoor } from '../support/venue.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));
vi.mock('../../src/hub/postgres/time-limits.ts', () => ({ answerMs: 30_000, statementMs: 30_000 }));

describeWithPostgres('re-entry at connected doors', (postgres) => {
  const extraTrust = [proofSetIssuer()];

  async function join(venue, name, options) {
    const door = await testDoor(name, { hub: venue.url(), ...options });
    await door.until('connected');
    return door;
  }

  it.each([
    ['an override', 'reject', (door, id) => door.override(id, 'Went to the car')],
    ['an accepted Check', 'review', (door, id) => door.decide(id, 'accept')],
    ['a door that allows re-entry', 'accept', () => undefined],
  ])('counts the hours from a second admission by %s', async (_, reentry, admit) => {
    const [venue, code] = [await postgres().createVenue(), await newCode()];
    let minutes = 0;
    const clock = () => new Date(Date.now() + minutes * 60_000);
    const north = await join(venue, 'North', { clock, policy: parsePolicy({ reentry, reentryHours: 1 }) });
    const south = await join(venue, 'South', { clock, policy: parsePolicy({ reentry: 'reject', reentryHours: 1 }) });
    await south.scan(code);
    minutes = 50;
    await admit(north.station.door, (await north.scan(code)).id);
    minutes = 70;
    expect((await south.scan(code)).codes).toContain('already-used');
    expect(await venue.sql('SELECT double_of FROM lintel.uses')).toEqual([{ double_of: null }, { double_of: null }]);
  });

  it("takes one person's number on two credentials for one entry, and uses both up at every door", async () => {
    const venue = await postgres().createVenue();
    const key = newKey();
    const options = {
      extraTrust: [trustedIssuer({ id: anyIssuer, keys: [{ jwk: key.jwk }] })],
      policy: parsePolicy({ reentry: 'reject', reentryBy: 'member' }),
    };
    const [north, south] = [await join(venue, 'North', options), await join(venue, 'South', options)];
    const card = (member, jti) => signSdJwt(key, { payload: { member, jti } });
    const show = async ({ station }, ...tokens) =>
      (await station.door.checkIn({ channel: 'qr', presented: { kind: 'tokens', tokens } })).verdict.decision;
    expect(await show(north, card('A1', 'first'), card('A1', 'second'), card('B2', 'third'))).toBe('accept');
    expect(await show(south, card('B2', 'fourth'))).toBe('reject');
    expect(await show(south, card('C3', 'fifth'))).toBe('accept');
  });

  it('admits a ticket once when its proofs race at two doors, and remembers that beyond retention', async () => {
    const venue = await postgres().createVenue();
    const doors = [await join(venue, 'North', { extraTrust }), await join(venue, 'South', { extraTrust })];
    const tickets = await Promise.all(Array.from({ length: 6 }, () => underEachProof()));
    for (const forms of tickets) {
      const race = await Promise.all(forms.map((form, at) => present(doors[at % 2], form)));
      expect(race.toSorted()).toEqual(['accept', 'reject', 'reject', 'reject']);
    }
    const later = { extraTrust, clock: () => new Date(Date.now() + 91 * 86_400_000) };
    for (const door of doors) {
      await door.close();
      await (await join(venue, 'Later', { ...later, dataDir: door.station.dataDir })).close();
    }
    const west = await join(venue, 'West', later);
    expect(await venue.sql('SELECT FROM lintel.uses')).toHaveLength(6);
    expect(west.station.db.prepare('SELECT 1 FROM hub_uses').all()).toHaveLength(12);
    for (const forms of tickets) expect(await present(west, forms[1])).toBe('reject');
  });

  it('migrates a hub of the first release, whose uses still count under any proof', async () => {
    const venue = await postgres().createVenue();
    const north = await join(venue, 'North', { extraTrust });
    await expectCaughtUp(venue, [north]);
    await north.close();
    const [{ pseudonym_key: key }] = await venue.sql('SELECT pseudonym_key FROM lintel.venue');
    const identity = digest(canonicalize(ticket2()), 'sha384').toString('base64url');
    const pseudonym = createHmac('sha256', key).update(digest(identity)).digest().toString('base64url', 0, 16);
    await venue.sql(`
      DROP FUNCTION lintel.use_passes;
      ALTER TABLE lintel.uses DROP aliases, DROP valid_until, DROP counts_until;
      INSERT INTO lintel.uses (check_in_id, station_id, pseudonym, at, since)
      VALUES ('old', '${north.station.stationId}', '${pseudonym}', '2021-01-01', '-infinity')`);
    const south = await join(venue, 'South', { extraTrust });
    for (const form of await underEachProof(ticket2())) expect(await present(south, form)).toBe('reject');
    // A station of that release refuses any other version.
    expect(await venue.sql('SELECT version FROM lintel.migrations')).toEqual([{ version: 1 }]);
  });

  it('tells a station of the first release of a use that it knows only by an alias', async () => {
    const venue = await postgres().createVenue();
    const north = await join(venue, 'North', { extraTrust });
    await present(north, (await underEachProof())[1]);
    const [{ aliases }] = await venue.sql('SELECT aliases FROM lintel.uses');
    const claim = (id, pseudonym) =>
      venue.sql(
        `SELECT FROM lintel.use_pass('claim', '${id}', '${north.station.stationId}', '${pseudonym}', now(), '-infinity')`,
      );
    const earlier = [await claim('a', aliases[0]), await claim('b', 'fresh'), await claim('c', 'fresh')];
    expect(earlier.map(({ length }) => length)).toEqual([1, 0, 1]);
  });

  it('shares the uses of several credentials, of a turnstile and of a single check', async () => {
    const venue = await postgres().createVenue();
    const options = { own: true, hub: venue.url(), extraTrust: [town], policy: parsePolicy({ reentry: 'reject' }) };
    const [north, south] = [await apiDoor(options), await apiDoor(options)];
    for (const { station } of [north, south])
      await eventually(() => expect(station.hub.status().state).toBe('connected'));
    async function together(door, ...visitors) {
      const request = await door.open({ presentationDefinition: asking({ type: 'string' }) });
      await request.send(visitors.map(({ present }) => present(request)));
      return (await request.v2()).body.allChecksSuccessful;
    }
    const turnstile = async (door, { credential }) =>
      (await door.ask('/../door/scans', credential)).body.verdict.decision === 'accept';
    const single = async (door, { credential }) =>
      (await door.ask('/v2/vc-verification', { verifiableCredential: credential })).body.allChecksSuccessful;
    const [one, two, three, four] = Array.from({ length: 4 }, () => selectiveTicket());
    expect(await together(north, one, two)).toBe(true);
    expect([await turnstile(south, one), await single(south, two), await together(south, three, two)]).toEqual([
      false,
      false,
      false,
    ]);
    expect([await turnstile(north, three), await single(south, three)]).toEqual([true, false]);
    expect((await Promise.all([single(north, four), single(south, four)])).sort()).toEqual([false, true]);
  });

  it('flags a ticket that a door with no hub let in under another proof', async () => {
    const venue = await postgres().createVenue();
    const forms = await underEachProof();
    const north = await join(venue, 'North', { extraTrust });
    const away = await testDoor('South', { extraTrust, hub: venue.url(undefined, 'nobody') });
    expect([await present(north, forms[0]), await present(away, forms[3])]).toEqual(['accept', 'accept']);
    await away.close();
    const south = await join(venue, 'South', { extraTrust, dataDir: away.station.dataDir });
    await eventually(() => expect(south.entries().map(({ action }) => action)).toContain('double-entry'));
  });
});
