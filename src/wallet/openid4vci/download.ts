import { asList, asText, isObject, ownMember, type JsonObject } from '../../base/json.ts';
import { signJwt } from '../../crypto/jws.ts';
import { excerpt } from '../../base/problem.ts';
import type { SigningAlgorithm, SigningKey } from '../../crypto/signing-key.ts';
import { epochSeconds } from '../../base/epoch.ts';
import { WalletError } from '../errors.ts';
import { bodyOf, refusalOf, send, sendExpectingSuccess } from '../http.ts';
import { authorize, clientId, type AuthorizeOptions } from './authorize.ts';
import { fetchMetadata, type Configuration } from './metadata.ts';
import type { Offer } from './offer.ts';

export interface DownloadOptions extends AuthorizeOptions {
  /** The key to bind the credential to. By default, the first of ES256, EdDSA and RS256 that the issuer takes. */
  algorithm?: SigningAlgorithm;
}

const preferred: SigningAlgorithm[] = ['ES256', 'EdDSA', 'RS256'];
const proofLifeSeconds = 300;

function algorithmFor(
  { proof_types_supported }: Configuration,
  wanted: SigningAlgorithm | undefined,
): SigningAlgorithm {
  const taken = proof_types_supported?.jwt?.proof_signing_alg_values_supported ?? preferred;
  const algorithm = (wanted ? [wanted] : preferred).find((name) => taken.includes(name));
  if (!algorithm)
    throw new WalletError('InvalidInput', `This credential needs a key for ${excerpt(taken.join(' or '))}.`);
  return algorithm;
}

/** Speaks OpenID4VCI 1.0 to an issuer with a nonce endpoint, and draft 13, as Inji Certify does, to one without. */
export async function downloadCredential(
  offer: Offer,
  holder: { keyFor: (algorithm: SigningAlgorithm) => SigningKey; now: () => Date },
  options: DownloadOptions,
): Promise<{ credential: JsonObject | string; key: SigningKey }> {
  const metadata = await fetchMetadata(offer.credential_issuer, options);
  const [id] = offer.credential_configuration_ids;
  const configuration = ownMember(metadata.credential_configurations_supported, id);
  if (!configuration) {
    const known = excerpt(Object.keys(metadata.credential_configurations_supported).join(', '), 300);
    throw new WalletError('InvalidOffer', `This issuer has no "${excerpt(id)}". It has: ${known}.`);
  }
  // Before the one-time code is spent.
  const key = holder.keyFor(algorithmFor(configuration, options.algorithm));
  const granted = await authorize(offer, metadata, configuration, options);

  const { nonce_endpoint, credential_endpoint, credential_issuer } = metadata;
  const nonce = nonce_endpoint
    ? asText(bodyOf(await sendExpectingSuccess(nonce_endpoint, { method: 'POST' }, options)).c_nonce)
    : granted.nonce;
  const iat = epochSeconds(holder.now());
  const claims = { iss: clientId, aud: credential_issuer, iat, exp: iat + proofLifeSeconds, nonce };
  const jwt = signJwt({ typ: 'openid4vci-proof+jwt', jwk: key.publicKey.jwk }, claims, key);
  const { format, vct, doctype, credential_definition } = configuration;
  const request = nonce_endpoint
    ? { credential_configuration_id: id, proofs: { jwt: [jwt] } }
    : { format, vct, doctype, credential_definition, proof: { proof_type: 'jwt', jwt } };

  const headers = { authorization: `Bearer ${granted.accessToken}`, 'content-type': 'application/json' };
  const reply = await send(credential_endpoint, { method: 'POST', headers, body: JSON.stringify(request) }, options);
  if (!reply.ok) throw new WalletError('DownloadRefused', `The issuer refused: ${refusalOf(reply)}`);
  const body = bodyOf(reply);
  const { credential } = asList(body.credentials).find(isObject) ?? body;
  if (typeof credential === 'string' || isObject(credential)) return { credential, key };
  throw new WalletError('DownloadRefused', "The issuer's answer holds no credential.");
}
