import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { overLimit } from '../../base/limits.ts';
import { siblingModule } from '../../base/module-path.ts';
import { codeOf, Problem } from '../../base/problem.ts';
import type { JobReply, Jobs } from './jobs.ts';
import { putBackLongTexts } from './long-texts.ts';

const heapMiB = 256;
export const resourceLimits = { maxOldGenerationSizeMb: heapMiB, maxYoungGenerationSizeMb: 6 };

export interface Thread {
  isAlive: () => boolean;
  stop: () => Promise<void>;
  /** The time counts from when the thread has loaded. */
  run<Name extends keyof Jobs>(name: Name, input: Jobs[Name]['input'], budgetMs: number): Promise<Jobs[Name]['output']>;
}

/** A worker that does one job at a time, and is ended when a job outruns its time or memory. */
export function startThread(): Thread {
  const worker = new Worker(siblingModule(import.meta.url, 'verifier.entry'), { resourceLimits });
  let alive = true;
  let current: PromiseWithResolvers<JobReply> | undefined;
  const ready = once(worker, 'message').then(() => worker.on('message', (reply: JobReply) => current?.resolve(reply)));
  ready.catch(() => undefined);

  function fail(error: unknown): void {
    alive = false;
    current?.reject(error);
  }
  worker.on('error', (error) => {
    fail(
      codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? overLimit('The memory for this check', `${heapMiB} MiB`) : error,
    );
  });
  worker.on('exit', () => fail(new Error('The verification thread has ended.')));

  async function stop(): Promise<void> {
    alive = false;
    await worker.terminate();
  }

  return {
    isAlive: () => alive,
    stop,
    async run<Name extends keyof Jobs>(name: Name, input: Jobs[Name]['input'], budgetMs: number) {
      const job = (current = Promise.withResolvers<JobReply>());
      let timer: NodeJS.Timeout | undefined;
      try {
        await Promise.race([ready, job.promise]);
        timer = setTimeout(() => {
          fail(overLimit('The time for this check', `${budgetMs / 1000} s`));
          void stop();
        }, budgetMs);
        worker.postMessage({ name, input });
        const reply = await job.promise;
        clearTimeout(timer);
        if ('problem' in reply) throw new Problem(reply.problem.code, reply.problem.message);
        if (reply.longTexts?.length) await putBackLongTexts(reply.longTexts);
        return reply.output as Jobs[Name]['output'];
      } finally {
        clearTimeout(timer);
        current = undefined;
      }
    },
  };
}
