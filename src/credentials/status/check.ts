import { isProblem, type Problem } from '../../base/problem.ts';
import type { Authentic } from '../authenticate.ts';
import { extendPath } from '../../crypto/x509/chain.ts';
import { sameName } from '../../crypto/x509/names.ts';
import { pathProblem } from '../certificates/path.ts';
import type { Certificate } from '../../crypto/x509/certificate.ts';
import type { CheckResult } from '../findings.ts';
import type { Issuer, Keyring } from '../keyring.ts';
import { refusal } from '../refusal.ts';
import { anyIssuer, type StoredStatusList } from '../trust-material.ts';
import { isRevokedPath } from './crl.ts';
import type { StatusEntry } from './entry.ts';
import { namedListSigners, openStatusList, type StatusList } from './list.ts';
import { passListName } from './pass-list.ts';

interface Answer {
  result: CheckResult;
  /** With `fail`. */
  problem?: Problem;
  /** With `unknown`. */
  doubt?: string;
  /** With `pass`. */
  fetchedAt?: string;
}

export interface Revocation extends Answer {
  /** The worst answer for each status purpose that the credential has. */
  purposes: { purpose: string; result: CheckResult; doubt?: string }[];
}

type Followable = Exclude<StatusEntry, { kind: 'unsupported' }>;

const opened = new WeakMap<Issuer, Map<string, Promise<StatusList>>>();

/** Checked and unpacked once for each keyring. `anchor` is a further one, which a signed credential names. */
export function listOf(stored: StoredStatusList, issuer: Issuer, { issuers }: Keyring, anchor?: string) {
  const lists = opened.get(issuer) ?? new Map<string, Promise<StatusList>>();
  const name = `${issuer.statusLists.indexOf(stored)} ${anchor ?? ''}`;
  const mayVouch = (other: Issuer) => other.trusted.id === issuer.trusted.id || other.trusted.id === anyIssuer;
  const list = lists.get(name) ?? openStatusList(stored, [...namedListSigners(anchor), ...issuers.filter(mayVouch)]);
  opened.set(issuer, lists.set(name, list));
  return list;
}

const unknown = (doubt: string): Answer => ({ result: 'unknown', doubt });
const failed = (
  code: 'revoked' | 'suspended',
  message = `This credential has been ${code} by its issuer.`,
): Answer => ({
  result: 'fail',
  problem: refusal(code, message),
});

function lookUp(entry: Followable, list: StatusList): Answer | undefined {
  let value: number | undefined;
  if (entry.kind === 'identifier' && list.kind === 'identifier') {
    return list.revoked.has(entry.id) ? failed('revoked') : undefined;
  } else if (entry.kind === 'token' && list.kind === 'token') {
    value = list.valueAt(entry.index, list.bits);
    if (value === 1 || value === 2) return failed(value === 1 ? 'revoked' : 'suspended');
  } else if (entry.kind === 'bitstring' && list.kind === 'bitstring' && list.purposes.includes(entry.purpose)) {
    value = list.valueAt(entry.index, entry.bits);
    if (value) return failed(entry.purpose === 'revocation' ? 'revoked' : 'suspended');
  }
  return value === 0 ? undefined : unknown('The status list has no clear entry for this credential.');
}

/**
 * If an operator stored a whole chain, the document signer is itself a trust anchor. Its root's CRL must still be able
 * to revoke it.
 */
function isRevoked(path: Certificate[], { issuers, crls }: Keyring): boolean {
  const top = path.at(-1);
  const hasParent = top && crls.length > 0 && !sameName(top.subject, top.issuer);
  return isRevokedPath(
    hasParent
      ? extendPath(
          path,
          issuers.flatMap(({ anchors }) => anchors),
        )
      : path,
    crls,
  );
}

/** ISO/IEC 18013-5 §12.3.6: of several roots in one entry, only the credential's own or its successor speaks for it. */
function isUnderOtherRoot(list: StatusList, path: Certificate[], anchor: string | undefined): boolean {
  const [own, root] = [path.slice(1).at(-1), list.path.at(-1)];
  if (!list.isCwt || !own || !root || root.x509.raw.toString('base64url') === anchor) return false;
  return !sameName(root.subject, own.subject) && !sameName(root.issuer, own.subject);
}

