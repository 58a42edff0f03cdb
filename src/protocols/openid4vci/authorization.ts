import { sha256, toBase64Url } from '../../base/bytes.ts';
import { Refusal } from './refusal.ts';

export const preAuthorizedGrant = 'urn:ietf:params:oauth:grant-type:pre-authorized_code';

export type Parameters = Partial<Record<string, string>>;

export interface AuthorizationRequest {
  clientId: string;
  redirectUri: string;
  codeChallenge: string;
  state?: string;
}

/** RFC 8252 §7: an app's own scheme, an https link, or loopback. */
function leadsToWallet({ protocol, hostname, hash }: URL): boolean {
  if (hash) return false;
  if (protocol === 'http:') return ['127.0.0.1', '[::1]', 'localhost'].includes(hostname);
  return !/^(javascript|vbscript|data|blob|file|about|ftp|wss?):$/.test(protocol);
}

/** Wallets are public clients that nobody registers, so PKCE is what ties the code to the one that asked. */
export function readAuthorizationRequest(parameters: Parameters): AuthorizationRequest {
  const { response_type, client_id, redirect_uri = '', code_challenge = '', code_challenge_method, state } = parameters;
  if (response_type !== 'code') throw new Refusal('unsupported_response_type', 'The response_type must be code.');
  if (!client_id) throw new Refusal('invalid_request', 'The request has no client_id.');
  const redirect = URL.parse(redirect_uri);
  if (!redirect || !leadsToWallet(redirect)) {
    throw new Refusal('invalid_request', "The redirect_uri must be an app's own, an https address or loopback.");
  }
  if (code_challenge_method !== 'S256' || !/^[\w-]{43}$/.test(code_challenge)) {
    throw new Refusal('invalid_request', 'The request needs a PKCE code_challenge with the method S256.');
  }
  return { clientId: client_id, redirectUri: redirect_uri, codeChallenge: code_challenge, state };
}

export function redirectWithCode({ redirectUri, state }: AuthorizationRequest, code: string, issuer: string): string {
  const url = new URL(redirectUri);
  url.searchParams.set('code', code);
  url.searchParams.set('iss', issuer);
  if (state !== undefined) url.searchParams.set('state', state);
  return url.href;
}

/** Whether a token request comes from the wallet that began the sign-in. */
export function continues(request: AuthorizationRequest, form: Parameters): boolean {
  const { code_verifier = '', redirect_uri, client_id = request.clientId } = form;
  return (
    toBase64Url(sha256(code_verifier)) === request.codeChallenge &&
    redirect_uri === request.redirectUri &&
    client_id === request.clientId
  );
}
