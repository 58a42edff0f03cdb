import { parentPort, workerData } from 'node:worker_threads';
import { isProblem } from '../../base/problem.ts';
import { readList, type Reading } from './read.ts';

try {
  parentPort?.postMessage({ list: readList(workerData as Reading) });
} catch (error) {
  if (!isProblem(error)) throw error;
  parentPort?.postMessage({ problem: { code: error.code, message: error.message } });
}
