import { createPublicKey, randomUUID } from 'node:crypto';
import { sha256 } from '../../base/bytes.ts';
import { asText, type JsonObject } from '../../base/json.ts';
import { draftTranscript, finalTranscript } from '../../protocols/openid4vp/transcript.ts';
import type { Definition } from '../../protocols/openid4vp/definition/schema.ts';
import { WalletError } from '../errors.ts';
import type { Disclosure } from '../../credentials/presentations/presentation.ts';
import type { AuthorizationRequest } from './request.ts';

/** A signed presentation, and the input descriptor or credential query that it answers. */
export interface Answer {
  queryId: string;
  format: Disclosure['format'];
  token: JsonObject | string;
}

export function transcriptOf(request: AuthorizationRequest, walletNonce: string): Buffer | undefined {
  const { client, responseUri, nonce, isFinal, encryption } = request;
  const handover = { clientId: client.clientId, responseUri, nonce };
  // In the drafts the wallet's nonce reaches the verifier only in the header of an encrypted answer.
  if (!isFinal) return encryption && draftTranscript(handover, walletNonce);
  if (!encryption) return finalTranscript(handover, null);
  const { crv, kty, x, y } = encryption.jwk;
  return finalTranscript(handover, sha256(JSON.stringify({ crv, kty, x, y })));
}

function mapEntry(definition: Definition, { queryId: id, format }: Answer, path: string): JsonObject {
  const nested = (outer: string, inner: string, innerPath: string) => ({
    id,
    format: outer,
    path,
    path_nested: { id, format: inner, path: innerPath },
  });
  if (format === 'ldp_vc') return nested('ldp_vp', 'ldp_vc', '$.verifiableCredential[0]');
  if (format === 'jwt_vc') return nested('jwt_vp_json', 'jwt_vc_json', '$.vp.verifiableCredential[0]');
  if (format === 'mso_mdoc') return { id, format, path };
  const asked = definition.input_descriptors.find((descriptor) => descriptor.id === id)?.format ?? definition.format;
  return { id, format: asked?.['vc+sd-jwt'] && !asked['dc+sd-jwt'] ? 'vc+sd-jwt' : 'dc+sd-jwt', path };
}

function membersOf({ query: { definition }, isFinal }: AuthorizationRequest, answers: Answer[]): JsonObject {
  const tokensOf = (some: Answer[]) => some.map(({ token }) => token);
  if (!definition) {
    const byQuery = [...Map.groupBy(answers, ({ queryId }) => queryId)];
    return {
      vp_token: Object.fromEntries(byQuery.map(([id, some]) => [id, isFinal ? tokensOf(some) : some[0]?.token])),
    };
  }
  const isSingle = answers.length === 1;
  return {
    vp_token: isSingle ? answers[0]?.token : tokensOf(answers),
    presentation_submission: {
      id: randomUUID(),
      definition_id: definition.id,
      descriptor_map: answers.map((answer, at) => mapEntry(definition, answer, isSingle ? '$' : `$[${at}]`)),
    },
  };
}

async function encrypt(
  members: JsonObject,
  { jwk, cipher }: NonNullable<AuthorizationRequest['encryption']>,
  nonces: { apu: Buffer; apv: Buffer },
) {
  const { CompactEncrypt } = await import('jose/jwe/compact/encrypt');
  try {
    const [kty, crv, x, y] = [jwk.kty, jwk.crv, jwk.x, jwk.y].map(asText);
    return await new CompactEncrypt(Buffer.from(JSON.stringify(members)))
      .setProtectedHeader({ alg: 'ECDH-ES', enc: cipher, kid: asText(jwk.kid) })
      .setKeyManagementParameters(nonces)
      .encrypt(createPublicKey({ key: { kty, crv, x, y }, format: 'jwk' }));
  } catch {
    throw new WalletError('InvalidInput', "The answer cannot be encrypted to the verifier's key.");
  }
}

/** The form fields that carry the answers. */
export async function responseFields(request: AuthorizationRequest, answers: Answer[], walletNonce: string) {
  const members = { ...membersOf(request, answers), ...(request.state && { state: request.state }) };
  if (request.encryption) {
    const nonces = { apu: Buffer.from(walletNonce), apv: Buffer.from(request.nonce) };
    return { response: await encrypt(members, request.encryption, nonces) };
  }
  return Object.fromEntries(
    Object.entries(members).map(([name, value]) => [name, asText(value) ?? JSON.stringify(value)]),
  );
}
