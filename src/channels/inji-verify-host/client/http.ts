import type { ZodType } from 'zod';
import { asText, isObject, parseJson, type JsonObject } from '../../../base/json.ts';
import { formatBytes, limits, overLimit } from '../../../base/limits.ts';
import { codeOf, excerpt, isProblem, messageOf, Problem } from '../../../base/problem.ts';
import { readAtMost } from '../../../base/read-at-most.ts';
import { affordable } from '../../../protocols/openid4vp/affordable-json.ts';

export interface Call {
  url: string;
  /** Sent as JSON, by POST. */
  body?: unknown;
  token?: string;
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface Reply {
  host: string;
  status: number;
  /** Empty unless the body is a JSON object. */
  body: JsonObject;
}

// Room for the largest presentation, escaped as a JSON string.
const largestReply = limits.presentationBytes * 1.5;

async function readJson(response: Response): Promise<JsonObject> {
  const bytes = await readAtMost(response.body, largestReply, () =>
    overLimit('The presentation', formatBytes(limits.presentationBytes)),
  );
  try {
    const body = parseJson(affordable(bytes.toString()));
    return isObject(body) ? body : {};
  } catch {
    return {};
  }
}

const causes: [RegExp, string][] = [
  [/ENOTFOUND|EAI_AGAIN/, 'its name is not found'],
  [/ECONNREFUSED/, 'nothing listens there'],
  [/ECONNRESET|EPIPE|UND_ERR_SOCKET/, 'it closed the connection'],
  [/CERT_HAS_EXPIRED/, 'its certificate has expired'],
  [/ALTNAME/, 'its certificate is for another name'],
  [/CERT|SIGNATURE/, 'its certificate is not from a publicly trusted authority, or its chain is incomplete'],
  [/SSL|TLS/, 'it does not speak HTTPS'],
];

function causeOf(error: unknown): string {
  const cause = error instanceof Error ? (error.cause ?? error) : error;
  const code = codeOf(cause) ?? excerpt(messageOf(cause));
  return causes.find(([pattern]) => pattern.test(code))?.[1] ?? code;
}

/** Follows no redirect, so that the token goes to the operator's address or nowhere. */
export async function call({ url, body, token, timeoutMs, signal }: Call): Promise<Reply> {
  const { host } = new URL(url);
  const controller = new AbortController();
  const abort = () => controller.abort();
  const timer = setTimeout(abort, timeoutMs);
  signal?.addEventListener('abort', abort);
  try {
    signal?.throwIfAborted();
    const response = await fetch(url, {
      headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) },
      ...(body !== undefined && { method: 'POST', body: JSON.stringify(body) }),
      redirect: 'manual',
      signal: controller.signal,
    });
    return { host, status: response.status, body: await readJson(response) };
  } catch (error) {
    if (isProblem(error)) throw error;
    const cause = controller.signal.aborted ? 'it did not answer in time' : causeOf(error);
    throw new Problem('host-down', `${host} cannot be reached: ${cause}.`);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

export const errorCodeOf = ({ body }: Reply) => asText(body.errorCode);

export function failureOf(reply: Reply): Problem {
  const { host, status } = reply;
  const code = errorCodeOf(reply);
  const answer = `status ${status}${code ? `, ${excerpt(code, 40)}` : ''}`;
  if (status === 401 || status === 403) return new Problem('host-refused', `${host} wants a valid token (${answer}).`);
  if (status >= 500 || status === 429) return new Problem('host-down', `${host} is not working (${answer}).`);
  if (code) return new Problem('host-refused', `${host} refused the request (${answer}).`);
  return new Problem('host-refused', `${host} does not answer as Inji Verify does (${answer}).`);
}

export function expectBody<T>(reply: Reply, schema: ZodType<T>): T {
  const parsed = reply.status < 300 ? schema.safeParse(reply.body) : undefined;
  if (!parsed?.success) throw failureOf(reply);
  return parsed.data;
}
