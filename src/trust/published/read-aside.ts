import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { siblingModule } from '../../base/module-path.ts';
import { Problem, type Failure } from '../../base/problem.ts';
import type { Reading, ReadList } from './read.ts';

/** Up to this size a list is read sooner than a thread starts. */
const smallListBytes = 32 * 1024;
const patienceMs = 60_000;

/** A long XML list takes seconds, for which a refresh must not hold up the door. */
export async function readListAside(reading: Reading, stop?: AbortSignal): Promise<ReadList> {
  if (reading.bytes.length <= smallListBytes) return (await import('./read.ts')).readList(reading);
  const worker = new Worker(siblingModule(import.meta.url, 'read.entry'), {
    workerData: reading,
    resourceLimits: { maxOldGenerationSizeMb: 1024 },
  });
  const signal = AbortSignal.any([AbortSignal.timeout(patienceMs), ...(stop ? [stop] : [])]);
  const [reply] = (await once(worker, 'message', { signal })
    .catch((cause: unknown) => {
      throw new Problem('over-limit', 'The list takes too much time or memory to read.', { cause });
    })
    .finally(() => void worker.terminate())) as [{ list: ReadList } | { problem: Failure }];
  if ('problem' in reply) throw new Problem(reply.problem.code, reply.problem.message);
  return reply.list;
}
