import type { OutputOf } from '../../server/console-api.ts';
import type { Option } from '../ui/index.ts';

export type PolicyView = OutputOf<'policy.get'>;
export type Policy = PolicyView['policy'];

export interface DraftProps {
  draft: Policy;
  change: (changes: Partial<Policy>) => void;
}

export const decisionOptions: Option<Policy['reentry']>[] = [
  { value: 'accept', label: 'Accept' },
  { value: 'review', label: 'Ask the attendant' },
  { value: 'reject', label: 'Reject' },
];

/** The id of the list of claim names that the screen's fields suggest. */
export const claimSuggestions = 'claim-suggestions';

/** Members in a fixed order, and without those that are unset. */
const membersOf = (policy: Policy) =>
  JSON.stringify(
    Object.entries(policy as Record<string, unknown>)
      .filter(([, value]) => value !== undefined)
      .toSorted(([one], [other]) => one.localeCompare(other)),
  );

export const samePolicy = (one: Policy, other: Policy) => membersOf(one) === membersOf(other);
