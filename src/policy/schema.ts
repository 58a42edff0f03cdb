import { z } from 'zod';
import { requireTextFile } from '../base/bytes.ts';
import { parseJsonObject } from '../base/json.ts';
import { excerpt } from '../base/problem.ts';
import { parseWith } from '../base/schema.ts';
import { isBound } from './bounds.ts';
import { isFaceClaim } from './claim-names.ts';

/** Refuses members that it does not know, because a misspelt rule would otherwise be no rule at all. */
function onlyMembers<Shape extends z.ZodRawShape>(what: string, shape: Shape) {
  const members = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `"${excerpt(issue.keys.join('", "'))}" is not a member of ${what}. The members are ${members}.`
        : undefined,
  });
}

const name = z.string().trim().min(1, 'must not be empty').max(500);
const names = z.array(name).max(100);
const decision = z.enum(['accept', 'review', 'reject'], 'must be "accept", "review" or "reject"');
const hours = z.number().positive('must be more than 0').max(1_000_000);
const scalar = z.union([name, z.number(), z.boolean()]);

const condition = onlyMembers('a condition', {
  claim: name,
  test: z.enum(['is', 'is-not', 'starts-with', 'at-least', 'at-most', 'present']),
  value: z.union([scalar, z.array(scalar).min(1).max(1000)], 'must be a value, or a list of values').optional(),
}).superRefine(({ claim, test, value }, context) => {
  const refuse = (fault: string) => context.addIssue(`The condition "${excerpt(claim)} ${test}" ${fault}.`);
  if (test === 'present') {
    if (value !== undefined) refuse('takes no value');
  } else if (value === undefined) {
    refuse('needs a value');
  } else if ((test === 'at-least' || test === 'at-most') && !isBound(value)) {
    refuse('needs a number, a date such as 2030-12-31, or "today"');
  }
});

const listRule = onlyMembers('a list', { claim: name });

export const policySchema = onlyMembers('a policy', {
  types: names.default([]),
  issuers: names.default([]),
  minimumAge: z.int('must be a whole number').min(1).max(150).optional(),
  conditions: z.array(condition).max(100).default([]),
  guestList: listRule.optional(),
  blockList: listRule.optional(),
  unprovenHolder: decision.default('accept'),
  unknownRevocation: decision.default('review'),
  statusMaxAgeHours: hours.default(168),
  reentry: decision.default('accept'),
  reentryHours: hours.optional(),
  reentryPer: z.enum(['day', 'week', 'month'], 'must be "day", "week" or "month"').optional(),
  dayEndsAt: z
    .string()
    .regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time such as "04:00"')
    .optional(),
  weekStartsOn: z.enum(['monday', 'sunday', 'saturday'], 'must be "monday", "sunday" or "saturday"').optional(),
  reentryBy: name.optional(),
  reentryByGuest: z.boolean().optional(),
  reentryAfterExit: z.boolean().optional(),
  capacity: z.int('must be a whole number').min(1).optional(),
  faceCheck: z.boolean().default(false),
  noPhoto: decision.optional(),
  show: names.default(['name', 'face']),
  log: names.refine((claims) => !claims.some(isFaceClaim), 'A face is never logged.').default([]),
}).refine(({ reentryPer, reentryHours }) => !reentryPer || !reentryHours, 'Give reentryPer or reentryHours, not both.');

export type Policy = z.output<typeof policySchema>;
export type Condition = Policy['conditions'][number];

export const parsePolicy = (value: unknown): Policy => parseWith(policySchema, value, 'The policy');

export const parsePolicyFile = (bytes: Uint8Array): Policy =>
  parsePolicy(parseJsonObject(requireTextFile(bytes, 'The policy file'), 'The policy file'));

export const defaultPolicy = parsePolicy({});
