import { parentPort, workerData } from 'node:worker_threads';
import { threadCpuMs } from './figures.ts';

/** In a contestant's thread: answers each round with the mean time of a step in each list that `prepare` makes of it. */
export function takeTurns(prepare: (round) => Record<string, (() => unknown)[]>) {
  const clock = workerData.byCpuTime ? threadCpuMs : () => performance.now();
  parentPort.on('message', async (round) => {
    const times = {};
    for (const [name, steps] of Object.entries(prepare(round))) {
      const start = clock();
      for (const step of steps) await step();
      times[name] = (clock() - start) / steps.length;
    }
    parentPort.postMessage(times);
  });
}