async function checkList(
  entry: Followable,
  stored: StoredStatusList,
  { issuer, path }: Authentic,
  keyring: Keyring,
  now: Date,
): Promise<Answer> {
  const anchor = 'anchor' in entry ? entry.anchor : undefined;
  try {
    const list = await listOf(stored, issuer, keyring, anchor);
    if (isUnderOtherRoot(list, path, anchor))
      return unknown("The status list is not signed under this credential's authority.");
    // A revocation in an outdated list still counts. A clear entry in one does not.
    const found = lookUp(entry, list);
    if (found) return found;
    if (isRevoked(list.path, keyring)) return unknown("The status list's signer has been revoked.");
    const outdated = (list.expires && list.expires <= now) || pathProblem(list.path, now);
    return outdated ? unknown('The status list has expired.') : { result: 'pass', fetchedAt: stored.fetchedAt };
  } catch (error) {
    if (isProblem(error)) return unknown(error.message);
    throw error;
  }
}

/** A station's list is one list under its name and all its addresses, so a door needs no network to check a download. */
const listKey = (url: string) => passListName(url) ?? url;

/** The first list at an address is the current one. Earlier ones are kept for revocations that a restored issuer forgot. */
async function checkEntry(entry: StatusEntry, authentic: Authentic, keyring: Keyring, now: Date): Promise<Answer> {
  if (entry.kind === 'unsupported') return unknown('Its issuer publishes revocations in a way that is not supported.');
  const wanted = listKey(entry.url);
  const lists = authentic.issuer.statusLists.filter(({ url }) => listKey(url) === wanted);
  const answers = await Promise.all(lists.map((stored) => checkList(entry, stored, authentic, keyring, now)));
  const revoked = answers.find(({ problem }) => problem?.code === 'revoked');
  return revoked ?? answers[0] ?? unknown("This station does not have the issuer's status list.");
}

/** Of several passing answers the one with the oldest list is reported, since the policy judges a list's age. */
function worstOf(answers: Answer[]): Answer {
  const all = answers.toSorted((one, other) => ((one.fetchedAt ?? '~') < (other.fetchedAt ?? '~') ? -1 : 1));
  const failure = all.find(({ problem }) => problem?.code === 'revoked') ?? all.find(({ problem }) => problem);
  return failure ?? all.find(({ doubt }) => doubt) ?? all[0] ?? { result: 'none' };
}

type Answered = Answer & { purpose: string };

/** A status list and an identifier list in one `status` tell the same thing, so one answer is enough. */
async function answersOf(authentic: Authentic, keyring: Keyring, now: Date): Promise<Answered[]> {
  const all = await Promise.all(
    authentic.content.status.map(async (entry) => ({
      entry,
      answer: await checkEntry(entry, authentic, keyring, now),
    })),
  );
  const alternatives = all.filter(({ entry }) => entry.kind === 'token' || entry.kind === 'identifier');
  const isSettled = alternatives.some(({ answer }) => answer.result !== 'unknown');
  return all
    .filter((one) => !(isSettled && one.answer.result === 'unknown' && alternatives.includes(one)))
    .flatMap(({ entry, answer }): Answered[] => {
      if (entry.kind === 'bitstring') return [{ ...answer, purpose: entry.purpose }];
      if (answer.problem?.code !== 'suspended') return [{ ...answer, purpose: 'revocation' }];
      return [
        { result: 'pass', purpose: 'revocation' },
        { ...answer, purpose: 'suspension' },
      ];
    });
}

/**
 * The worst result of a credential's status entries and its certificates' CRLs. A missing CRL is a warning to the
 * operator, and does not count against the visitor.
 */
export async function checkStatus(authentic: Authentic, keyring: Keyring, now: Date): Promise<Revocation> {
  const answers = await answersOf(authentic, keyring, now);
  if (isRevoked(authentic.path, keyring)) {
    const message = 'The certificate that signed this credential has been revoked by its authority.';
    answers.push({ ...failed('revoked', message), purpose: 'revocation' });
  }
  const purposes = [...Map.groupBy(answers, ({ purpose }) => purpose)].map(([purpose, own]) => {
    const { result, doubt } = worstOf(own);
    return { purpose, result, ...(doubt !== undefined && { doubt }) };
  });
  return { ...worstOf(answers), purposes };
}
