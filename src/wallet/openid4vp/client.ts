// Who is asking, and whether the request is really theirs.
import { didWebUrl, keyFromDid, withoutFragment } from '../../crypto/did.ts';
import { asList, asText, isObject, type Json, type JsonObject } from '../../base/json.ts';
import type { UnverifiedJwt } from '../../crypto/jws.ts';
import { excerpt, messageOf } from '../../base/problem.ts';
import { keyFromJwk, keyFromMultikey, keyFromPem, type PublicKey } from '../../crypto/public-key.ts';
import { verifySignature } from '../../crypto/signature.ts';
import { WalletError } from '../errors.ts';
import { bodyOf, sendExpectingSuccess, type HttpOptions } from '../http.ts';
import { optionalText, requiredText } from './parameters.ts';

export interface TrustedVerifier {
  clientId: string;
  responseUris: string[];
  /** With `keys` (JWKs) or `jwksUri`, this verifier's requests must be signed. */
  keys?: JsonObject[];
  jwksUri?: string;
}

export interface Client {
  scheme: 'pre-registered' | 'redirect_uri' | 'did';
  /** Exactly as sent, prefix included. */
  clientId: string;
  /** Without the prefix. */
  name: string;
}

export function clientOf(parameters: JsonObject): Client {
  const clientId = requiredText(parameters, 'client_id');
  // Draft 21 names the scheme in a parameter of its own; later versions put it before the first colon.
  const named = optionalText(parameters, 'client_id_scheme');
  const [, prefix = 'pre-registered', rest = clientId] = (named ? null : /^([^:]*):(.*)$/s.exec(clientId)) ?? [];
  const scheme = named ?? prefix;
  if (scheme === 'did') return { scheme, clientId, name: clientId };
  if (scheme === 'decentralized_identifier') return { scheme: 'did', clientId, name: rest };
  if (scheme === 'pre-registered' || scheme === 'redirect_uri') return { scheme, clientId, name: rest };
  throw new WalletError('InvalidVerifier', `This wallet does not take verifiers of the kind "${excerpt(scheme, 40)}".`);
}

const unverified = (cause: string) => new WalletError('JWTVerification', `The request cannot be verified: ${cause}`);

function keyOfMethod({ publicKeyJwk, publicKeyMultibase, publicKeyPem }: JsonObject): PublicKey {
  if (typeof publicKeyMultibase === 'string') return keyFromMultikey(publicKeyMultibase);
  return typeof publicKeyPem === 'string' ? keyFromPem(publicKeyPem) : keyFromJwk(publicKeyJwk);
}

const objectsIn = (list: Json | undefined) => asList(list).filter(isObject);

async function didKeys(did: string, kid: string | undefined, http: HttpOptions): Promise<PublicKey[]> {
  const absolute = (id = '') => (id.startsWith('#') ? did + id : id);
  if (withoutFragment(absolute(kid)) !== did)
    throw new Error("its kid is missing, or is not one of the verifier's DID.");
  const own = keyFromDid(did);
  if (own) return [own];
  const document = bodyOf(await sendExpectingSuccess(didWebUrl(did), {}, http));
  if (document.id !== did) throw new Error('the DID document belongs to another DID.');
  return objectsIn(document.verificationMethod)
    .filter(({ id }) => absolute(asText(id)) === absolute(kid))
    .map(keyOfMethod);
}

async function registeredKeys(verifier: TrustedVerifier | undefined, kid: string | undefined, http: HttpOptions) {
  const published = verifier?.jwksUri ? bodyOf(await sendExpectingSuccess(verifier.jwksUri, {}, http)).keys : [];
  return [...(verifier?.keys ?? []), ...objectsIn(published)]
    .filter((jwk) => jwk.use !== 'enc' && (!kid || jwk.kid === undefined || jwk.kid === kid))
    .map(keyFromJwk);
}

async function checkSignature({ signed }: UnverifiedJwt, finding: Promise<PublicKey[]>): Promise<void> {
  const keys = await finding.catch((error: unknown) => {
    throw unverified(messageOf(error));
  });
  if (!keys.length) throw unverified('no key of this verifier is known under its kid.');
  if (!signed || !keys.some((key) => verifySignature(signed, key))) throw unverified('its signature is wrong.');
}

export interface ClientCheck {
  client: Client;
  responseUri: string;
  requestObject: UnverifiedJwt | undefined;
  trustedVerifiers: TrustedVerifier[];
  shouldValidateClient: boolean;
}

/** Resolves only if this client may receive an answer at `responseUri`. */
export async function authenticateClient(check: ClientCheck, http: HttpOptions): Promise<void> {
  const { client, responseUri, requestObject, trustedVerifiers, shouldValidateClient } = check;
  const kid = asText(requestObject?.header.kid);

  if (client.scheme === 'redirect_uri') {
    if (requestObject) throw new WalletError('InvalidVerifier', 'A verifier known only by its address cannot sign.');
    if (client.name !== responseUri) {
      throw new WalletError('InvalidVerifier', 'The request wants its answer at an address other than its own.');
    }
    return;
  }

  if (client.scheme === 'did') {
    if (!requestObject) throw unverified('a verifier known by a DID has to sign it.');
    return checkSignature(requestObject, didKeys(client.name, kid, http));
  }

  const verifier = trustedVerifiers.find(({ clientId }) => clientId === client.name);
  if (shouldValidateClient && !verifier?.responseUris.includes(responseUri)) {
    const asker = `"${excerpt(client.name)}" at ${excerpt(responseUri)}`;
    throw new WalletError('InvalidVerifier', `The verifier ${asker} is not among this wallet's trusted verifiers.`);
  }
  if (requestObject) return checkSignature(requestObject, registeredKeys(verifier, kid, http));
  if (verifier?.keys?.length || verifier?.jwksUri) throw unverified('this verifier has a key, and has not signed it.');
}
