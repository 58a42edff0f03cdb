import { accessSync, constants, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { credentialFile, type CredentialFormat } from '../../passes/issuer/credential.ts';
import type { Issuer } from '../../passes/issuer/issuer.ts';
import { fileNameOf } from '../../passes/file-name.ts';
import type { Pass } from '../../passes/pass.ts';
import { qrPng } from '../../media/qr/write.ts';
import { cannotWrite } from '../output.ts';

export function prepareFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Writes the credential and a `<label>.png` for each code into a folder under `out`, and gives its path. */
export async function writePassFolder(out: string, issuer: Issuer, pass: Pass, format: CredentialFormat) {
  const credential = await credentialFile(issuer, pass, format);
  const folder = join(out, fileNameOf(pass));
  const files = [credential, ...pass.codes.map(({ label, text }) => ({ name: `${label}.png`, content: qrPng(text) }))];
  try {
    // Whoever can read these files can use the pass.
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const { name, content } of files) writeFileSync(join(folder, name), content, { mode: 0o600 });
  } catch (error) {
    throw cannotWrite(folder, error);
  }
  return folder;
}
