// Loaded into the station. On SIGUSR2 it prints the longest time since the last one that its main thread was held.
import { isMainThread } from 'node:worker_threads';
import { threadCpuMs } from './figures.ts';

if (isMainThread) {
  const clocks = () => ({ ms: performance.now(), cpuMs: threadCpuMs() });
  let [last, longest] = [clocks(), { ms: 0, cpuMs: 0 }];
  function tick() {
    const now = clocks();
    longest = { ms: Math.max(longest.ms, now.ms - last.ms), cpuMs: Math.max(longest.cpuMs, now.cpuMs - last.cpuMs) };
    last = now;
  }
  setInterval(tick, 1).unref();
  process.on('SIGUSR2', () => {
    tick();
    console.log(JSON.stringify({ event: 'stall', ...longest }));
    longest = { ms: 0, cpuMs: 0 };
  });
}
