import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { key } from '../credentials/support.ts';
import { newCode } from '../door/support.ts';
import { lintel, serve } from '../support/cli.ts';
import { scratchFolder } from '../support/station.ts';

/** `npm run faults` makes it 200. */
const kills = Number(process.env.KILLS ?? 4);

test(
  `killed at ${kills} random moments under load, it has logged all that it told`,
  { timeout: kills * 30_000 },
  async () => {
    const folder = scratchFolder();
    const [data, keyFile] = [['--data', join(folder, 'data')], join(folder, 'key.json')];
    writeFileSync(keyFile, JSON.stringify(key.jwk));
    const told = new Map();

    for (const delay of fc.sample(fc.noBias(fc.nat(300)), { seed: 10, numRuns: kills })) {
      const station = await serve([...data, '--key', keyFile]);
      async function visitors() {
        for (;;) await station.call('door.scan', { bytes: Buffer.from(newCode()).toString('base64') });
      }
      const load = Promise.allSettled([visitors(), visitors(), visitors(), visitors()]);
      let killed;
      for await (const line of station.lines) {
        const { event, id, verdict } = JSON.parse(line);
        if (event !== 'check-in') continue;
        told.set(id, verdict.decision);
        killed ??= sleep(delay).then(() => station.stop('SIGKILL'));
      }
      await Promise.all([killed, load]);
    }

    expect(await lintel(['audit', 'verify', ...data])).toMatchObject({ code: 0 });
    const { stdout } = await lintel(['audit', 'export', '--format', 'jsonl', ...data]);
    const logged = new Map(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
        .map((entry) => [entry.checkInId, entry.decision]),
    );
    expect(told.size).toBeGreaterThanOrEqual(kills);
    expect([...told].filter(([id, decision]) => logged.get(id) !== decision)).toEqual([]);
    if (process.env.KILLS) console.log(`${told.size} decisions told, all in the log`);
  },
);
