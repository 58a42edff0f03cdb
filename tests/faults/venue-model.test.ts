// Random histories of three stations, against a model of what each one has been told.
// `npm run faults` runs the long form. MODEL_SEED repeats one history.
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { parsePolicy } from '../../src/policy/schema.ts';
import { restorableStation } from '../support/restorable-station.ts';
import { describeWithPostgres, eventually } from '../support/venue.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));
vi.mock('../../src/hub/postgres/time-limits.ts', () => ({ answerMs: 30_000, statementMs: 30_000 }));

const histories = Number(process.env.MODEL_HISTORIES ?? 2);
const seeds = process.env.MODEL_SEED
  ? [Number(process.env.MODEL_SEED)]
  : Array.from({ length: histories }, (_, at) => at + 1);

const weights = {
  issue: 4,
  revoke: 4,
  checkIn: 6,
  override: 2,
  pack: 7,
  oldPack: 2,
  backUp: 1,
  restore: 1,
  newLaptop: 1,
};
const actions = Object.entries(weights).flatMap(([action, weight]) => Array<string>(weight).fill(action));
const stepsOf = (seed: number) =>
  fc.sample(fc.noBias(fc.tuple(fc.constantFrom(...actions), fc.nat(2), fc.nat(1000))), { seed, numRuns: 90 });

async function runHistory(seed: number, hub?: string) {
  const options = { policy: parsePolicy({ reentry: 'reject' }), hub };
  const connected = ({ station }) => hub && eventually(() => expect(station.hub.status().state).toBe('connected'));
  const [passes, packs, everRevoked, usedAnywhere] = [[], [], new Set(), new Set()];
  const doors = [];
  for (let count = 0; count < 3; count++) {
    const real = await restorableStation(options);
    await connected(real);
    const backups = [{ path: await real.backUp(), revoked: new Set(), used: new Set() }];
    doors.push({ real, backups, revoked: new Set(), used: new Set() });
  }
  const pick = (items, choice: number) => items[choice % items.length];
  const seen = { revoked: 0, admitted: 0, restored: 0 };

  function admit(door, pass): void {
    for (const used of [door.used, usedAnywhere]) used.add(pass);
    seen.admitted++;
  }

  async function present(door, pass) {
    const { id, verdict } = await door.real.checkIn(pass.codes[0].text);
    const refusedAsRevoked = verdict.reasons.some(({ code }) => code === 'revoked');
    if (door.revoked.has(pass)) expect(verdict.decision, 'a pass known to be revoked').toBe('reject');
    if ((hub ? usedAnywhere : door.used).has(pass)) expect(verdict.decision, 'a used pass').not.toBe('accept');
    if (refusedAsRevoked) expect(everRevoked.has(pass), "revoked by another's index").toBe(true);
    if (refusedAsRevoked) seen.revoked++;
    if (verdict.decision === 'accept') admit(door, pass);
    if (verdict.decision === 'review') await door.real.station.door.decide(id, 'reject');
    return { id, verdict };
  }

  function take(door, pack): void {
    try {
      door.real.take(pack);
      door.revoked = door.revoked.union(pack.revoked);
    } catch (error) {
      const isNewest = pack === packs.findLast(({ fingerprint }) => fingerprint === pack.fingerprint);
      if (error.code !== 'older-pack' || isNewest) throw error;
    }
  }

  async function restore(door, choice: number, newLaptop: boolean) {
    const backup = pick(door.backups, choice);
    await door.real.restore(backup.path, { newLaptop });
    await connected(door.real);
    // A new laptop has only the backup to go by.
    for (const facts of ['revoked', 'used']) door[facts] = backup[facts].union(newLaptop ? new Set() : door[facts]);
    seen.restored++;
  }

  const moves = {
    issue: async (door) => passes.push(await door.real.issue()),
    revoke(door, choice) {
      const pass = pick(
        passes.filter(({ id }) => door.real.station.passes.service.register.find(id)),
        choice,
      );
      if (!pass) return;
      door.real.revoke(pass);
      for (const revoked of [door.revoked, everRevoked]) revoked.add(pass);
    },
    checkIn: (door, choice) => present(door, pick(passes, choice)),
    async override(door, choice) {
      const pass = pick(passes, choice);
      const { id, verdict } = await present(door, pass);
      if (verdict.decision !== 'reject') return;
      await door.real.station.door.override(id, 'Known to the manager');
      // The door cannot tell which pass it was unless it trusts the issuer.
      if (verdict.reasons[0].code !== 'untrusted-issuer') admit(door, pass);
    },
    pack(door, choice) {
      packs.push({ ...door.real.pack(), revoked: new Set(door.revoked) });
      take(
        pick(
          doors.filter((other) => other !== door),
          choice,
        ),
        packs.at(-1),
      );
    },
    oldPack(door, choice) {
      const pack = pick(
        packs.filter(({ fingerprint }) => fingerprint !== door.real.station.stationKey().fingerprint),
        choice,
      );
      if (pack) take(door, pack);
    },
    backUp: async (door) =>
      door.backups.push({ path: await door.real.backUp(), revoked: new Set(door.revoked), used: new Set(door.used) }),
    restore: (door, choice) => restore(door, choice, false),
    newLaptop: (door, choice) => restore(door, choice, true),
  };

  for (const door of doors) await moves.issue(door);
  for (const [action, at, choice] of stepsOf(seed)) {
    await moves[action](doors[at], choice);
    // These are the steps that can make a door forget.
    if (!/pack|restore|newLaptop/i.test(action)) continue;
    for (const door of doors) for (const pass of door.revoked) await present(door, pass);
    for (const pass of doors[at].used) await present(doors[at], pass);
  }
  for (const door of doors) for (const pass of passes) await present(door, pass);
  expect(seen.revoked + seen.restored).toBeGreaterThan(0);
  expect(seen.admitted).toBeGreaterThan(0);
}

const claim = 'no door accepts a pass that it knew to be revoked, or used (seed %i)';

describe('three stations that exchange packs', () => test.each(seeds)(claim, (seed) => runHistory(seed), 180_000));

describeWithPostgres('three stations on a hub', (postgres) => {
  const withHub = process.env.MODEL_SEED ? seeds : seeds.slice(histories / 2);
  test.each(withHub)(claim, async (seed) => runHistory(seed, (await postgres().createVenue()).url()), 180_000);
});
