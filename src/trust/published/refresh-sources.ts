import { isDeepStrictEqual } from 'node:util';
import { isProblem, Problem } from '../../base/problem.ts';
import { giveWay } from '../../base/steps.ts';
import { transact } from '../../db/database.ts';
import { createFetcher } from '../fetch.ts';
import { pinnedSigner, requireCurrent, unannouncedSigner } from './admission.ts';
import { withFreshCrls } from './crls.ts';
import { downloadList } from './download.ts';
import { readListAside } from './read-aside.ts';
import { isStillHeld, type Trusting } from './source-store.ts';
import { entryChanges, sourceChange, sourceIdOf, type SourceRecord } from './source.ts';

export interface SourceRefresh {
  id: string;
  name: string;
  changes: string[];
  failures: { url: string; code: string; message: string }[];
  notes: string[];
}

async function withEdition(held: SourceRecord, bytes: Buffer, now: Date, stop?: AbortSignal): Promise<SourceRecord> {
  const signed = bytes.toString('base64');
  const { nextStart } = held.edition;
  const isSame = signed === held.signed;
  if (isSame && !(nextStart && nextStart <= now.toISOString())) return held;
  const list = await readListAside({ bytes, now, certificates: [held.pin.certificate ?? []].flat() }, stop);
  if (isSame) return { ...held, edition: list.edition };
  if (sourceIdOf(list.edition, held.test) !== held.id) {
    throw new Problem('wrong-type', 'The address serves a list of another type or provider.');
  }
  const signer = pinnedSigner(list, held);
  if (!signer) throw unannouncedSigner(list);
  requireCurrent(list.edition, signer, held, now);
  return { ...held, edition: list.edition, signed, signedBy: signer.fingerprint };
}

/** A failure is noted, and keeps the edition that is held. */
async function renewed(
  { failure: _last, ...held }: SourceRecord,
  now: Date,
  stop?: AbortSignal,
): Promise<SourceRecord> {
  try {
    const bytes = held.url ? await downloadList(held.url, createFetcher(stop)) : Buffer.from(held.signed, 'base64');
    return { ...(await withEdition(held, bytes, now, stop)), fetchedAt: now.toISOString() };
  } catch (error) {
    if (!isProblem(error)) throw error;
    return { ...held, failure: { code: error.code, message: error.message } };
  }
}

export async function refreshSource(
  { trust, db, clock }: Trusting,
  before: SourceRecord,
  { scheduled = false, stop }: { scheduled?: boolean; stop?: AbortSignal } = {},
): Promise<SourceRefresh> {
  const edition = await renewed(before, clock(), stop);
  await giveWay();
  const after = await withFreshCrls(edition, clock(), stop);
  const { id, name, url = id, failure } = after;
  const { added, removed } = entryChanges(before, after);
  const changes = [...added.map((entry) => `Added ${entry}.`), ...removed.map((entry) => `Withdrew ${entry}.`)];
  const isNewRefusal = failure && failure.code !== 'fetch-failed' && failure.code !== before.failure?.code;
  const notes = after.url ? [] : ['It came as a file. Only a newer file or trust pack renews it.'];

  function store(): boolean {
    // What was fetched must not bring back a list or an entry that the operator has switched off meanwhile.
    if (!isStillHeld(trust, id, before)) return false;
    const details = { ...sourceChange(before, after), scheduled, failure: failure?.message };
    const isNews = !scheduled || changes.length > 0 || isNewRefusal;
    if (isNews) trust.write({ putSources: [after] }, { action: 'trust-list-refreshed', details });
    else if (!isDeepStrictEqual(before, after)) trust.write({ putSources: [after] });
    return true;
  }
  await giveWay();
  if (stop?.aborted || !transact(db, store)) {
    const message = 'The list was changed meanwhile. Refresh it again.';
    return { id, name, changes: [], notes, failures: [{ url, code: 'changed-meanwhile', message }] };
  }
  await giveWay();
  if (!stop?.aborted) trust.announceChange();
  return { id, name, changes, notes, failures: failure ? [{ url, ...failure }] : [] };
}
