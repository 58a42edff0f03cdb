import { describeCondition } from './conditions.ts';
import type { Policy } from './schema.ts';

const verbs = { accept: 'accepted', review: 'left to the attendant', reject: 'rejected' };

/** A policy as sentences, for a preview or a terminal. */
export function describePolicy(policy: Policy, sizes: Record<'guestList' | 'blockList', number>): string[] {
  const { types, issuers, minimumAge, guestList, blockList, reentryHours, show, log } = policy;
  const entries = (size: number) => `${size.toLocaleString('en')} ${size === 1 ? 'entry' : 'entries'}`;
  return [
    `Takes ${types.length ? types.join(' or ') : 'any type'} from ${issuers.join(' or ') || 'any trusted issuer'}.`,
    minimumAge && `The visitor must be ${minimumAge} or over.`,
    ...policy.conditions.map((condition) => `Needs: ${describeCondition(condition)}.`),
    guestList && `"${guestList.claim}" must be on the guest list (${entries(sizes.guestList)}).`,
    blockList && `"${blockList.claim}" must not be on the block list (${entries(sizes.blockList)}).`,
    policy.faceCheck && 'The attendant compares each visitor with the photo.',
    `An unproven holder is ${verbs[policy.unprovenHolder]}.`,
    `Unknown revocation is ${verbs[policy.unknownRevocation]}. A status list counts for ${policy.statusMaxAgeHours} hours.`,
    `A second use${reentryHours ? ` within ${reentryHours} hours` : ''} is ${verbs[policy.reentry]}.`,
    `Shows ${show.join(', ') || 'no claims'}. Logs ${log.join(', ') || 'no claims'}.`,
  ].filter((line) => typeof line === 'string');
}
