import { createWriteStream, existsSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf, Problem } from '../encoding/problem.ts';
import type { Watcher } from '../station/audit/jobs.ts';
import { warn } from './common.ts';

type Content = AsyncIterable<string | Uint8Array>;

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

const stationFile = /(^|[\\/])(lintel\.db(-wal|-shm)?|station\.(key|lock))$/i;

/** An older file of that name stays until the new one is whole. */
export async function saveFile(path: string, content: Content): Promise<void> {
  const exists = existsSync(path);
  if (stationFile.test(path))
    throw new Problem('bad-input', `${path} is the name of a station's own file. Choose another.`);
  const device = exists && !statSync(path).isFile();
  const target = exists && !device ? realpathSync(path) : path;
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

export async function printAll(content: Content): Promise<void> {
  await pipeline(content, process.stdout, { end: false }).catch((error: unknown) => {
    if (codeOf(error) !== 'EPIPE') throw error;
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
