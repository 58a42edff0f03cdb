import type { z } from 'zod';
import { isObject, type JsonObject } from '../../base/json.ts';
import { malformed } from '../../base/problem.ts';
import { parseWith } from '../../base/schema.ts';
import type { ParseJson } from '../../protocols/openid4vp/affordable-json.ts';
import { credentialBody, requestBody, resultOptions, sessionOptions, verificationBody } from './schemas.ts';
import { withoutNulls } from './without-nulls.ts';

/** A schema cannot be sent to another thread, but its name can. */
export const jsonBodies = { requestBody, resultOptions, sessionOptions, verificationBody, credentialBody };

export type BodyName = keyof typeof jsonBodies;

export const readJsonBody = (schema: z.ZodType, text: string, parse: ParseJson): unknown =>
  parseWith(schema, withoutNulls(parse(text, 'The body')), 'The body');

export function readLinkedCredential(text: string, parse: ParseJson): JsonObject {
  const credential = parse(text, 'The credential');
  if (!isObject(credential)) throw malformed('The credential is not a JSON object.');
  if ('verifiableCredential' in credential) throw malformed('This is a presentation, not a credential.');
  return credential;
}
