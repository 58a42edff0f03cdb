import { Worker } from 'node:worker_threads';
import { siblingModule } from '../base/module-path.ts';
import { codeOf } from '../base/problem.ts';
import { insist, type Check } from './check.ts';

/** The door counts on this against a credential that is made to exhaust it, and Electron does not test it. */
export const memoryCheck: Check = {
  id: 'memory-limit',
  title: 'Memory limit',
  async run() {
    const worker = new Worker(siblingModule(import.meta.url, 'greedy.entry'), {
      resourceLimits: { maxOldGenerationSizeMb: 64, maxYoungGenerationSizeMb: 6 },
    });
    const end = await new Promise<Error | number>((resolve) => worker.once('error', resolve).once('exit', resolve));
    insist(end instanceof Error, 'A thread took eight times its limit, and was not ended.');
    insist(codeOf(end) === 'ERR_WORKER_OUT_OF_MEMORY', end.message);
    return 'A thread that runs out of memory is ended, and the station goes on.';
  },
};
