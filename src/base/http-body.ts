import type { IncomingMessage } from 'node:http';
import { formatBytes, limits, overLimit } from './limits.ts';
import { Problem } from './problem.ts';

/** Room for the largest presentation once it is encrypted or form-encoded. */
export const largestAnswer = limits.presentationBytes * 1.5;
export const largestSmallBody = 256 * 1024;

// Large uploads in parallel must not take the station's memory. Ordinary answers never wait for them.
const largestTotal = 3 * largestAnswer;
let total = 0;

const tooManyAnswers = () => new Problem('busy', 'The station is receiving too many large answers at once. Try again.');

/** Runs `work`, which holds `bytes` of an answer, or refuses it as too many. */
export type Allowance = <Result>(bytes: number, work: () => Promise<Result>) => Promise<Result>;

/** For each later stage of reading: answers can arrive faster than it is done with them. */
export function createAllowance(): Allowance {
  let held = 0;
  return async (bytes, work) => {
    if (bytes > largestSmallBody && held + bytes > largestTotal) throw tooManyAnswers();
    held += bytes;
    return work().finally(() => (held -= bytes));
  };
}

/** Reads at most `limit` bytes. Past it, the connection stays open just long enough to carry the refusal. */
export function readBody(incoming: IncomingMessage, limit: number): Promise<Buffer> {
  const tooLarge = () =>
    limit === largestAnswer
      ? overLimit('The presentation', formatBytes(limits.presentationBytes))
      : overLimit('The request', formatBytes(limit));
  if (Number(incoming.headers['content-length']) > limit) return Promise.reject(tooLarge());

  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    function finish(problem?: Problem): void {
      incoming.off('data', onData).off('end', onEnd).off('close', onClose);
      total -= size;
      if (problem) reject(problem);
      else resolve(Buffer.concat(chunks));
    }
    function onData(chunk: Buffer): void {
      size += chunk.length;
      total += chunk.length;
      chunks.push(chunk);
      if (size > limit) finish(tooLarge());
      else if (total > largestTotal && size > largestSmallBody) {
        finish(tooManyAnswers());
      }
    }
    const onEnd = () => finish();
    const onClose = () =>
      finish(new Problem('cut-off', "The wallet's answer did not arrive whole. Scan the code again."));
    if (incoming.destroyed) onClose();
    else incoming.on('data', onData).on('end', onEnd).on('close', onClose);
  });
}

export const formType = 'application/x-www-form-urlencoded';

export const isForm = ({ headers }: IncomingMessage) =>
  headers['content-type']?.split(';', 1)[0]?.trim().toLowerCase() === formType;
