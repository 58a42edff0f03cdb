import type { CredentialFindings } from '../credentials/findings.ts';
import type { Policy } from './schema.ts';
import type { Decision, RuleResult } from './verdict.ts';

/** A photo that settles a rule has to be asked for and shown, whatever `show` says. */
export const comparesFace = ({ faceCheck, noPhoto = 'accept' }: Policy) => faceCheck || noPhoto !== 'accept';

/** With no photo and no holder's proof, nothing ties a credential to whoever shows it. */
export function photoResults({ proven, holder }: CredentialFindings, otherwise: Decision | undefined): RuleResult[] {
  if (!otherwise || otherwise === 'accept') return [];
  const rule = 'A photo, or the wallet’s proof';
  if (proven?.face || holder === 'subject') return [{ rule, decision: 'accept' }];
  const message = 'The code has no photo and could be anyone’s. Ask for an ID with a photo.';
  return [{ rule, decision: otherwise, reason: { code: 'no-photo', message } }];
}
