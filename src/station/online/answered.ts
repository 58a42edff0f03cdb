import type { Findings, Reason } from '../../credentials/findings.ts';
import { isProblem } from '../../encoding/problem.ts';
import type { Candidate } from '../../openid4vp/candidate.ts';
import { matchQuery, type Query } from '../../openid4vp/query.ts';

const candidatesIn = ({ credentials }: Findings): Candidate[] =>
  credentials.flatMap(({ format, types, proven }) =>
    proven ? [{ format, types: [...types, ...proven.typeIris], document: proven.document }] : [],
  );

/** Why the signed data does not answer the query, if so. Wallets ignore filters, and let the visitor pick freely. */
export async function unanswered(query: Query, findings: Findings): Promise<Reason[]> {
  try {
    const { satisfied, matches } = await matchQuery(query, candidatesIn(findings));
    const asksNothing = query.definition?.input_descriptors.length === 0;
    if (satisfied && (matches.length || asksNothing)) return [];
  } catch (error) {
    if (!isProblem(error)) throw error;
    return [{ code: error.code, message: error.message }];
  }
  return [
    {
      code: 'not-what-was-asked',
      message: 'The wallet sent another kind of credential than was asked for, or left out a detail that is needed.',
    },
  ];
}
