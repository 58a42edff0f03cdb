import { parentPort, workerData } from 'node:worker_threads';
import { isProblem } from '../../base/problem.ts';
import type { DecryptionReply } from './decrypt-aside.ts';
import { decryptResponse, type ResponseKey } from './encryption.ts';

const { jwe, key } = workerData as { jwe: string; key: ResponseKey };
const reply = await decryptResponse(jwe, key).catch((error: unknown): DecryptionReply => {
  if (!isProblem(error)) throw error;
  return { problem: { code: error.code, message: error.message } };
});
parentPort?.postMessage(reply);
