import { appendFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../base/problem.ts';

const mostRelaunches = 3;
const withinMs = 5 * 60_000;
const largestLogBytes = 256 * 1024;

export const crashLog = (dataDir: string) => join(dataDir, 'crashes.log');

/** Where it was thrown, and not its message, which may quote a visitor's input. */
export function recordCrash(dataDir: string, error: unknown): void {
  const { name, message, stack = '' } = error instanceof Error ? error : new Error();
  const frames = stack.replace(message, '').match(/^ {4}at .*$/gm) ?? [];
  const path = crashLog(dataDir);
  try {
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > largestLogBytes) truncateSync(path);
    const title = [new Date().toISOString(), name, codeOf(error) ?? ''].join(' ').trim();
    appendFileSync(path, `${[title, ...frames].join('\n')}\n`, { mode: 0o600 });
  } catch {
    // A full disk must not keep the door from coming back.
  }
}

/**
 * What the next launch's environment needs in order to count this crash, or undefined at the limit.
 * The count is not kept on disk, which may be the cause.
 */
export function crashCounter(): () => Record<string, string> | undefined {
  const earlier = (process.env.LINTEL_CRASHES ?? '').split(',').map(Number);
  delete process.env.LINTEL_CRASHES;
  return () => {
    const recent = earlier.filter((time) => Date.now() - time < withinMs);
    return recent.length < mostRelaunches ? { LINTEL_CRASHES: [...recent, Date.now()].join() } : undefined;
  };
}
