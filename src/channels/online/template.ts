import { drivingLicenceType, pidDocType } from '../../credentials/catalogue/documents.ts';
import type { Client } from '../../protocols/openid4vp/client.ts';
import { longestInvitation, requestTooLarge } from '../../protocols/openid4vp/invitation.ts';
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

/** The door's request for these wallets, in the fullest form that fits in a QR code. */
export function templateFor(core: ChannelContext, profile: Profile, client: Client, baseUrl: string): RequestTemplate {
  const { style } = profile;
  const formats = formatsOf(profile);
  // The EU's wallets fail a whole request if one SD-JWT query in it has no `vct_values`.
  const whole = requirementsOf(core, formats, ({ types }) => types.length > 0 || !usesCertificate(style));
  const clientName = core.preferences.get().venueName;
  const likeliest = likeliestOnly(core, whole);
  const shared = { style, client, clientName, formats, baseUrl };
  const least = requiredOnly(likeliest, { dcql: style.query === 'dcql' });
  const choices: RequestTemplate[] = [whole, likeliest, least].map((requirements) => ({
    ...shared,
    query: deriveQuery(requirements, profile),
  }));
  if (style.query === 'definition') {
    choices.push({ ...shared, style: { ...style, query: 'definition-uri' }, query: deriveQuery(whole, profile) });
  }
  const fitting = choices.find(
    (choice) => invitationOf(createRequest(choice, core.clock(), 0)).length <= longestInvitation,
  );
  if (!fitting) throw requestTooLarge();
  return fitting;
}
