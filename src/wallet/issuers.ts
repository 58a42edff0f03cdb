import { asList, asText, isObject, isText, type JsonObject } from '../base/json.ts';
import { excerpt } from '../base/problem.ts';
import { keyFromJwk } from '../crypto/public-key.ts';
import type { WalletIssuer } from './contents.ts';
import { WalletError } from './errors.ts';
import { bodyOf, sendExpectingSuccess, type HttpOptions } from './http.ts';

const toPem = (base64: string) => `-----BEGIN CERTIFICATE-----\n${base64}\n-----END CERTIFICATE-----\n`;

/** The signing keys of a JWKS, and the last certificate of each chain in it. */
export function keysOfJwks(jwks: JsonObject): Pick<WalletIssuer, 'keys' | 'anchors'> {
  const signing = asList(jwks.keys)
    .filter(isObject)
    .filter(({ use }) => use !== 'enc');
  if (!signing.length) throw new WalletError('UntrustedIssuer', 'The issuer publishes no signing key.');
  return {
    keys: signing.map((jwk) => ({ id: asText(jwk.kid), jwk: keyFromJwk(jwk).jwk })),
    anchors: signing.flatMap(({ x5c }) => asList(x5c).slice(-1).filter(isText).map(toPem)),
  };
}

/** From where a Lintel station and Inji Certify publish them. */
export async function fetchIssuerKeys(url: string, http: HttpOptions = {}) {
  const reply = await sendExpectingSuccess(`${url.replace(/\/$/, '')}/.well-known/jwks.json`, {}, http);
  return keysOfJwks(bodyOf(reply));
}

export const untrustedIssuer = (url: string) =>
  new WalletError('UntrustedIssuer', `The issuer at ${excerpt(url)} is not among this wallet's trusted issuers.`);
