// Work that would hold the door's thread for too long is done aside, on a thread that lives only while it is needed.
import { once } from 'node:events';
import { parentPort, Worker } from 'node:worker_threads';
import { overLimit } from './limits.ts';
import { codeOf, isProblem, Problem, type Failure } from './problem.ts';

/** What goes in and comes out is copied, so it is plain data, and a `Buffer` arrives as a `Uint8Array`. */
type Jobs = Record<string, (...input: never[]) => unknown>;
type Reply = { output: unknown } | { problem: Failure };

export type Aside<Offered extends Jobs> = <Name extends keyof Offered>(
  name: Name,
  ...input: Parameters<Offered[Name]>
) => Promise<Awaited<ReturnType<Offered[Name]>>>;

const heapMiB = 768;
/** One job often brings the next, which then need not wait for a thread to load. */
const lingerMs = 3000;

/** The body of a thread's entry module. An error that is no `Problem` ends the thread. */
export function serveAside(jobs: Jobs): void {
  async function perform(name: string, input: never[]): Promise<Reply> {
    try {
      return { output: await jobs[name]?.(...input) };
    } catch (error) {
      if (!isProblem(error)) throw error;
      return { problem: { code: error.code, message: error.message } };
    }
  }
  parentPort?.on('message', ([name, input]: [string, never[]]) => {
    void perform(name, input).then((reply) => parentPort?.postMessage(reply));
  });
}

/** Runs the jobs that `entry` serves, one at a time. */
export function asideIn<Offered extends Jobs>(entry: string): Aside<Offered> {
  let worker: Worker | undefined;
  let retirement: NodeJS.Timeout | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  function retire(): void {
    void worker?.terminate();
    worker = undefined;
  }

  async function run(name: keyof Offered, input: unknown[]): Promise<Reply> {
    clearTimeout(retirement);
    worker ??= new Worker(entry, { resourceLimits: { maxOldGenerationSizeMb: heapMiB } });
    try {
      worker.ref();
      worker.postMessage([name, input]);
      const [reply] = (await once(worker, 'message')) as [Reply];
      worker.unref();
      retirement = setTimeout(retire, lingerMs).unref();
      return reply;
    } catch (error) {
      retire();
      throw codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? overLimit('The memory to read it', `${heapMiB} MiB`) : error;
    }
  }

  return async (name, ...input) => {
    const replied = queue.then(() => run(name, input));
    // Keeps no hold on the reply.
    queue = replied.then(Boolean, Boolean);
    const reply = await replied;
    if ('problem' in reply) throw new Problem(reply.problem.code, reply.problem.message);
    return reply.output as never;
  };
}
