import { Problem } from '../base/problem.ts';
import { credentialFile, type CredentialFormat } from './issuer/credential.ts';
import { jwksOf } from './issuer/issuer.ts';
import type { Desk } from './issuing.ts';

/** A printable PDF. Passes are read one by one as it is written. */
export function sheetOf(desk: Desk, ids: string[]): () => AsyncGenerator<Buffer> {
  if (!ids.length) throw new Problem('bad-input', 'There is no pass to print.');
  return async function* () {
    const { passSheet } = await import('./sheet.ts');
    yield* passSheet(
      ids.values().map((id) => desk.register.get(id)),
      desk.name(),
    );
  };
}

/** Bound to no key: whoever holds the file can present it. */
export const credentialFileOf = (desk: Desk, id: string, format: CredentialFormat) =>
  credentialFile(desk.issuer(), desk.validPass(id), format);

export const keysFileOf = (desk: Desk) => `${JSON.stringify(jwksOf(desk.issuer()), null, 2)}\n`;
