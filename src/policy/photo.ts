import { standardDocuments } from '../credentials/catalogue/documents.ts';
import type { CredentialFindings } from '../credentials/findings.ts';
import type { Policy } from './schema.ts';
import type { Decision, RuleResult } from './verdict.ts';

/** A photo that settles a rule has to be asked for and shown, whatever `show` says. */
export const comparesFace = ({ faceCheck, noPhoto = 'accept' }: Policy) => faceCheck || noPhoto !== 'accept';

const typesWithPortrait = standardDocuments
  .filter(({ mandatory }) => mandatory.includes('portrait'))
  .flatMap(({ types }) => types);

/** Every licence (ISO 18013-5, table 5) and photo ID has a portrait. One without it may be on a borrowed phone. */
const alwaysHasPhoto = (types: string[]) => types.some((type) => typesWithPortrait.includes(type));

/** With no photo and no holder's proof, nothing ties a credential to whoever shows it. */
export function photoResults(credential: CredentialFindings, otherwise: Decision | undefined): RuleResult[] {
  const { proven, holder, types } = credential;
  if (!otherwise || otherwise === 'accept') return [];
  const rule = 'A photo, or the wallet’s proof';
  if (proven?.face || (holder === 'subject' && !alwaysHasPhoto(types))) return [{ rule, decision: 'accept' }];
  const message = alwaysHasPhoto(types)
    ? 'The ID came without its photo. Ask the visitor to share the photo too.'
    : 'The code has no photo and could be anyone’s. Ask for an ID with a photo.';
  return [{ rule, decision: otherwise, reason: { code: 'no-photo', message } }];
}
