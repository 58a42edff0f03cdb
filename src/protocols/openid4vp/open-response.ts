// The authorization response, plain or encrypted (OpenID4VP 1.0 §8.2 and §8.3).
import { fromUtf8 } from '../../base/bytes.ts';
import { asText, isObject, isText, type Json, type JsonObject } from '../../base/json.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { malformed, Problem } from '../../base/problem.ts';
import type { ParseJson } from './affordable-json.ts';
import { decryptResponse, type ResponseKey } from './encryption.ts';
import type { Form } from './form.ts';
import { readVpToken, unwrap } from './vp-token.ts';
import type { WalletError } from './wallet-error.ts';

/** As much of a request as its response is read by. */
export interface Expected {
  state: string;
  key?: ResponseKey;
  definitionId?: string;
  queryIds?: string[];
}

type Opened = { kind: 'presentation'; tokens: Json[]; apu?: string } | ({ kind: 'error' } & WalletError);

async function openForm(
  form: Form,
  { key }: Expected,
  parse: ParseJson,
): Promise<{ members: JsonObject; apu?: string }> {
  if (form.response === undefined) {
    // A wallet that cannot use the request cannot encrypt its error either.
    if (!key || form.error !== undefined) return { members: form };
    throw new Problem('not-encrypted', 'The request demands an encrypted answer, and the wallet sent a plain one.');
  }
  if (!key) throw malformed('The wallet sent an encrypted answer to a request for a plain one.');
  const { plaintext, apu } = await decryptResponse(form.response, key);
  checkSize('The presentation', plaintext.length, limits.presentationBytes);
  const what = 'The decrypted answer';
  const members = parse(fromUtf8(plaintext, what), what);
  if (!isObject(members)) throw malformed(`${what} is not a JSON object.`);
  return { members, apu };
}

/** Its map is only a hint, but one for another definition shows that the answer was meant for another request. */
function checkSubmission(value: Json | undefined, definitionId: string, parse: ParseJson): void {
  if (value === undefined) throw malformed('The answer has no presentation_submission.');
  const submission = unwrap(value, 'The presentation_submission', parse);
  if (!isObject(submission) || !Array.isArray(submission.descriptor_map)) {
    throw malformed('The presentation_submission has no descriptor_map.');
  }
  if (submission.definition_id !== definitionId) {
    throw new Problem('not-what-was-asked', 'The wallet answered another presentation definition than the one sent.');
  }
}

export async function openResponse(form: Form, expected: Expected, parse: ParseJson): Promise<Opened> {
  const { members, apu } = await openForm(form, expected, parse);
  const { state, error, vp_token } = members;
  const failed = isText(error) && error !== '';
  // Inji leaves `state` out of the errors that it raises while it validates a request.
  if (state !== expected.state && !(failed && state === undefined)) {
    throw new Problem('wrong-state', 'The answer belongs to another request. Scan the code on the screen again.');
  }
  if (failed && vp_token) throw malformed('The answer holds both a presentation and an error.');
  if (failed) return { kind: 'error', error, description: asText(members.error_description) ?? '' };
  if (!vp_token) throw malformed('The answer holds neither a vp_token nor an error.');

  const { definitionId, queryIds } = expected;
  const tokens = readVpToken(vp_token, queryIds, parse);
  if (definitionId !== undefined) checkSubmission(members.presentation_submission, definitionId, parse);
  return { kind: 'presentation', tokens, apu };
}
