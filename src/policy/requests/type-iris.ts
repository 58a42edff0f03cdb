import { asList, asText, isObject, ownMember } from '../../base/json.ts';
import type { TrustedIssuer } from '../../credentials/trust-material.ts';

/** The IRIs that the issuers' contexts expand a W3C type to. Only used to word the request: the answer's types are verified. */
export function typeIrisOf(type: string, issuers: TrustedIssuer[]): string[] {
  return issuers
    .flatMap(({ contexts }) => contexts.flatMap(({ document }) => asList(document['@context'])))
    .filter(isObject)
    .flatMap((context) => {
      const term = ownMember(context, type);
      const vocabulary = asText(context['@vocab']) ?? '';
      const id = asText(isObject(term) ? term['@id'] : term) ?? (vocabulary && type);
      if (!id) return [];
      const [, prefix, rest = ''] = /^([^:]+):(.*)$/.exec(id) ?? [];
      if (!prefix) return [vocabulary + id];
      const base = asText(ownMember(context, prefix));
      return [base ? base + rest : id];
    });
}
