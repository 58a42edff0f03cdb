// The options that `verify`, `serve` and `start` share. They last for one run and store nothing.
import type { Command } from 'commander';
import { isProblem, Problem } from '../base/problem.ts';
import type { StationOptions } from '../runtime/options.ts';
import { readKeyFile } from '../trust/key-file.ts';
import { readDocument, runIssuers } from '../trust/run-material.ts';
import { readInputFile, repeated, splitIdAndFile } from './common.ts';

export interface RunOptions {
  key?: string[];
  document?: string[];
  policy?: string;
}

export const addRunOptions = (command: Command) =>
  command
    .option('--key <file>', 'trust this JWK, JWKS, PEM key or certificate for any issuer (repeatable)', repeated)
    .option(
      '--document <id=file>',
      'what a DID or URL resolves to: keys, context or status list (repeatable)',
      repeated,
    )
    .option('--policy <file>', 'the door policy for this run');

function fromFile<T>(path: string, read: (bytes: Buffer) => T): T {
  const bytes = readInputFile(path);
  try {
    return read(bytes);
  } catch (error) {
    throw isProblem(error) ? new Problem(error.code, `${path}: ${error.message}`) : error;
  }
}

function documentOf(option: string) {
  const { id, path } = splitIdAndFile(option, '--document takes ID=FILE.');
  return fromFile(path, (bytes) => readDocument(id, bytes));
}

export async function readRunOptions(options: RunOptions): Promise<Pick<StationOptions, 'extraTrust' | 'policy'>> {
  const keyFiles = (options.key ?? []).map((path) => fromFile(path, readKeyFile));
  const extraTrust = runIssuers(keyFiles, (options.document ?? []).map(documentOf));
  if (options.policy === undefined) return { extraTrust };
  return { extraTrust, policy: fromFile(options.policy, (await import('../policy/schema.ts')).parsePolicyFile) };
}
