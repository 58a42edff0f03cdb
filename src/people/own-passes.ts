// The station's own passes, as the door will know them when they are shown.
import { openIssuer, issuerSecretSchema, type Issuer } from '../passes/issuer/issuer.ts';
import { issuerSecretName } from '../passes/issuer/own-issuer.ts';
import { seriesAt, statusIndexOf, tokenStatusEntry } from '../passes/issuer/status-lists.ts';
import { openRegister, type IssuedPass } from '../passes/register.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

export interface OwnPasses {
  any(): boolean;
  after(seq: number, limit: number): { seq: number; pass: IssuedPass }[];
  find(id: string): IssuedPass | undefined;
  withIdentity(identity: string): IssuedPass | undefined;
  issuerId(): string;
  /** As `identityOf` in `credentials/identity.ts` gives it for each of the pass's formats. */
  identityOf(statusIndex: number): string;
  /** Those that are revoked, and perhaps erased. */
  withdrawn(): { id: string; statusIndex: number; erased: 0 | 1 }[];
  /** Changes when a pass is issued, revoked or erased. */
  revision(): string;
}

export function openOwnPasses(folder: DataFolder): OwnPasses {
  const { db, secrets } = folder;
  const register = openRegister(folder);
  const withdrawn = 'FROM passes INDEXED BY passes_revoked WHERE revoked_at IS NOT NULL';
  const revision = db
    .prepare<[], string>(
      `SELECT concat_ws(' ', (SELECT max(seq) FROM passes), count(*), total(sealed IS NULL)) ${withdrawn}`,
    )
    .pluck();
  let opened: Issuer | undefined;
  // A station that has a pass has this secret.
  const issuer = () =>
    (opened ??= openIssuer(issuerSecretSchema.parse(JSON.parse(secrets.get(issuerSecretName)?.toString() ?? '{}'))));

  function identityOf(statusIndex: number): string {
    const { uri, idx } = tokenStatusEntry(issuer(), statusIndex).status_list;
    return JSON.stringify([issuer().id, uri, idx]);
  }

  return {
    any: () => db.prepare('SELECT 1 FROM passes WHERE sealed IS NOT NULL').get() !== undefined,
    after: register.after,
    find: register.find,
    withIdentity(identity) {
      const [, url, place] = /"(urn:lintel:[^"]*)",(\d+)\]$/.exec(identity) ?? [];
      if (!url) return undefined;
      const id = db
        .prepare<[number], string>('SELECT id FROM passes WHERE status_index = ?')
        .pluck()
        .get(statusIndexOf(seriesAt(url), Number(place)));
      const pass = id === undefined ? undefined : register.find(id);
      return pass && identityOf(pass.statusIndex) === identity ? pass : undefined;
    },
    issuerId: () => issuer().id,
    identityOf,
    withdrawn: () =>
      db
        .prepare<[], ReturnType<OwnPasses['withdrawn']>[number]>(
          `SELECT id, status_index AS statusIndex, sealed IS NULL AS erased ${withdrawn}`,
        )
        .all(),
    revision: () => revision.get() ?? '',
  };
}
