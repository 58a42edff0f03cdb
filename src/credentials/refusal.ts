import { Problem } from '../base/problem.ts';
import { isEvidenceCode, type EvidenceCode } from '../base/reason-codes.ts';
import type { Findings, Reason } from './findings.ts';

export const refusal = (code: EvidenceCode, message: string) => new Problem(code, message);

/** A problem that is no fault of a known kind still refuses the credential, as one that cannot be read. */
export const reasonOf = ({ code, message }: Problem): Reason<EvidenceCode> => ({
  code: isEvidenceCode(code) ? code : 'malformed',
  message,
});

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
