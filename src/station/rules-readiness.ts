// Finds rules that turn away the very people whom the door was set up for, before the queue does.
import type { Health } from './health.ts';
import type { Station } from './station.ts';
import type { Reason } from '../credentials/findings.ts';
import { policyEditor } from '../policy/editor.ts';
import { applyRules, isProven } from '../policy/rules.ts';
import type { Policy } from '../policy/schema.ts';

const passesTried = 10;
const rejectionsInARow = 3;

/** These say that the rules and the code do not fit, where "under-age" says something of the visitor. */
const misfits: string[] = ['claim-missing', 'age-unknown', 'wrong-type', 'wrong-issuer'];

/** By the rules alone, so that passes for next week's event are tried today. */
async function rejectionsOf({ verifier, policy: store, clock }: Station, policy: Policy, code: string) {
  const { credentials } = await verifier.verify({ kind: 'file', bytes: Buffer.from(code) });
  const at = { now: clock(), guestList: store.lookup('guestList'), blockList: store.lookup('blockList') };
  return credentials
    .filter(isProven)
    .flatMap((credential) => applyRules(credential, policy, at))
    .flatMap(({ decision, reason }): Reason[] => (decision === 'reject' && reason ? [reason] : []));
}

/** Tries the printed codes of the newest passes. A pass gets in if any one of its codes does. */
export async function passesTurnedAway(station: Station, policy: Policy): Promise<Health | undefined> {
  const { passes } = station.passes.service.register.page({}, passesTried);
  const tried = await Promise.all(
    passes
      .filter(({ state, codes }) => state === 'valid' && codes.length > 0)
      .map(({ codes }) => Promise.all(codes.map(({ text }) => rejectionsOf(station, policy, text)))),
  );
  const turnedAway = (causes: string[]) =>
    tried.flatMap((codes) => {
      const reasons = codes.map((rejections) => rejections.find(({ code }) => causes.includes(code)));
      return reasons.every(Boolean) ? (reasons[0] ?? []) : [];
    });
  // Some pass holders may well be missing from a guest list. If all are, it is matched on the wrong column.
  const unlisted = turnedAway([...misfits, 'not-on-guest-list']);
  const isEveryone = unlisted.length === tried.length;
  const reasons = isEveryone ? unlisted : turnedAway(misfits);
  if (!reasons[0]) return undefined;
  const which = isEveryone ? 'your newest passes' : `${reasons.length} of your ${tried.length} newest passes`;
  return {
    tone: isEveryone && station.trust.count() === 0 ? 'bad' : 'warn',
    message: `These rules reject the printed codes of ${which}. ${reasons[0].message}`,
    remedy: `Change the ${policy.guestList ? 'rule or what the guest list is matched on' : 'rule'}, or issue passes that meet it.`,
  };
}

/** What another issuer's codes lack is known only once some have been shown. */
async function visitorsTurnedAway({ audit }: Station, version: number): Promise<Health | undefined> {
  const { entries } = await audit.page({ kind: 'check-in' }, { limit: rejectionsInARow });
  const reasons = entries
    .filter(({ policyVersion }) => policyVersion === version)
    .flatMap(({ reasons }) => reasons?.find(({ code }) => misfits.includes(code)) ?? []);
  if (!reasons[0] || reasons.length < rejectionsInARow) return undefined;
  const message = `The last ${rejectionsInARow} visitors were all rejected. ${reasons[0].message}`;
  return { tone: 'warn', message, remedy: 'Try one of their codes on the Policy screen.' };
}

function ageOnItsWord({ minimumAge, noPhoto, faceCheck, unprovenHolder }: Policy): Health | undefined {
  if (!minimumAge || noPhoto || faceCheck || unprovenHolder !== 'accept') return undefined;
  const message = 'A code with no photo passes the age check, though it could be anyone’s.';
  return { tone: 'warn', message, remedy: 'Under Policy, send it to the attendant.' };
}

export async function rulesHealth(station: Station): Promise<Health> {
  const { policy, version, warnings } = policyEditor(station).state();
  const findings = [
    await passesTurnedAway(station, policy),
    ...warnings.map((message): Health => ({ tone: 'warn', message })),
    await visitorsTurnedAway(station, version),
    ageOnItsWord(policy),
  ];
  return findings.find(Boolean) ?? { tone: 'good', message: 'No rule is seen to turn everyone away.' };
}
