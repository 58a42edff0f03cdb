import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { InvalidArgumentError, Option } from 'commander';
import { codeOf, messageOf, Problem } from '../base/problem.ts';
import { parseInstant } from '../base/time.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

export const exitCodes = { accept: 0, reject: 1, misuse: 2, review: 3 } as const;

export const dataOption = () => new Option('--data <dir>', "the station's data folder");
export const jsonOption = () => new Option('--json', 'print JSON');

/** Commander's parser for an option that may be repeated. */
export const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function instant(text: string): Date {
  const time = parseInstant(text);
  if (!time) throw new InvalidArgumentError('Give a date or a time such as 2026-05-01T18:00:00Z.');
  return time;
}

/** Splits an option such as `--document ID=FILE` at its last `=`, since a URL or a did:jwk may hold one. */
export function splitIdAndFile(option: string, usage: string): { id: string; path: string } {
  const [, id, path] = /^(.+)=([^=]+)$/s.exec(option) ?? [];
  if (!id || !path) throw new Problem('bad-input', usage);
  return { id, path };
}

/** Control characters in a credential must not drive the terminal. */
const printable = (text: string) => text.replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, '\uFFFD');

export const printJson = (value: unknown) => void process.stdout.write(`${JSON.stringify(value)}\n`);
export const print = (...lines: string[]) => void process.stdout.write(`${printable(lines.join('\n'))}\n`);
export const warn = (line: string) => void process.stderr.write(`${printable(line)}\n`);

/** Prints a command's result: `value` with `--json`, else `lines`. */
export const report = ({ json }: { json?: boolean }, value: unknown, ...lines: string[]) =>
  json ? printJson(value) : print(...lines);

const unreadable: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export const cannotRead = (path: string, error: unknown) =>
  new Problem('bad-input', `${path} cannot be read: ${unreadable[codeOf(error) ?? ''] ?? messageOf(error)}.`);

export function readInputFile(path: string): Buffer {
  try {
    return readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    throw cannotRead(path, error);
  }
}

/** False when there is no terminal to ask at. */
export async function confirm(question: string): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} [y/N] `).finally(() => terminal.close());
  return /^y(es)?$/i.test(answer.trim());
}

export async function dataDirOf({ data }: { data?: string }): Promise<string> {
  return resolve(data ?? (await import('../runtime/data-folder.ts')).defaultDataDir());
}

/** Opens a station's stored state, whether or not the station is running. */
export async function withDataFolder<T>(options: { data?: string }, work: (folder: DataFolder) => T | Promise<T>) {
  const { openDataFolder } = await import('../runtime/data-folder.ts');
  const folder = openDataFolder({ dataDir: await dataDirOf(options) });
  try {
    return await work(folder);
  } finally {
    folder.close();
  }
}

export function untilInterrupted(): Promise<void> {
  return new Promise((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop());
  });
}
