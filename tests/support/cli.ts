import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { consoleClient } from './console-client.ts';

/** The source by default; LINTEL_BIN names a built one. */
export const launcher = process.env.LINTEL_BIN ?? join(import.meta.dirname, '../../src/cli/launcher.ts');

/** Runs the `lintel` command to its end. */
export async function lintel(words: string[], { input = '', env = {}, cwd = undefined } = {}) {
  const child = spawn(process.execPath, [launcher, ...words], { cwd, env: { ...process.env, ...env } });
  child.stdin.on('error', () => {}).end(input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** Starts `lintel serve --json` on loopback. The caller stops it. */
export async function serve(words: string[], { command = [process.execPath, launcher], env = {} } = {}) {
  const defaults = ['serve', '--json', '--host', '127.0.0.1', '--port', '0', '--radio', 'off'];
  const child = spawn(command[0], [...command.slice(1), ...defaults, ...words], { env: { ...process.env, ...env } });
  const stderr = text(child.stderr);
  const exited = once(child, 'close');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  /** The next line of that kind. Others before it are passed over. */
  async function next(event: string, channel?: string) {
    for (;;) {
      const { value, done } = await lines.next();
      if (done) throw new Error(`The station ended while waiting for ${event}: ${await stderr}`);
      const line = JSON.parse(value);
      if (line.event === event && (!channel || line.channel === channel)) return line;
    }
  }
  async function stop(signal: NodeJS.Signals = 'SIGTERM') {
    child.kill(signal);
    await exited;
  }
  const ready = await next('ready');
  return { ...ready, child, lines, next, stop, stderr, call: consoleClient(ready.consoleUrl) };
}
