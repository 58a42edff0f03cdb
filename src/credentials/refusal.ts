import { Problem } from '../base/problem.ts';
import type { EvidenceCode, Findings, Reason } from './findings.ts';

export const refusal = (code: EvidenceCode, message: string) => new Problem(code, message);

export const reasonOf = ({ code, message }: Problem): Reason<EvidenceCode> => ({ code: code as EvidenceCode, message });

export const notACredential = (what: string) => refusal('not-a-credential', `This is not a credential: ${what}.`);

export const altered = (detail = 'its signature does not match') =>
  refusal('bad-signature', `This credential has been altered or forged: ${detail}.`);

export const unsigned = () =>
  refusal('unsigned', 'This credential carries no valid signature, so anyone could have made it.');

/** For an input in which no credential could be made out. */
export const refusedFindings = (problem: Problem): Findings => ({
  status: problem.code === 'unsigned' ? 'invalid' : 'undecodable',
  holder: 'none',
  reasons: [reasonOf(problem)],
  credentials: [],
});
