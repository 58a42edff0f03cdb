import { isProblem, type Problem } from '../../encoding/problem.ts';
import { pathProblem } from '../certificate-path.ts';
import type { CheckResult } from '../findings.ts';
import type { Issuer, Keyring } from '../keyring.ts';
import { refusal } from '../refusal.ts';
import { anyIssuer, type StoredStatusList } from '../trust-material.ts';
import type { StatusEntry } from './entry.ts';
import { openStatusList, type StatusList } from './list.ts';

export interface Revocation {
  result: CheckResult;
  /** With `fail`. */
  problem?: Problem;
  /** With `unknown`. */
  doubt?: string;
  /** With `pass`. */
  fetchedAt?: string;
}

const opened = new WeakMap<Issuer, Map<StoredStatusList, Promise<StatusList>>>();

/** Checked and unpacked once for each keyring. */
export function listOf(stored: StoredStatusList, issuer: Issuer, { issuers }: Keyring): Promise<StatusList> {
  const lists = opened.get(issuer) ?? new Map<StoredStatusList, Promise<StatusList>>();
  const mayVouch = (other: Issuer) => other.trusted.id === issuer.trusted.id || other.trusted.id === anyIssuer;
  const list = lists.get(stored) ?? openStatusList(stored, issuers.filter(mayVouch));
  opened.set(issuer, lists.set(stored, list));
  return list;
}

const unknown = (doubt: string): Revocation => ({ result: 'unknown', doubt });
const failed = (code: 'revoked' | 'suspended'): Revocation => ({
  result: 'fail',
  problem: refusal(code, `This credential has been ${code} by its issuer.`),
});

function lookUp(entry: StatusEntry, list: StatusList): Revocation | undefined {
  let value: number | undefined;
  if (entry.kind === 'token' && list.kind === 'token') {
    value = list.valueAt(entry.index, list.bits);
    if (value === 1 || value === 2) return failed(value === 1 ? 'revoked' : 'suspended');
  } else if (entry.kind === 'bitstring' && list.kind === 'bitstring' && list.purposes.includes(entry.purpose)) {
    value = list.valueAt(entry.index, entry.bits);
    if (value) return failed(entry.purpose === 'revocation' ? 'revoked' : 'suspended');
  }
  return value === 0 ? undefined : unknown('The status list has no clear entry for this credential.');
}

async function checkEntry(entry: StatusEntry, issuer: Issuer, keyring: Keyring, now: Date): Promise<Revocation> {
  if (entry.kind === 'unsupported') return unknown('Its issuer publishes revocations in a way that is not supported.');
  const stored = issuer.statusLists.find(({ url }) => url === entry.url);
  if (!stored) return unknown("This station does not have the issuer's status list.");
  try {
    const list = await listOf(stored, issuer, keyring);
    // An outdated list still knows who was revoked. It only cannot say who is not.
    const outdated = (list.expires && list.expires <= now) || pathProblem(list.path, now);
    return (
      lookUp(entry, list) ??
      (outdated ? unknown('The status list has expired.') : { result: 'pass', fetchedAt: stored.fetchedAt })
    );
  } catch (error) {
    if (isProblem(error)) return unknown(error.message);
    throw error;
  }
}

/** The worst of a credential's entries; among good ones, that with the oldest list. */
export async function checkStatus(
  entries: StatusEntry[],
  issuer: Issuer,
  keyring: Keyring,
  now: Date,
): Promise<Revocation> {
  const all = await Promise.all(entries.map((entry) => checkEntry(entry, issuer, keyring, now)));
  all.sort((one, other) => ((one.fetchedAt ?? '~') < (other.fetchedAt ?? '~') ? -1 : 1));
  return all.find(({ problem }) => problem) ?? all.find(({ doubt }) => doubt) ?? all[0] ?? { result: 'none' };
}
