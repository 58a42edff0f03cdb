import { isObject, parseJson, type JsonObject } from '../base/json.ts';
import { formatBytes, limits } from '../base/limits.ts';
import { codeOf, excerpt, isProblem } from '../base/problem.ts';
import { readAtMost } from '../base/read-at-most.ts';
import { WalletError } from './errors.ts';

export interface HttpOptions {
  /** For each request. By default ten seconds, as in Inji. */
  timeoutMs?: number;
  fetch?: typeof fetch;
}

export interface Reply {
  status: number;
  ok: boolean;
  headers: Headers;
  text: string;
}

/** Plain HTTP is allowed, because a station on a venue's network often has no certificate. */
export function isWebUrl(text: string): boolean {
  const url = URL.parse(text);
  return url !== null && /^https?:$/.test(url.protocol) && !url.username && !url.password;
}

async function readText(response: Response, host: string): Promise<string> {
  const tooLarge = () =>
    new WalletError(
      'NetworkRequestFailed',
      `The answer from ${host} is over ${formatBytes(limits.presentationBytes)}.`,
    );
  return (await readAtMost(response.body, limits.presentationBytes, tooLarge)).toString();
}

/** Follows no redirect: a presentation or a token goes to the address that was checked, or nowhere. */
export async function send(url: string, init: RequestInit, options: HttpOptions): Promise<Reply> {
  if (!isWebUrl(url)) throw new WalletError('InvalidInput', `"${excerpt(url)}" is not an http or https address.`);
  const { timeoutMs = 10_000, fetch: request = fetch } = options;
  const { host } = new URL(url);
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    const response = await request(url, { ...init, redirect: 'manual', signal });
    const { status, ok, headers } = response;
    return { status, ok, headers, text: await readText(response, host) };
  } catch (error) {
    if (isProblem(error)) throw error;
    if (signal.aborted) throw new WalletError('InterruptedIOException', `${host} did not answer in time.`);
    const cause = codeOf(error instanceof Error ? error.cause : undefined);
    throw new WalletError('NetworkRequestFailed', `${host} cannot be reached${cause ? ` (${cause})` : ''}.`);
  }
}

export function formPost(fields: Record<string, string | undefined>): RequestInit {
  const given = Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  return { method: 'POST', headers, body: new URLSearchParams(given).toString() };
}

/** Empty when the body is no JSON object. */
export function bodyOf({ text }: Reply): JsonObject {
  try {
    const body = parseJson(text);
    return isObject(body) ? body : {};
  } catch {
    return {};
  }
}

/** What an OAuth error answer says, or else its status. */
export function refusalOf(reply: Reply): string {
  const { error, error_description: description = error } = bodyOf(reply);
  return typeof description === 'string' ? excerpt(description, 200) : `status ${reply.status}.`;
}

export async function sendExpectingSuccess(url: string, init: RequestInit, options: HttpOptions): Promise<Reply> {
  const reply = await send(url, init, options);
  if (!reply.ok) throw new WalletError('NetworkRequestFailed', `${new URL(url).host} refused: ${refusalOf(reply)}`);
  return reply;
}
