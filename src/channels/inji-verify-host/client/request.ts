// A request made on a hosted Inji Verify, and the QR code that leads a wallet to it.
import { Problem } from '../../../base/problem.ts';
import { addressProblem } from '../../../protocols/openid4vp/address.ts';
import { clientMetadata } from '../../../protocols/openid4vp/client-metadata.ts';
import { clientParameters, type ClientParameters } from '../../../protocols/openid4vp/client.ts';
import { deriveDefinition } from '../../../protocols/openid4vp/definition/derive.ts';
import type { Definition } from '../../../protocols/openid4vp/definition/schema.ts';
import { invitationText, longestInvitation, requestTooLarge } from '../../../protocols/openid4vp/invitation.ts';
import { profiles, type Profile } from '../../../protocols/openid4vp/profiles.ts';
import { newNonce } from '../../../protocols/openid4vp/request.ts';
import { requiredOnly, type PresentationRequirements } from '../../../protocols/openid4vp/requirements.ts';
import type { HostClient } from './client.ts';

export interface HostedPlan {
  url: string;
  /** One that wallets have registered for this host, or empty. */
  clientId: string;
  clientName: string;
  profile: Profile;
  requirements: PresentationRequirements;
}

export interface HostedRequest {
  transactionId: string;
  requestId: string;
  nonce: string;
  clientId: string;
  definition: Definition;
  invitation: string;
  comparesNonce: boolean;
}

/** Why a hosted Inji Verify cannot serve these wallets, if so. */
export function hostingProblem(profile: Profile): string | undefined {
  const { style } = profile;
  if (style.query === 'dcql') return 'Inji Verify does not speak OpenID4VP 1.0 or DCQL.';
  const isForMdocs =
    profile === profiles['inji-0.17-mdoc'] || (style.encryption === 'X25519' && style.client === 'redirect_uri');
  return isForMdocs ? 'Inji Verify takes no mdocs.' : undefined;
}

export const hostedFormats = ({ formats }: Profile) => formats.filter((name) => name === 'ldp_vc' || name === 'sd-jwt');

/** Learns what the host can do, and gives a function that makes one request on it. */
export async function meetHost(client: HostClient, plan: HostedPlan): Promise<() => Promise<HostedRequest>> {
  const { profile, requirements, clientName } = plan;
  const { dialect } = profile.style;
  // The host signs in draft 23 only, so older wallets get an unsigned request.
  const fixedId = plan.clientId || (dialect === 'draft-21' ? undefined : await client.did());
  const comparesNonce = await client.comparesNonce();
  // A host drops `optional`, which is harmless in the form made for Inji.
  const definitions = [requirements, requiredOnly(requirements)].map((asked) =>
    deriveDefinition(asked, { inji: true }),
  );
  let responseUri = `${plan.url}/vp-submission/direct-post`;

  function requireUsable(url: string): string {
    const problem = addressProblem(url, profile.addresses);
    if (problem) throw new Problem('unusable-address', `The host sends wallets to ${new URL(url).origin}. ${problem}`);
    return url;
  }

  async function create(definition: Definition, mayCorrect = true): Promise<HostedRequest> {
    const naming: ClientParameters = fixedId
      ? { client_id: fixedId }
      : clientParameters({ scheme: 'redirect_uri' }, dialect, responseUri);
    const nonce = newNonce();
    const created = await client.create(naming.client_id, nonce, definition);
    const { transactionId, requestId } = created;
    const request = { transactionId, requestId, nonce, clientId: naming.client_id, definition, comparesNonce };
    if ('requestUri' in created) {
      return { ...request, invitation: invitationText({ ...naming, request_uri: requireUsable(created.requestUri) }) };
    }
    const guessed = responseUri;
    responseUri = requireUsable(created.authorizationDetails.responseUri);
    // Such a client id repeats the response URI, and the host's public address may differ from the one called.
    if (!fixedId && guessed !== responseUri && mayCorrect) return create(definition, false);
    const invitation = invitationText({
      ...naming,
      response_type: 'vp_token',
      response_mode: 'direct_post',
      response_uri: responseUri,
      nonce,
      state: requestId,
      presentation_definition: definition,
      client_metadata: clientMetadata(dialect, clientName, requirements.formats),
    });
    return { ...request, invitation };
  }

  return async () => {
    for (const definition of definitions) {
      const request = await create(definition);
      if (request.invitation.length <= longestInvitation) return request;
    }
    throw requestTooLarge();
  };
}
