import { Problem } from '../../base/problem.ts';
import { drivingLicenceType, pidDocType } from '../../credentials/catalogue/documents.ts';
import type { Client } from '../../protocols/openid4vp/client.ts';
import { longestInvitation, requestTooLarge, smallInvitation } from '../../protocols/openid4vp/invitation.ts';
import type { Profile } from '../../protocols/openid4vp/profiles.ts';
import { deriveQuery } from '../../protocols/openid4vp/query.ts';
import { createRequest, invitationOf, type RequestTemplate } from '../../protocols/openid4vp/request.ts';
import { carriesMdoc, usesCertificate } from '../../protocols/openid4vp/style.ts';
import { requiredOnly, type PresentationRequirements } from '../../protocols/openid4vp/requirements.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { requirementsOf } from './requirements.ts';

const formatsOf = ({ formats, style }: Profile) =>
  formats.filter((format) => format !== 'mso_mdoc' || carriesMdoc(style));

/**
 * An issuer that is trusted for any type has the whole catalogue asked for, which no QR code holds by value.
 * This keeps the query for any type, the two commonest mdocs, and the types that an issuer is trusted for by name.
 */
function likeliestOnly(core: ChannelContext, requirements: PresentationRequirements): PresentationRequirements {
  const { documents } = requirements;
  if (documents.every(({ types }) => types.length)) return requirements;
  const kept = new Set([drivingLicenceType, pidDocType, ...core.trust.issuers().flatMap(({ types }) => types)]);
  return {
    ...requirements,
    documents: documents.filter(({ known, types }) => !known || types.some((t) => kept.has(t))),
  };
}

function requirementsFor(core: ChannelContext, profile: Profile): PresentationRequirements {
  const { style, documentTypes } = profile;
  const requirements = requirementsOf(core, formatsOf(profile), ({ types }) =>
    documentTypes
      ? types.some((type) => documentTypes.includes(type))
      : // The EU's wallets fail a whole request if one SD-JWT query in it has no `vct_values`.
        types.length > 0 || !usesCertificate(style),
  );
  if (style.query === 'dcql' && !requirements.documents.length) {
    throw new Problem('nothing-to-ask', 'These wallets hold no document that can meet the policy.');
  }
  return requirements;
}

/** The venue's name is what a visitor sees, so it is the last of the metadata to go. */
const withLessMetadata = (template: RequestTemplate): RequestTemplate[] => [
  template,
  { ...template, metadata: 'brief' },
  { ...template, metadata: 'brief', formats: template.formats.slice(0, 1) },
  { ...template, metadata: 'brief', clientName: '' },
  { ...template, metadata: 'brief', formats: template.formats.slice(0, 1), clientName: '' },
  { ...template, metadata: 'none' },
];

/** The door's request for these wallets, in the fullest form that makes a small code, or else that fits in one. */
export function templateFor(core: ChannelContext, profile: Profile, client: Client, baseUrl: string): RequestTemplate {
  const { style, authorizationEndpoint } = profile;
  const requirements = requirementsFor(core, profile);
  const whole: RequestTemplate = {
    style,
    client,
    clientName: core.preferences.get().venueName,
    formats: requirements.formats,
    baseUrl,
    metadata: 'full',
    authorizationEndpoint,
    query: deriveQuery(requirements, profile),
  };
  const firstWithin = (length: number, choices: RequestTemplate[]) =>
    choices.find((choice) => invitationOf(createRequest(choice, core.clock(), 0)).length <= length);

  const small = profile.compact ? firstWithin(smallInvitation, withLessMetadata(whole)) : undefined;
  if (small) return small;
  const likeliest = likeliestOnly(core, requirements);
  const fewer = [likeliest, requiredOnly(likeliest, { dcql: style.query === 'dcql' })];
  const choices = [whole, ...fewer.map((each) => ({ ...whole, query: deriveQuery(each, profile) }))];
  if (style.query === 'definition') choices.push({ ...whole, style: { ...style, query: 'definition-uri' } });
  const fitting = firstWithin(
    longestInvitation,
    profile.compact ? [{ ...whole, metadata: 'brief' }, ...choices] : choices,
  );
  if (!fitting) throw requestTooLarge();
  return fitting;
}
