import { median, rounded, timed } from './figures.ts';
import { inScratch } from './running.ts';

/** From the command's launch to its first invitation. The first start also creates the data folder. */
export const measureStart = () =>
  inScratch(async (_, start) => {
    const times = [];
    for (let run = 0; run < 10; run++) {
      let station;
      times.push(await timed(async () => (station = await start('data')).next('invitation')));
      await station.stop();
    }
    return { firstStartMs: rounded(times[0]), medianMs: rounded(median(times)), worstMs: rounded(Math.max(...times)) };
  });
