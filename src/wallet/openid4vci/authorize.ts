// The two ways to an access token: a pre-authorized code, or a sign-in with PKCE (RFC 7636).
import { randomBytes } from 'node:crypto';
import { sha256, toBase64Url } from '../../base/bytes.ts';
import { asText } from '../../base/json.ts';
import { excerpt } from '../../base/problem.ts';
import { preAuthorizedGrant } from '../../protocols/openid4vci/authorization.ts';
import { WalletError } from '../errors.ts';
import { bodyOf, formPost, refusalOf, send, type HttpOptions } from '../http.ts';
import type { Configuration, Metadata } from './metadata.ts';
import type { Offer } from './offer.ts';

export const clientId = 'lintel-wallet';
const redirectUri = 'org.lintel.wallet:/signed-in';

/** Takes the holder to the issuer's sign-in page, and gives the address that the issuer then redirects to. */
export type SignIn = (authorizationUrl: string) => Promise<string>;

export interface AuthorizeOptions extends HttpOptions {
  signIn?: SignIn;
  /** For an offer that is protected by a transaction code. */
  transactionCode?: string;
}

/** Signs in at a Lintel station, whose page asks for nothing but the one-time code from the desk. */
export const signInWithDeskCode =
  (code: string, http: HttpOptions = {}): SignIn =>
  async (authorizationUrl) => {
    const reply = await send(authorizationUrl, formPost({ desk_code: code }), http);
    const location = reply.headers.get('location');
    if (location) return location;
    const cause = reply.status === 403 ? 'the code from the desk is wrong, used or expired.' : refusalOf(reply);
    throw new WalletError('DownloadRefused', `The sign-in failed: ${cause}`);
  };

async function signedInGrant({ grants }: Offer, { server }: Metadata, { scope }: Configuration, signIn?: SignIn) {
  if (!server.authorization_endpoint) throw new WalletError('DownloadRefused', 'This issuer has no sign-in page.');
  if (!signIn) throw new WalletError('MissingInput', 'This issuer wants a sign-in: give the code from the desk.');
  const [verifier, state] = [toBase64Url(randomBytes(32)), toBase64Url(randomBytes(16))];
  const url = new URL(server.authorization_endpoint);
  const parameters = {
    response_type: 'code',
    client_id: clientId,
    redirect_uri: redirectUri,
    scope,
    state,
    issuer_state: grants.authorization_code?.issuer_state,
    code_challenge: toBase64Url(sha256(verifier)),
    code_challenge_method: 'S256',
  };
  for (const [name, value] of Object.entries(parameters)) if (value) url.searchParams.set(name, value);

  const answer = URL.parse(await signIn(url.href))?.searchParams;
  if (answer?.get('state') !== state || (answer.get('iss') ?? server.issuer) !== server.issuer) {
    throw new WalletError('DownloadRefused', 'The answer to the sign-in belongs to another request or issuer.');
  }
  const code = answer.get('code');
  if (!code)
    throw new WalletError('DownloadRefused', `The sign-in failed: ${excerpt(answer.get('error') ?? 'no code')}.`);
  return { grant_type: 'authorization_code', code, code_verifier: verifier, redirect_uri: redirectUri };
}

export async function authorize(
  offer: Offer,
  metadata: Metadata,
  configuration: Configuration,
  options: AuthorizeOptions,
) {
  const offered = offer.grants[preAuthorizedGrant];
  if (offered?.tx_code && !options.transactionCode) {
    throw new WalletError('MissingInput', 'This offer needs the transaction code that the issuer gave you.');
  }
  const grant = offered
    ? {
        grant_type: preAuthorizedGrant,
        'pre-authorized_code': offered['pre-authorized_code'],
        tx_code: offered.tx_code && options.transactionCode,
      }
    : await signedInGrant(offer, metadata, configuration, options.signIn);
  const reply = await send(metadata.server.token_endpoint, formPost({ ...grant, client_id: clientId }), options);
  const { access_token, c_nonce } = bodyOf(reply);
  const accessToken = asText(access_token);
  if (!reply.ok || !accessToken) throw new WalletError('DownloadRefused', `The issuer refused: ${refusalOf(reply)}`);
  return { accessToken, nonce: asText(c_nonce) };
}
