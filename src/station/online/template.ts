import type { Client } from '../../openid4vp/client.ts';
import { longestInvitation, requestTooLarge } from '../../openid4vp/invitation.ts';
import type { Profile } from '../../openid4vp/profiles.ts';
import { deriveQuery } from '../../openid4vp/query.ts';
import { createRequest, invitationOf, type RequestTemplate } from '../../openid4vp/request.ts';
import { carriesMdoc } from '../../openid4vp/style.ts';
import { requiredOnly } from '../../openid4vp/wanted.ts';
import type { Core } from '../core.ts';
import { wantedBy } from './wanted.ts';

const formatsOf = ({ formats, style }: Profile) =>
  formats.filter((format) => format !== 'mso_mdoc' || carriesMdoc(style));

/** The door's request for these wallets, in the fullest form that fits in a QR code. */
export function templateFor(core: Core, profile: Profile, client: Client, baseUrl: string): RequestTemplate {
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
