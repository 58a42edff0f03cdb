import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../base/problem.ts';
import { readSheets } from './workbook.ts';

// The reader halves its chunks whenever one takes 7 ms, and copies all rows after each, which is quadratic on a busy
// laptop. So the clock stands still on this thread.
const startedAt = Date.now();
Date.now = () => startedAt;

parentPort?.postMessage(await readSheets(workerData as Uint8Array).catch(messageOf));
