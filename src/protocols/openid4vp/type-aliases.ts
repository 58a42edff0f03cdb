import { asList } from '../../base/json.ts';
import type { Candidate } from './candidate.ts';

/**
 * Second names that issuers give a signed type in an inline context, and that stock definitions ask for.
 * No signature covers such a name, so the list is closed: a holder could otherwise call a `Ticket` a `VipTicket`.
 */
const knownAliases = [
  { alias: 'LifeInsuranceCredential', signedType: /\/insurance-context\.json#InsuranceCredential$/ },
];

/** `unsigned` are the credential's paths that its signature does not cover. */
export function withTypeAliases(candidate: Candidate, unsigned: string[]): Candidate {
  const { types, document } = candidate;
  const aliases = knownAliases
    .filter(({ alias, signedType }) => unsigned.includes(`type:${alias}`) && types.some((iri) => signedType.test(iri)))
    .map(({ alias }) => alias);
  if (!aliases.length) return candidate;
  return { ...candidate, document: { ...document, type: [...asList(document.type), ...aliases] } };
}
