import { capitalize } from '../base/capitalize.ts';
import { describeCondition } from './conditions.ts';
import type { Policy } from './schema.ts';

const verbs = { accept: 'accepted', review: 'left to the attendant', reject: 'rejected' };

function describeReentry(policy: Policy) {
  const { reentry, reentryHours, reentryPer, reentryBy, dayEndsAt, weekStartsOn = 'monday' } = policy;
  const within = reentryPer ? ` in one ${reentryPer}` : reentryHours ? ` within ${reentryHours} hours` : '';
  const limited = reentry !== 'accept';
  return [
    `A second use${within} is ${verbs[reentry]}.`,
    reentryPer === 'week' && `The week starts on ${capitalize(weekStartsOn)}.`,
    dayEndsAt && `The day ends at ${dayEndsAt}.`,
    limited && reentryBy && `An issuer's credentials with the same "${reentryBy}" are one person.`,
    limited && policy.reentryByGuest && policy.guestList && 'A row of the guest list is one person.',
    limited && policy.reentryAfterExit && 'Whoever is scanned out may come back in.',
  ];
}

/** A policy as sentences, for a preview or a terminal. */
export function describePolicy(policy: Policy, sizes: Record<'guestList' | 'blockList', number>): string[] {
  const { types, issuers, minimumAge, guestList, blockList, show, log } = policy;
  const entries = (size: number) => `${size.toLocaleString('en')} ${size === 1 ? 'entry' : 'entries'}`;
  return [
    `Takes ${types.length ? types.join(' or ') : 'any type'} from ${issuers.join(' or ') || 'any trusted issuer'}.`,
    minimumAge && `The visitor must be ${minimumAge} or over.`,
    ...policy.conditions.map((condition) => `Needs: ${describeCondition(condition)}.`),
    guestList && `"${guestList.claim}" must be on the guest list (${entries(sizes.guestList)}).`,
    blockList && `"${blockList.claim}" must not be on the block list (${entries(sizes.blockList)}).`,
    policy.faceCheck && 'The attendant compares each visitor with the photo.',
    policy.noPhoto && `A credential with neither a photo nor a holder's proof is ${verbs[policy.noPhoto]}.`,
    `An unproven holder is ${verbs[policy.unprovenHolder]}.`,
    `Unknown revocation is ${verbs[policy.unknownRevocation]}. A status list counts for ${policy.statusMaxAgeHours} hours.`,
    ...describeReentry(policy),
    policy.capacity && `At most ${policy.capacity} people are inside at once.`,
    `Shows ${show.join(', ') || 'no claims'}. Logs ${log.join(', ') || 'no claims'}.`,
  ].filter((line) => typeof line === 'string');
}
