// The authorization request (OpenID4VP 1.0 §5), by value and as a signed request object (RFC 9101).
import { randomBytes } from 'node:crypto';
import { epochSeconds } from '../../base/epoch.ts';
import { signJwt } from '../../crypto/jws.ts';
import { clientMetadata } from './client-metadata.ts';
import { clientParameters, type Client } from './client.ts';
import { createResponseKey, type ResponseKey } from './encryption.ts';
import { invitationText } from './invitation.ts';
import type { RequestFormat } from './profiles.ts';
import type { Query } from './query.ts';
import type { Style } from './style.ts';

export const requestObjectType = 'oauth-authz-req+jwt';

/** A wallet's list of registered clients holds the exact response URI, so all their requests share this one. */
export const sharedResponseId = 'response';

/** What the requests of one door have in common, until its policy or set-up changes. */
export interface RequestTemplate {
  style: Style;
  client: Client;
  clientName: string;
  formats: RequestFormat[];
  query: Query;
  /** How much `client_metadata` there is. A wallet needs none, unless it has to encrypt. */
  metadata: 'full' | 'brief' | 'none';
  authorizationEndpoint?: string;
  /** Where wallets find the station's `/vp` routes. */
  baseUrl: string;
}

export interface AuthorizationRequest {
  template: RequestTemplate;
  /** Names the request in its URLs and in its encryption key, because not every answer carries `state`. */
  id: string;
  nonce: string;
  state: string;
  /** Exactly as sent, prefix included: what a holder's proof has to name. */
  clientId: string;
  responseUri: string;
  key?: ResponseKey;
  issuedAt: Date;
  expiresAt: Date;
}

/** 32 characters with no padding, so that it stays valid where Inji uses it as base64url without encoding it. */
export const newNonce = () => randomBytes(24).toString('base64url');

export function createRequest(template: RequestTemplate, issuedAt: Date, lifetimeMs: number): AuthorizationRequest {
  const { style, client, baseUrl } = template;
  const id = randomBytes(12).toString('base64url');
  const responseUri = `${baseUrl}/vp/${client.scheme === 'pre-registered' ? sharedResponseId : id}`;
  return {
    template,
    id,
    nonce: newNonce(),
    state: newNonce(),
    clientId: clientParameters(client, style.dialect, responseUri).client_id,
    responseUri,
    ...(style.encryption !== 'none' && { key: createResponseKey(style.encryption, id) }),
    issuedAt,
    expiresAt: new Date(issuedAt.getTime() + lifetimeMs),
  };
}

function queryParameter({ id, template: { style, query, baseUrl } }: AuthorizationRequest) {
  if (query.dcql) return { dcql_query: query.dcql };
  if (style.query === 'definition-uri') return { presentation_definition_uri: `${baseUrl}/vp/${id}/definition` };
  return { presentation_definition: query.definition };
}

function parametersOf(request: AuthorizationRequest) {
  const { style, client, clientName, formats, metadata } = request.template;
  const options = { key: request.key, brief: metadata === 'brief' };
  return {
    ...clientParameters(client, style.dialect, request.responseUri),
    response_type: 'vp_token',
    response_mode: request.key ? 'direct_post.jwt' : 'direct_post',
    response_uri: request.responseUri,
    nonce: request.nonce,
    state: request.state,
    ...queryParameter(request),
    client_metadata: metadata === 'none' ? undefined : clientMetadata(style.dialect, clientName, formats, options),
  };
}

/** Signed when it is fetched, so that it can echo the wallet's nonce (§5.10). Undefined for a request that is not signed. */
export function requestObject(request: AuthorizationRequest, walletNonce?: string): string | undefined {
  const { style, client } = request.template;
  if (!client.signer || style.delivery === 'value') return undefined;
  const claims = {
    ...parametersOf(request),
    aud: 'https://self-issued.me/v2',
    iat: epochSeconds(request.issuedAt),
    exp: epochSeconds(request.expiresAt),
    wallet_nonce: walletNonce,
  };
  return signJwt({ typ: requestObjectType, ...client.signer.header }, claims, client.signer);
}

export function invitationOf(request: AuthorizationRequest): string {
  const { style, client, baseUrl, authorizationEndpoint } = request.template;
  if (style.delivery === 'value') return invitationText(parametersOf(request), authorizationEndpoint);
  const naming = clientParameters(client, style.dialect, request.responseUri);
  if (style.delivery === 'signed-value') return invitationText({ ...naming, request: requestObject(request) });
  return invitationText({
    ...naming,
    request_uri: `${baseUrl}/vp/${request.id}/request`,
    request_uri_method: style.delivery === 'post' ? 'post' : undefined,
  });
}
