// A long spreadsheet takes seconds to read, which the door cannot spare.
import { once } from 'node:events';
import { deserialize, serialize } from 'node:v8';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { codeOf, isProblem, malformed, Problem } from '../../base/problem.ts';
import { giveWay } from '../../base/steps.ts';
import { isWorkbook } from './read.ts';

type Reader<Options, Result> = (bytes: Uint8Array, options: Options) => Promise<Result>;

/** A result travels with its arrays in slices, since unpacking it whole would stall the receiver too. */
type Reply =
  | { rest: Record<string, unknown>; slices: [member: string, items: Uint8Array][] }
  | { problem: { code: Problem['code']; message: string } };

const heapMiB = 768;
const itemsPerSlice = 1000;
/** A text this short is read sooner than a thread starts. */
const shortTextBytes = 8192;

function pack(result: object): Reply {
  const rest: Record<string, unknown> = { ...result };
  const slices: [string, Uint8Array][] = [];
  for (const [member, value] of Object.entries(rest)) {
    if (!Array.isArray(value)) continue;
    rest[member] = [];
    for (let at = 0; at < value.length; at += itemsPerSlice) {
      slices.push([member, new Uint8Array(serialize(value.slice(at, at + itemsPerSlice)))]);
    }
  }
  return { rest, slices };
}

/** The body of a thread's entry module. */
export async function answerOnThread<Options>(read: Reader<Options, object>): Promise<void> {
  const { bytes, options } = workerData as { bytes: Uint8Array; options: Options };
  const reply = await read(bytes, options).then(pack, (error: unknown): Reply => {
    if (!isProblem(error)) throw error;
    return { problem: { code: error.code, message: error.message } };
  });
  parentPort?.postMessage(reply, 'slices' in reply ? reply.slices.map(([, items]) => items.buffer as ArrayBuffer) : []);
}

/** `read` on a thread with a memory limit of its own. `entry` is a module that gives `read` to `answerOnThread`. */
export function onThread<Options, Result extends object>(
  entry: string,
  read: Reader<Options, Result>,
): Reader<Options, Result> {
  return async (bytes, options) => {
    if (bytes.length <= shortTextBytes && !isWorkbook(bytes)) return read(bytes, options);
    // Receiving the file has just held this thread, and copying it to the other will again.
    await giveWay();
    const worker = new Worker(entry, {
      workerData: { bytes, options },
      resourceLimits: { maxOldGenerationSizeMb: heapMiB },
    });
    const [reply] = (await once(worker, 'message').catch((error: unknown) => {
      if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw malformed(
        `The spreadsheet needs more than the limit of ${heapMiB} MiB to read. Split it, or save it as CSV.`,
      );
    })) as [Reply];
    if ('problem' in reply) throw new Problem(reply.problem.code, reply.problem.message);
    for (const [member, items] of reply.slices) {
      await giveWay();
      (reply.rest[member] as unknown[]).push(...(deserialize(items) as unknown[]));
    }
    return reply.rest as Result;
  };
}
