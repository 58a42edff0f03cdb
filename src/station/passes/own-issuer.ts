import {
  issuerSecretSchema,
  generateIssuerSecret,
  openIssuer,
  trustRecordOf,
  type Issuer,
} from '../../issuer/issuer.ts';
import { signStatusLists } from '../../issuer/status-lists.ts';
import { transact } from '../../store/database.ts';
import type { Core } from '../core.ts';
import type { DataFolder } from '../data-folder.ts';
import { openPreferences } from '../preferences.ts';

export type OwnTrust = Pick<Core['trust'], 'setOwnIssuer'>;

/** The station as an issuer. Its keys are made when first needed, and sealed under the folder's master key. */
export function openOwnIssuer(folder: DataFolder, trust: OwnTrust, revokedIndexes: () => number[]) {
  const preferences = openPreferences(folder);
  let opened: Issuer | undefined;
  let published = false;

  function issuer(): Issuer {
    if (opened) return opened;
    const secret = folder.secrets.getOrCreate('pass-issuer', () => Buffer.from(JSON.stringify(generateIssuerSecret())));
    return (opened = openIssuer(issuerSecretSchema.parse(JSON.parse(secret.toString()))));
  }

  const name = () => preferences.get().venueName || 'Lintel station';

  return {
    issuer,
    name,
    /** Gives the door, and so the next trust pack, the issuer's keys and newly signed status lists. */
    publish(): void {
      const own = issuer();
      // Under the write lock, so that lists read before another process's revocation cannot be stored after it.
      transact(folder.db, () => {
        const statusLists = signStatusLists(own, revokedIndexes(), folder.clock());
        trust.setOwnIssuer({ ...trustRecordOf(own, name()), statusLists });
      });
      published = true;
    },
    isPublished: () => published,
  };
}
