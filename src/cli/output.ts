import { createWriteStream, existsSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf, Problem } from '../base/problem.ts';
import type { Watcher } from '../audit/jobs.ts';
import { exitCodes, warn } from './common.ts';

type Content = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

const unwritable: Partial<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EEXIST: 'a file of that name is in the way',
  ENOTDIR: 'its path leads through a file',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

export const cannotWrite = (path: string, error: unknown) =>
  new Problem('bad-input', `${path} cannot be written: ${unwritable[codeOf(error) ?? ''] ?? messageOf(error)}.`);

const stationFile = /(^|[\\/])(lintel\.db(-wal|-shm)?|station\.(key|lock)|wallet\.json)$/i;

/** An older file of that name stays until the new one is whole. `inputs` are the command's, and are never replaced. */
export async function saveFile(path: string, content: Content, inputs: (string | undefined)[] = []): Promise<void> {
  const exists = existsSync(path);
  const device = exists && !statSync(path).isFile();
  const target = exists && !device ? realpathSync(path) : path;
  if (stationFile.test(path) || stationFile.test(target))
    throw new Problem('bad-input', `${path} is the name of a station's own file. Choose another.`);
  if (inputs.some((input) => input && existsSync(input) && realpathSync(input) === target))
    throw new Problem('bad-input', `This command reads ${path}, and will not replace it. Choose another name.`);
  const draft = `${target}.${process.pid}.part`;
  try {
    const file = device ? createWriteStream(path) : createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
    await pipeline(content, file);
    if (!device) renameSync(draft, target);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw cannotWrite(path, error);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

let outputFailure: Error | undefined;

export function watchStandardOutput(): void {
  process.stdout.on('error', (error: Error) => {
    // A reader such as `head` may close the pipe early.
    if (!outputFailure && codeOf(error) !== 'EPIPE') {
      warn(`lintel: ${cannotWrite('Standard output', error).message}`);
      process.on('exit', () => (process.exitCode = exitCodes.misuse));
    }
    outputFailure = error;
  });
}

export async function printAll(content: Content): Promise<void> {
  await pipeline(content, process.stdout, { end: false }).catch((error: unknown) => {
    if (error !== outputFailure) throw error;
  });
}

/** Shows progress where a person is watching. */
export function terminalWatcher(): Watcher {
  let shown = -1;
  return {
    warn,
    onProgress(done, total) {
      const percent = Math.floor((100 * done) / total);
      if (process.stderr.isTTY && percent !== shown) process.stderr.write(percent < 100 ? `${percent}%\r` : '    \r');
      shown = percent;
    },
  };
}
