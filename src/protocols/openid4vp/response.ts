// The authorization response, plain or encrypted (OpenID4VP 1.0 §8.2 and §8.3).
import { fromUtf8 } from '../../base/bytes.ts';
import { asText, isObject, isText, parseJsonObject, type Json, type JsonObject } from '../../base/json.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { malformed, Problem } from '../../base/problem.ts';
import { affordable } from './affordable-json.ts';
import { decryptAside } from './decrypt-aside.ts';
import { headerOf } from './encryption.ts';
import type { Form } from './form.ts';
import type { AuthorizationRequest } from './request.ts';
import { draftTranscript, finalTranscript, walletNoncesIn } from './transcript.ts';
import { readVpToken, unwrap } from './vp-token.ts';
import type { WalletError } from './wallet-error.ts';

/** Addressed to the request, and well formed. Nothing in the tokens is verified. */
export type Answer =
  { kind: 'presentation'; tokens: Json[]; mdocTranscripts: Uint8Array[] } | ({ kind: 'error' } & WalletError);

/** The `kid` of an encrypted response, which is the id of the request that it answers. */
export function keyIdOf({ response = '' }: Form): string | undefined {
  try {
    return asText(parseJsonObject(Buffer.from(headerOf(response), 'base64url').toString()).kid);
  } catch {
    return undefined;
  }
}

async function openForm(form: Form, { key }: AuthorizationRequest): Promise<{ members: JsonObject; apu?: string }> {
  if (form.response === undefined) {
    // A wallet that cannot use the request cannot encrypt its error either.
    if (!key || form.error !== undefined) return { members: form };
    throw new Problem('not-encrypted', 'The request demands an encrypted answer, and the wallet sent a plain one.');
  }
  if (!key) throw malformed('The wallet sent an encrypted answer to a request for a plain one.');
  const { plaintext, apu } = await decryptAside(form.response, key);
  checkSize('The presentation', plaintext.length, limits.presentationBytes);
  const what = 'The decrypted answer';
  return { members: parseJsonObject(affordable(fromUtf8(plaintext, what)), what), apu };
}

/** Its map is only a hint, but one for another definition shows that the answer was meant for another request. */
function checkSubmission(value: Json | undefined, definitionId: string): void {
  if (value === undefined) throw malformed('The answer has no presentation_submission.');
  const submission = unwrap(value, 'The presentation_submission');
  if (!isObject(submission) || !Array.isArray(submission.descriptor_map)) {
    throw malformed('The presentation_submission has no descriptor_map.');
  }
  if (submission.definition_id !== definitionId) {
    throw new Problem('not-what-was-asked', 'The wallet answered another presentation definition than the one sent.');
  }
}

function transcriptsOf(request: AuthorizationRequest, apu: string | undefined): Uint8Array[] {
  if (request.template.style.dialect === '1.0') return [finalTranscript(request, request.key?.thumbprint ?? null)];
  return apu ? walletNoncesIn(apu).map((walletNonce) => draftTranscript(request, walletNonce)) : [];
}

export async function readAnswer(form: Form, request: AuthorizationRequest): Promise<Answer> {
  const { members, apu } = await openForm(form, request);
  const { state, error, vp_token } = members;
  const failed = isText(error) && error !== '';
  // Inji leaves `state` out of the errors that it raises while it validates a request.
  if (state !== request.state && !(failed && state === undefined)) {
    throw new Problem('wrong-state', 'The answer belongs to another request. Scan the code on the screen again.');
  }
  if (failed && vp_token) throw malformed('The answer holds both a presentation and an error.');
  if (failed) return { kind: 'error', error, description: asText(members.error_description) ?? '' };
  if (!vp_token) throw malformed('The answer holds neither a vp_token nor an error.');

  const { definition, dcql } = request.template.query;
  const queryIds = dcql?.credentials.map(({ id }) => id);
  const tokens = readVpToken(vp_token, queryIds);
  if (definition) checkSubmission(members.presentation_submission, definition.id);
  return { kind: 'presentation', tokens, mdocTranscripts: transcriptsOf(request, apu) };
}
