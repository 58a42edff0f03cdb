import { accessSync, constants, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, messageOf, Problem } from '../../encoding/problem.ts';
import { credentialFile, type CredentialFormat } from '../../issuer/credential.ts';
import type { Issuer } from '../../issuer/issuer.ts';
import type { Pass } from '../../issuer/pass.ts';
import { qrPng } from '../../issuer/qr.ts';

/** Whoever can read these files can use the pass. */
export const privateFile = { mode: 0o600, flag: 'wx' };

const causes: Partial<Record<string, string>> = {
  EEXIST: 'a file of that name exists',
  ENOTDIR: 'its path leads through a file',
  ENOENT: 'its folder does not exist',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

export const cannotWrite = (path: string, error: unknown) =>
  new Problem('bad-input', `${path} cannot be written: ${causes[codeOf(error) ?? ''] ?? messageOf(error)}.`);

export function prepareFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Letters and digits only, so that no name can lead out of the folder. */
function slugOf(name = ''): string {
  const words = name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return Array.from(words.join('-')).slice(0, 40).join('') || 'pass';
}

/** Writes the credential and a `<label>.png` for each code into a new folder under `out`, and gives its path. */
export async function writePassFolder(out: string, issuer: Issuer, pass: Pass, format: CredentialFormat) {
  const credential = await credentialFile(issuer, pass, format);
  const folder = join(out, `${slugOf(pass.person.fullName)}-${pass.id.slice(0, 8)}`);
  const files = [credential, ...pass.codes.map(({ label, text }) => ({ name: `${label}.png`, content: qrPng(text) }))];
  try {
    mkdirSync(folder, { mode: 0o700 });
    for (const { name, content } of files) writeFileSync(join(folder, name), content, privateFile);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
  return folder;
}
