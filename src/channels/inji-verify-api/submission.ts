// Reads a wallet's post to the API, and refuses what Inji Verify refuses without storing it. Nothing is verified here.
import type { ReasonCode } from '../../base/reason-codes.ts';
import { asList, isObject, isText, type Json, type JsonObject } from '../../base/json.ts';
import { excerpt, isProblem } from '../../base/problem.ts';
import { parseAffordable, type ParseJson } from '../../protocols/openid4vp/affordable-json.ts';
import type { Form } from '../../protocols/openid4vp/form.ts';
import { readVpToken } from '../../protocols/openid4vp/vp-token.ts';
import type { WalletError } from '../../protocols/openid4vp/wallet-error.ts';
import type { ApiRequest, Presentation } from './transactions.ts';
import { coded, framework, plain, type Refusal } from './refusal.ts';

export type Submission =
  | { kind: 'presentation'; tokens: Json[]; answersRequest: boolean; fault?: Presentation['fault'] }
  | ({ kind: 'error' } & WalletError);

export type Asked = Pick<ApiRequest, 'nonce' | 'clientId' | 'acceptsUnsigned'>;

/** A refusal that the door shows under one of its own reason codes. */
const withReason = (code: ReasonCode, refusal: Refusal) => Object.assign(refusal, { cause: code });

export function checkFields({ state, vp_token, presentation_submission, error }: Form): void {
  if (!state?.trim()) throw framework(400, 'The form has no state.');
  if (error ? (vp_token ?? presentation_submission) : !(vp_token && presentation_submission)) {
    throw plain(400, 'Send either vp_token with presentation_submission, or error.');
  }
}

function descriptorMapIn(text: string, parse: ParseJson): Json[] {
  let submission: Json;
  try {
    submission = parse(text);
  } catch (error) {
    if (!isProblem(error)) throw error;
    throw plain(400, 'INVALID_PRESENTATION_SUBMISSION', 'The presentation_submission is not JSON.');
  }
  const { id, definition_id, descriptor_map }: JsonObject = isObject(submission) ? submission : {};
  if (id && isText(id) && definition_id && isText(definition_id) && Array.isArray(descriptor_map))
    return descriptor_map;
  throw plain(400, 'The presentation_submission needs an id, a definition_id and a descriptor_map.');
}

function tokensIn(text: string, parse: ParseJson): Json[] {
  try {
    const tokens = readVpToken(text, undefined, parse);
    if (tokens.every((token) => isObject(token) || (isText(token) && /^[\w-]+\.[\w-]+\.[\w-]*~/.test(token)))) {
      return tokens;
    }
  } catch (error) {
    if (!isProblem(error) || error.code === 'over-limit') throw error;
  }
  throw coded(400, 'INVALID_VP_TOKEN', 'The vp_token holds neither a JSON presentation nor an SD-JWT.');
}

function bindingFault({ proof }: JsonObject, { nonce, clientId }: Asked): [ReasonCode, string] | undefined {
  const [first] = asList(proof);
  if (!isObject(first)) return ['holder-proof-missing', 'The presentation has no proof.'];
  if (first.challenge !== nonce) return ['wrong-nonce', "The proof's challenge is not this request's nonce."];
  if (asList(first.domain).includes(clientId)) return undefined;
  return ['wrong-audience', "The proof's domain is not this request's client id."];
}

const holdsCredentials = (token: Json) => !isObject(token) || asList(token.verifiableCredential).length > 0;

export function readSubmission(form: Form, request: Asked, parse = parseAffordable): Submission {
  const { error, error_description = '', vp_token = '', presentation_submission = '' } = form;
  if (error) return { kind: 'error', error: excerpt(error, 100), description: excerpt(error_description, 1000) };
  const map = descriptorMapIn(presentation_submission, parse);
  const tokens = tokensIn(vp_token, parse);
  const presentations = tokens.filter(isObject);
  const [unbound] = presentations.map((presentation) => bindingFault(presentation, request)).filter(Boolean);
  if (unbound && !request.acceptsUnsigned) throw withReason(unbound[0], coded(400, 'invalid_request', unbound[1]));
  const fault = !map.length ? 'TOKEN_MATCHING_FAILED' : tokens.every(holdsCredentials) ? undefined : 'INVALID_VP_TOKEN';
  const answersRequest = presentations.every((item) => !item.proof || !bindingFault(item, request));
  return { kind: 'presentation', tokens, answersRequest, fault };
}
