import { overLimit } from '../base/limits.ts';
import { Problem } from '../base/problem.ts';
import { credentialFile, type CredentialFormat } from './issuer/credential.ts';
import { jwksOf } from './issuer/issuer.ts';
import type { PassService } from './service.ts';

/** A printable PDF. Passes are read one by one as it is written. */
export function sheetOf(service: PassService, ids: string[]): () => AsyncGenerator<Buffer> {
  if (!ids.length) throw new Problem('bad-input', 'There is no pass to print.');
  return async function* () {
    const { passSheet } = await import('./sheet.ts');
    yield* passSheet(
      ids.values().map((id) => service.register.get(id)),
      service.name(),
    );
  };
}

/** A ZIP without the 64-bit extension counts its files in 16 bits. */
const mostFilesInZip = 65_000;

/** A PDF for each person, and a table for a mail merge. */
export function zipOf(service: PassService, ids: string[]): () => AsyncGenerator<Uint8Array> {
  if (!ids.length) throw new Problem('bad-input', 'There is no pass to save.');
  if (ids.length > mostFilesInZip) throw overLimit('The number of passes in one ZIP', String(mostFilesInZip));
  return async function* () {
    const { mailMergeZip } = await import('./mail-merge.ts');
    yield* mailMergeZip(
      ids.values().map((id) => service.register.get(id)),
      service.name(),
    );
  };
}

/** Bound to no key: whoever holds the file can present it. */
export const credentialFileOf = (service: PassService, id: string, format: CredentialFormat) =>
  credentialFile(service.issuer(), service.validPass(id), format);

export const keysFileOf = (service: PassService) => `${JSON.stringify(jwksOf(service.issuer()), null, 2)}\n`;
