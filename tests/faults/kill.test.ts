import { expect, test } from 'vitest';
import { newCode } from '../door/support.ts';
import { killableStation, killCount, seededDelays } from './killing.ts';

const kills = killCount(2);

test(
  `killed at ${kills} random moments under load, it has logged all that it told`,
  { timeout: kills * 30_000 },
  async () => {
    const door = killableStation();
    const visitor = (station) => station.call('door.scan', { bytes: Buffer.from(newCode()).toString('base64') });
    const told = [];
    for (const delay of seededDelays(kills, 300)) {
      const events = await door.killDuring([visitor, visitor, visitor, visitor], delay);
      told.push(...events.filter(({ event }) => event === 'check-in'));
    }

    await door.expectWholeChain();
    const logged = new Map(door.entries().map((entry) => [entry.checkInId, entry.decision]));
    expect(told.length).toBeGreaterThanOrEqual(kills);
    expect(told.filter(({ id, verdict }) => logged.get(id) !== verdict.decision)).toEqual([]);
    if (process.env.KILLS) console.log(`${told.length} decisions told, all in the log`);
  },
);
