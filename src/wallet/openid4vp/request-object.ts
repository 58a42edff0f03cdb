import { randomBytes } from 'node:crypto';
import type { JsonObject } from '../../base/json.ts';
import { parseJwt, type UnverifiedJwt } from '../../crypto/jws.ts';
import { messageOf } from '../../base/problem.ts';
import { WalletError } from '../errors.ts';
import { formPost, sendExpectingSuccess, type HttpOptions } from '../http.ts';
import { optionalText } from './parameters.ts';

const mediaType = 'application/oauth-authz-req+jwt';

function decode(token: string): UnverifiedJwt {
  try {
    return parseJwt(token.trim());
  } catch (error) {
    throw new WalletError('DecodingException', `The signed request cannot be read. ${messageOf(error)}`);
  }
}

async function fetchRequestObject(uri: string, method: string, http: HttpOptions): Promise<UnverifiedJwt> {
  if (method !== 'get' && method !== 'post') {
    throw new WalletError('InvalidInput', "The request's request_uri_method is neither get nor post.");
  }
  const walletNonce = method === 'post' ? randomBytes(16).toString('base64url') : undefined;
  const init = walletNonce ? formPost({ wallet_nonce: walletNonce }) : {};
  const headers = new Headers(init.headers);
  headers.set('accept', mediaType);
  const jwt = decode((await sendExpectingSuccess(uri, { ...init, headers }, http)).text);
  if (walletNonce && jwt.payload.wallet_nonce !== walletNonce) {
    throw new WalletError('JWTVerification', "The signed request does not repeat this wallet's nonce.");
  }
  return jwt;
}

/** The request object that a QR code carries or points to, if any. Its signature is not checked yet. */
export async function requestObjectOf(query: JsonObject, now: Date, http: HttpOptions) {
  const [token, uri] = [optionalText(query, 'request'), optionalText(query, 'request_uri')];
  if (token && uri) throw new WalletError('InvalidQueryParams', 'The request has both request and request_uri.');
  const method = optionalText(query, 'request_uri_method') ?? 'get';
  const jwt = uri ? await fetchRequestObject(uri, method, http) : token ? decode(token) : undefined;
  if (!jwt) return undefined;

  const { client_id, client_id_scheme, exp } = jwt.payload;
  if (client_id !== query.client_id || client_id_scheme !== (query.client_id_scheme ?? client_id_scheme)) {
    throw new WalletError('InvalidVerifier', 'The signed request names another verifier than the QR code does.');
  }
  const clockToleranceMs = 60_000;
  if (typeof exp === 'number' && exp * 1000 + clockToleranceMs < now.getTime()) {
    throw new WalletError('JWTVerification', 'The signed request has expired. Scan the code again.');
  }
  return jwt;
}
