import { asReason } from '../../base/reason-codes.ts';
import type { CredentialFindings, Findings, Reason } from '../../credentials/findings.ts';
import { isProblem } from '../../base/problem.ts';
import type { Candidate } from '../../protocols/openid4vp/candidate.ts';
import { withImpliedAges } from '../../protocols/openid4vp/implied-ages.ts';
import { matchQuery, type Query } from '../../protocols/openid4vp/query.ts';
import { withTypeAliases } from '../../protocols/openid4vp/type-aliases.ts';
import type { QueryAnswer } from '../../door/attempt.ts';

const notWhatWasAsked: Reason = {
  code: 'not-what-was-asked',
  message: 'The wallet sent another kind of credential than was asked for, or left out a detail that is needed.',
};

function candidateOf({ format, types, proven, unsigned }: CredentialFindings): Candidate {
  const candidate = { format, types: [...types, ...(proven?.typeIris ?? [])], document: proven?.document ?? {} };
  return withImpliedAges(withTypeAliases(candidate, unsigned));
}

/** Matches the signed data of valid findings. Wallets ignore filters, and let the visitor pick freely. */
export async function answerTo(query: Query, { credentials }: Findings): Promise<QueryAnswer> {
  try {
    const { satisfied, matches } = await matchQuery(query, credentials.map(candidateOf));
    const parts = [...Map.groupBy(matches, ({ queryId }) => queryId).values()];
    const answering = parts.map((part) => part.map(({ candidate }) => candidate));
    const asksNothing = query.definition?.input_descriptors.length === 0;
    return { answering, objections: satisfied && (matches.length || asksNothing) ? [] : [notWhatWasAsked] };
  } catch (error) {
    if (!isProblem(error)) throw error;
    return { answering: [], objections: [asReason(error)] };
  }
}
