// Which of a visitor's credentials the policy is held to.
import type { PolicyCode } from '../base/reason-codes.ts';
import { applyRules, type Circumstances, type ProvenCredential, type RuleResult } from './rules.ts';
import type { Policy } from './schema.ts';
import { decisionOf, severity } from './severity.ts';

/** The operator's choice for a published list spares its visitors the Check. It never lifts a policy's rejection. */
const policyFor = ({ proven }: ProvenCredential, policy: Policy): Policy =>
  proven.unknownRevocationAccepted && policy.unknownRevocation === 'review'
    ? { ...policy, unknownRevocation: 'accept' }
    : policy;

interface Choice {
  index: number;
  results: RuleResult[];
  companions: number[];
}

/** A ticket that was asked for beside an ID need not be an ID too. It fails only by what it does show. */
const excusedInCompanion = new Set<PolicyCode | undefined>([
  'wrong-type',
  'claim-missing',
  'age-unknown',
  'face-check',
]);

const typeOf = (credential?: ProvenCredential) => JSON.stringify([...new Set(credential?.types)].sort());
const rank = ({ results }: Choice) => severity[decisionOf(results)];
const faults = ({ results }: Choice) => results.filter(({ reason }) => reason).length;
const having = (code: PolicyCode) => (result: RuleResult) => result.reason?.code === code;

/** Each rule once, with its worst result. */
function merged(own: RuleResult[], others: RuleResult[]): RuleResult[] {
  const weight = ({ decision, reason }: RuleResult) => severity[decision] + (reason ? 1 : 0);
  const results = [...own];
  for (const other of others) {
    const at = results.findIndex(({ rule }) => rule === other.rule);
    const known = results[at];
    if (!known) results.push(other);
    else if (weight(other) > weight(known)) results[at] = other;
  }
  return results;
}

/**
 * The others that would have got as far. They are used up with the chosen one, or else the same presentation would
 * get in again in another order, or with one left out.
 */
function equalsOf({ index, results }: Choice, choices: Choice[]): number[] {
  if (decisionOf(results) === 'reject') return [];
  const isNoWorse = ({ decision, reason }: RuleResult) =>
    decision === 'accept' || results.some((own) => own.decision === decision && own.reason?.code === reason?.code);
  return choices.filter((other) => other.index !== index && other.results.every(isNoWorse)).map(({ index }) => index);
}

/**
 * One credential has to meet every rule, so that one person's age cannot be added to another's ticket.
 * With a query, it is one of those `answering`, and the rest of them are judged with it.
 */
export function chooseCredentials(
  credentials: ProvenCredential[],
  policy: Policy,
  at: Circumstances,
  answering: number[][] = [],
): Choice | undefined {
  const judged = credentials.map((credential) => applyRules(credential, policyFor(credential, policy), at));

  const asked = [...judged.keys()].filter((index) => answering.some((part) => part.includes(index)));

  /** Else a second ticket, with its birth date or name withheld, would succeed on the strength of the first. */
  const isOtherKind = (other: number, index: number) =>
    typeOf(credentials[other]) !== typeOf(credentials[index]) &&
    answering.some((part) => part.includes(other) && !part.includes(index));

  function choiceOf(index: number): Choice {
    const companions = asked.filter((other) => other !== index);
    const binding = companions.flatMap((other) =>
      (judged[other] ?? []).filter(
        ({ reason }) => reason && !(excusedInCompanion.has(reason.code) && isOtherKind(other, index)),
      ),
    );
    return { index, companions, results: merged(judged[index] ?? [], binding) };
  }

  // Who the visitor is, or may be, holds whichever credential shows it.
  const blocked = judged.findIndex((results) => results.some(having('on-block-list')));
  if (blocked >= 0) return choiceOf(blocked);
  const doubt = judged.flat().find(having('like-block-list'));
  const choices = (asked.length ? asked : [...judged.keys()]).map(choiceOf);
  const [first] = choices.toSorted((a, b) => rank(a) - rank(b) || faults(a) - faults(b));
  const best = first && !asked.length ? { ...first, companions: equalsOf(first, choices) } : first;
  if (!best || !doubt) return best;
  return { ...best, results: [doubt, ...best.results.filter((result) => !having('like-block-list')(result))] };
}
