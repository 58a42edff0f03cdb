import { createInterface } from 'node:readline/promises';
import { Option } from 'commander';
import { Problem } from '../base/problem.ts';
import { textLines } from '../base/text-lines.ts';
import { readInputFile } from './common.ts';

export const passphraseOption = () =>
  new Option('--passphrase-file <file>', 'read the passphrase from the first line of this file; - is standard input');

async function askUnseen(question: string): Promise<string> {
  // With no output to echo to.
  const terminal = createInterface({ input: process.stdin, terminal: true });
  process.stderr.write(question);
  try {
    return await terminal.question('');
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}

async function firstLine(path: string): Promise<string> {
  const all: string[] = [];
  for await (const lines of textLines([readInputFile(path)])) all.push(...lines.slice(0, 1));
  const [line = ''] = all;
  if (line.includes('\uFFFD')) throw new Problem('bad-input', `${path} is not in UTF-8. Save it again as UTF-8.`);
  return line;
}

/** Never from the command line, which other users can read. */
export async function readPassphrase({ passphraseFile }: { passphraseFile?: string }, { twice = false } = {}) {
  if (passphraseFile !== undefined) return firstLine(passphraseFile);
  if (!process.stdin.isTTY) throw new Problem('bad-input', 'There is no terminal to ask at. Give --passphrase-file.');
  const passphrase = await askUnseen('Passphrase: ');
  if (twice && passphrase !== (await askUnseen('Passphrase again: ')))
    throw new Problem('bad-input', 'The two passphrases differ.');
  return passphrase;
}
