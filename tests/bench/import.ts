import { setTimeout as pause } from 'node:timers/promises';
import { median, rounded, timed } from './figures.ts';
import { codeFor, inScratch, scan } from './running.ts';

const rows = Array.from({ length: 100_000 }, (_, at) => `Guest ${at},guest${at}@example.org,Day`);
const file = Buffer.from(['Name,Email,Ticket type', ...rows].join('\n')).toString('base64');

/** The longest that a check-in takes while the station reads 100,000 rows, as the median of three imports. */
export const measureImport = () =>
  inScratch(async (_, start) => {
    const station = await start('door');
    async function longestCheckIn(operation: string, input: object) {
      const longest = [];
      for (let round = 0; round < 3; round++) {
        const run = { done: false };
        const importing = station.call(operation, input).finally(() => (run.done = true));
        const times = [];
        while (!run.done) {
          times.push(await timed(() => scan(station, codeFor())));
          await pause(100);
        }
        await importing;
        longest.push(Math.max(...times));
      }
      return rounded(median(longest));
    }
    await scan(station, codeFor());
    return {
      guestListMs: await longestCheckIn('policy.importList', { list: 'guestList', claim: 'name', file }),
      passPreviewMs: await longestCheckIn('passes.previewMany', { bytes: file }),
    };
  });
