import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lintel } from '../support/cli.ts';
import { median, percentile, rounded, timed } from './figures.ts';
import { codeFor, inScratch, requireAccepted, scan } from './running.ts';

const given = ['Sam', 'Ana', 'José', 'Siobhán', 'Wei', 'Amara', 'Anne-Marie', 'Omar', 'Priya', 'Jonas', 'Zoë'];
const family = ['Smith', "O'Brien", 'Müller', 'García', 'Okafor', 'Chen', 'Rao', 'Haddad', 'Novak'];
const rowOf = (index: number) =>
  `G-${index},${given[index % given.length]} ${family[index % family.length]},guest${index}@example.org`;

const policy = { reentry: 'reject', reentryPer: 'month', reentryByGuest: true, capacity: 200_000 };
const typed = ['s', 'sm', 'Smith, Sam', 'o’brien', 'mueller anne', 'G-73121', 'guest99999@', 'example', 'nobody'];
const rounds = 1000;

async function run(...words: string[]) {
  const { code, stderr } = await lintel(words);
  if (code !== 0) throw new Error(stderr);
}

/** Two stations with the same rules, asked in turn: one knows as many people as come, and one 100,000. */
export const measurePeople = () =>
  inScratch(async (folder, start) => {
    const runs = [];
    writeFileSync(join(folder, 'policy.json'), JSON.stringify(policy));
    for (const size of [rounds, 100_000]) {
      const [file, data] = [join(folder, `${size}.csv`), ['--data', join(folder, `${size}`)]];
      writeFileSync(file, ['id,name,email', ...Array.from({ length: size }, (_, index) => rowOf(index))].join('\n'));
      await run('policy', 'set', join(folder, 'policy.json'), ...data);
      await run('policy', 'list', 'import', 'guest', file, '--claim', 'id', '--yes', ...data);
      runs.push({ size, station: await start(`${size}`), times: [] });
    }
    const find = (search: string) => runs[1].station.call('door.findPeople', { search });
    const firstSearchMs = await timed(() => find('sam'));
    if ((await find('example')).total !== runs[1].size) throw new Error('Not everybody is listed.');

    for (let round = 0; round < rounds; round++) {
      for (const { size, station, times } of round % 2 ? runs : runs.toReversed()) {
        const code = codeFor(`G-${(round * 7919) % size}`);
        times.push(await timed(() => scan(station, code)));
        requireAccepted(await station.next('check-in'));
      }
    }
    const searches = typed.map(() => []);
    for (let round = 0; round < 30; round++) {
      for (const [at, text] of typed.entries()) searches[at].push(await timed(() => find(text)));
    }
    const [fewMs, manyMs] = runs.map(({ times }) => median(times));
    return {
      checkIn: { fewMs: rounded(fewMs), manyMs: rounded(manyMs), ratio: rounded(manyMs / fewMs) },
      searchMs: Object.fromEntries(typed.map((text, at) => [text, rounded(median(searches[at]))])),
      searchP95Ms: rounded(percentile(searches.flat(), 0.95)),
      firstSearchMs: rounded(firstSearchMs),
      listMs: rounded(await timed(() => runs[1].station.call('people.list'))),
    };
  });
