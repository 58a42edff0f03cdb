import { afterAll, beforeAll, describe, expect, vi } from 'vitest';
import { parsePolicy } from '../../src/policy/schema.ts';
import { samplePerson, testIssuer } from './passes.ts';
import { postgresBin, startPostgres } from './postgres.ts';
import { testStation } from './station.ts';

export const issuer = testIssuer();
export const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 45_000, interval: 40 });

let passes = 0;
export const newCode = async () =>
  (await issuer.pass({ person: { ...samplePerson, id: `P-${++passes}` } })).codes[0].text;

/** Tests with a PostgreSQL of their own. They are skipped where none is installed, but never in CI. */
export function describeWithPostgres(
  name: string,
  define: (postgres: () => Awaited<ReturnType<typeof startPostgres>>) => void,
) {
  describe.skipIf(!postgresBin && !process.env.CI)(name, () => {
    let postgres;
    beforeAll(async () => void (postgres = await startPostgres()));
    afterAll(() => postgres?.close());
    define(() => postgres);
  });
}

/** A station that lets each pass in once. */
export async function testDoor(doorName: string, options = {}) {
  const policy = parsePolicy({ reentry: 'reject' });
  const host = await testStation({ policy, extraTrust: [issuer.trusted()], ...options });
  const { station } = host;
  station.preferences.change({ doorName });
  return {
    ...host,
    until: (state: string) => eventually(() => expect(station.hub.status().state).toBe(state)),
    async scan(code: string) {
      const { id, verdict } = await station.door.checkIn({
        channel: 'qr',
        presented: { kind: 'code', bytes: Buffer.from(code) },
      });
      return { id, decision: verdict.decision, codes: verdict.reasons.map(({ code }) => code) };
    },
  };
}

/** Waits until the hub holds every entry of these doors, once each, and nothing else. */
export const expectCaughtUp = (venue, doors) =>
  eventually(async () => {
    const held = await venue.sql('SELECT hash FROM lintel.entries');
    const written = doors.flatMap(({ station }) => station.db.prepare('SELECT hash FROM audit').pluck().all());
    expect(held.map(({ hash }) => hash).sort()).toEqual(written.sort());
  });
