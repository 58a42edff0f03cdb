import type { RuleResult } from './rules.ts';
import type { Decision } from './verdict.ts';

export const severity: Record<Decision, number> = { accept: 0, review: 1, reject: 2 };

export const worstFirst = (results: RuleResult[]) =>
  results.toSorted((a, b) => severity[b.decision] - severity[a.decision]);

export const decisionOf = (results: RuleResult[]) => worstFirst(results)[0]?.decision ?? 'accept';
