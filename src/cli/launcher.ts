#!/usr/bin/env node
// The `lintel` command. It loads nothing of Lintel until it is on Node 24, since SQLite crashes older ones.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const oldestNode = 24;
const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const windows = process.platform === 'win32';

function packagedNode(): string | undefined {
  try {
    const home = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return [join(home, 'bin', windows ? 'node.exe' : 'node')].find((path) => existsSync(path));
  } catch {
    return undefined;
  }
}

function giveUp(cause: string): void {
  const remedy = `Fetch it with "npm rebuild node" (with --global for a global install), or run Lintel with Node ${oldestNode}.`;
  console.error(`Lintel needs Node ${oldestNode}, and its own copy ${cause}. ${remedy}`);
  process.exitCode = 2;
}

function relaunch(node: string): void {
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    // The channel carries nothing. It closes when this process ends, however that happens.
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, LINTEL_RELAUNCHED: '1' },
  });
  // On Windows the console tells the child itself, and `kill` would give it no time to close.
  for (const signal of signals) process.on(signal, () => windows || child.kill(signal));
  child.on('error', (error) => giveUp(`does not start (${error.message})`));
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1;
    if (!signal) return;
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

function stopWithLauncher(): void {
  const stop = () => process.kill(process.pid, 'SIGTERM');
  if (!process.connected) stop();
  process.once('disconnect', stop);
  process.channel?.unref();
}

const relaunched = process.env.LINTEL_RELAUNCHED !== undefined;
delete process.env.LINTEL_RELAUNCHED;

if (Number.parseInt(process.versions.node) >= oldestNode) {
  if (relaunched) stopWithLauncher();
  // Not awaited at the top level, which would deadlock if the bundler put shared code in this module.
  void import('./program.ts').then(({ run }) => run(process.argv));
} else {
  const node = relaunched ? undefined : packagedNode();
  if (node) relaunch(node);
  else giveUp('is missing or too old');
}
