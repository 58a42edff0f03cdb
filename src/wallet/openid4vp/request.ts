import { asList, asText, isObject, type JsonObject } from '../../base/json.ts';
import { messageOf } from '../../base/problem.ts';
import { prepareDcql } from '../../protocols/openid4vp/dcql/match.ts';
import { prepareDefinition } from '../../protocols/openid4vp/definition/match.ts';
import { parseDefinition } from '../../protocols/openid4vp/definition/schema.ts';
import type { AnyQuery } from '../../protocols/openid4vp/query.ts';
import { WalletError } from '../errors.ts';
import { sendExpectingSuccess, type HttpOptions } from '../http.ts';
import type { Client } from './client.ts';
import { decodeObject, optionalObject, optionalText, requiredText } from './parameters.ts';

/** A request whose verifier is authenticated and whose parameters are checked. */
export interface AuthorizationRequest {
  client: Client;
  /** What the verifier calls itself. Nobody vouches for it. */
  clientName?: string;
  responseUri: string;
  nonce: string;
  state?: string;
  query: AnyQuery;
  /** OpenID4VP 1.0, as against its drafts. */
  isFinal: boolean;
  /** Present when the answer has to be encrypted. */
  encryption?: { jwk: JsonObject; cipher: string };
}

async function queryOf(parameters: JsonObject, http: HttpOptions): Promise<AnyQuery> {
  const names = ['presentation_definition', 'presentation_definition_uri', 'dcql_query'];
  if (names.filter((name) => parameters[name] !== undefined).length !== 1) {
    throw new WalletError('InvalidQueryParams', `The request needs exactly one of ${names.join(', ')}.`);
  }
  const dcql = optionalObject(parameters, 'dcql_query');
  const uri = optionalText(parameters, 'presentation_definition_uri');
  const written = uri
    ? decodeObject((await sendExpectingSuccess(uri, {}, http)).text, 'The presentation definition')
    : optionalObject(parameters, 'presentation_definition');
  try {
    if (dcql) return await prepareDcql(dcql).then(() => ({ dcql }));
    const definition = parseDefinition(written);
    await prepareDefinition(definition);
    return { definition };
  } catch (error) {
    throw new WalletError('InvalidInput', messageOf(error));
  }
}

function encryptionOf(metadata: JsonObject): AuthorizationRequest['encryption'] {
  const jwk = asList(isObject(metadata.jwks) ? metadata.jwks.keys : [])
    .filter(isObject)
    .find(({ use = 'enc', alg = metadata.authorization_encrypted_response_alg }) => use === 'enc' && alg === 'ECDH-ES');
  if (!jwk) throw new WalletError('MissingInput', 'The request wants an encrypted answer, and gives no ECDH-ES key.');
  const offered = metadata.authorization_encrypted_response_enc ?? metadata.encrypted_response_enc_values_supported;
  const cipher = ['A256GCM', 'A128GCM', 'A128CBC-HS256'].find((name) => asList(offered ?? 'A128GCM').includes(name));
  if (!cipher) throw new WalletError('InvalidInput', 'The request names no cipher that this wallet has.');
  return { jwk, cipher };
}

export async function readRequest(
  parameters: JsonObject,
  verifier: Pick<AuthorizationRequest, 'client' | 'responseUri'>,
  http: HttpOptions,
): Promise<AuthorizationRequest> {
  const invalid = (message: string) => new WalletError('InvalidInput', message);
  const mode = requiredText(parameters, 'response_mode');
  if (!/^direct_post(\.jwt)?$/.test(mode))
    throw invalid('This wallet answers only by direct_post and direct_post.jwt.');
  if (requiredText(parameters, 'response_type') !== 'vp_token')
    throw invalid("The request's response_type is not vp_token.");
  if (parameters.redirect_uri !== undefined) throw invalid('The request has a redirect_uri beside its response_uri.');
  if (parameters.transaction_data !== undefined) throw invalid('This wallet does not confirm transaction data.');
  const [nonce, state] = [requiredText(parameters, 'nonce'), optionalText(parameters, 'state')];
  const metadata = optionalObject(parameters, 'client_metadata') ?? {};
  const query = await queryOf(parameters, http);
  // No parameter states the version. Draft 23 has DCQL too, but other names for these.
  const isDraft = metadata.vp_formats !== undefined || verifier.client.clientId.startsWith('did:');
  return {
    ...verifier,
    clientName: asText(metadata.client_name),
    nonce,
    state,
    query,
    isFinal: query.dcql !== undefined && !isDraft,
    encryption: mode === 'direct_post.jwt' ? encryptionOf(metadata) : undefined,
  };
}
