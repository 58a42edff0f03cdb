import type { TrustedIssuer } from '../../credentials/trust-material.ts';
import { asList, asText, isObject, ownMember } from '../../base/json.ts';
import type { RequestFormat } from '../../protocols/openid4vp/profiles.ts';
import type { Wanted } from '../../protocols/openid4vp/wanted.ts';
import type { ChannelContext } from '../../door/channel.ts';

/** What the issuers' contexts define a type as. Only used to word the request: the answer's types are verified. */
function expansionsOf(type: string, issuers: TrustedIssuer[]): string[] {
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

/** The door's policy, as what to ask a wallet for. */
export function wantedBy({ policy, trust, preferences }: ChannelContext, formats: RequestFormat[]): Wanted {
  const { types, claims } = policy.needs();
  const { venueName } = preferences.get();
  const issuers = trust.issuers();
  return {
    purpose: venueName ? `Entry to ${venueName}` : 'Entry',
    formats,
    types,
    typeIris: [...new Set(types.flatMap((type) => expansionsOf(type, issuers)))],
    knownTypes: issuers.flatMap((issuer) => issuer.types),
    claims,
  };
}
