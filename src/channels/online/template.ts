import type { Client } from '../../protocols/openid4vp/client.ts';
import { longestInvitation, requestTooLarge } from '../../protocols/openid4vp/invitation.ts';
import type { Profile } from '../../protocols/openid4vp/profiles.ts';
import { deriveQuery } from '../../protocols/openid4vp/query.ts';
import { createRequest, invitationOf, type RequestTemplate } from '../../protocols/openid4vp/request.ts';
import { carriesMdoc } from '../../protocols/openid4vp/style.ts';
import { requiredOnly } from '../../protocols/openid4vp/wanted.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { wantedBy } from './requested-credential.ts';

const formatsOf = ({ formats, style }: Profile) =>
  formats.filter((format) => format !== 'mso_mdoc' || carriesMdoc(style));

/** The door's request for these wallets, in the fullest form that fits in a QR code. */
export function templateFor(core: ChannelContext, profile: Profile, client: Client, baseUrl: string): RequestTemplate {
  const { style } = profile;
  const formats = formatsOf(profile);
  const wanted = wantedBy(core, formats);
  const clientName = core.preferences.get().venueName;
  const whole: RequestTemplate = { style, client, clientName, formats, baseUrl, query: deriveQuery(wanted, profile) };
  const choices: RequestTemplate[] = [whole, { ...whole, query: deriveQuery(requiredOnly(wanted), profile) }];
  if (style.query === 'definition') choices.push({ ...whole, style: { ...style, query: 'definition-uri' } });
  const fitting = choices.find(
    (choice) => invitationOf(createRequest(choice, core.clock(), 0)).length <= longestInvitation,
  );
  if (!fitting) throw requestTooLarge();
  return fitting;
}
