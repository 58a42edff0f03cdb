// jose decodes base64 a byte at a time, which for megabytes would hold the door's thread for a tenth of a second.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { siblingModule } from '../../base/module-path.ts';
import { Problem } from '../../base/problem.ts';
import { decryptResponse, type ResponseKey } from './encryption.ts';

type Decrypted = Awaited<ReturnType<typeof decryptResponse>>;
export type DecryptionReply = Decrypted | { problem: { code: Problem['code']; message: string } };

/** A shorter answer is decrypted sooner than a thread starts. */
const longAnswer = 1024 * 1024;
const mostThreads = 2;
let threads = 0;

/** As `decryptResponse`, on a thread of its own if the answer is long. */
export async function decryptAside(jwe: string, key: ResponseKey): Promise<Decrypted> {
  if (jwe.length < longAnswer) return decryptResponse(jwe, key);
  if (threads >= mostThreads)
    throw new Problem('busy', 'The station is receiving too many large answers at once. Try again.');
  threads++;
  try {
    const worker = new Worker(siblingModule(import.meta.url, 'decrypt.entry'), { workerData: { jwe, key } });
    const [reply] = (await once(worker, 'message')) as [DecryptionReply];
    if ('problem' in reply) throw new Problem(reply.problem.code, reply.problem.message);
    return reply;
  } finally {
    threads--;
  }
}
