import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lintel } from '../support/cli.ts';
import { median, rounded, timed } from './figures.ts';
import { codeFor, inScratch, requireAccepted, scan } from './running.ts';

const guests = 100_000;

/** Two stations asked in turn, with guests from all over the list. */
export const measureGuestList = () =>
  inScratch(async (folder, start) => {
    const file = join(folder, 'guests.csv');
    writeFileSync(file, ['id', ...Array.from({ length: guests }, (_, index) => `G-${index}`)].join('\n'));
    const importMs = await timed(async () => {
      const { code, stderr } = await lintel([
        'policy',
        'list',
        'import',
        'guest',
        file,
        '--claim',
        'id',
        '--yes',
        '--data',
        join(folder, 'listed'),
      ]);
      if (code !== 0) throw new Error(stderr);
    });
    const runs = [
      { station: await start('open'), times: [] },
      { station: await start('listed'), times: [] },
    ];
    await scan(runs[1].station, codeFor('a stranger'));
    if ((await runs[1].station.next('check-in')).verdict.decision !== 'reject')
      throw new Error('The list is not in force.');
    for (let round = 0; round < 1000; round++) {
      const code = codeFor(`G-${(round * 7919) % guests}`);
      for (const { station, times } of round % 2 ? runs : runs.toReversed()) {
        times.push(await timed(() => scan(station, code)));
        requireAccepted(await station.next('check-in'));
      }
    }
    const [withoutMs, withMs] = runs.map(({ times }) => median(times));
    return {
      withoutMs: rounded(withoutMs),
      withMs: rounded(withMs),
      ratio: rounded(withMs / withoutMs),
      importMs: rounded(importMs),
    };
  });
