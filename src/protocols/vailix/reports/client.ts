// The client of a Vailix report server.
import { codeOf, isProblem, messageOf, Problem } from '../../../base/problem.ts';
import { damagedPage, pageReader, type Reported } from './page.ts';

export interface Server {
  url: string;
  secret: string;
  signal: AbortSignal;
}

export interface Report {
  rpi: string;
  encryptedMetadata: string;
}

/** Mounted as its README shows, the server takes a body of 1 MiB, which is Fastify's default. */
const BATCH = { entries: 1500, bytes: 1_000_000 };
const REQUEST_TIMEOUT_MS = 120_000;
const MOST_PAGES = 1000;
const MOST_ANSWER_BYTES = 4096;

function refusal({ status, headers }: Response): Problem {
  if (status === 401) {
    return new Problem(
      'vailix-wrong-secret',
      'The report server refused the app secret. Correct it in the Vailix settings.',
    );
  }
  if (status === 403) {
    return new Problem('vailix-refused', 'The report server takes reports only from attested phone apps.');
  }
  if (status === 413) {
    return new Problem(
      'vailix-refused',
      'The report is too large for the report server. Shorten the message or choose fewer days, or have the server’s limit raised to 1 MiB.',
    );
  }
  if (status === 429) {
    const seconds = /^\d{1,5}$/.exec(headers.get('retry-after') ?? '')?.[0];
    const wait = seconds ? `${seconds} seconds` : 'a minute';
    return new Problem('vailix-too-often', `The report server is getting too many requests. Try again in ${wait}.`);
  }
  const advice = status < 500 ? 'Check its address.' : 'Try again later.';
  return new Problem('vailix-refused', `The report server answered with HTTP status ${status}. ${advice}`);
}

async function request({ url, secret, signal }: Server, path: string, body?: string): Promise<Response> {
  let response: Response;
  try {
    response = await fetch(url.replace(/\/+$/, '') + path, {
      method: body ? 'POST' : 'GET',
      headers: { 'x-vailix-secret': secret, ...(body && { 'content-type': 'application/json' }) },
      body,
      // A redirect would take the secret along.
      redirect: 'manual',
      signal: AbortSignal.any([signal, AbortSignal.timeout(REQUEST_TIMEOUT_MS)]),
    });
  } catch (error) {
    const cause = error instanceof Error && error.cause ? error.cause : error;
    throw new Problem(
      'vailix-unreachable',
      `The report server cannot be reached (${codeOf(cause) ?? messageOf(cause)}).`,
    );
  }
  if (response.status === 200) return response;
  await response.body?.cancel().catch(() => undefined);
  throw refusal(response);
}

/** Stops without complaint where the connection breaks: the caller knows what is missing. */
async function* bodyOf({ body }: Response): AsyncGenerator<Uint8Array> {
  try {
    if (body) yield* body;
  } catch {
    return;
  }
}

/** A captive portal answers 200 too. */
async function saysSuccess(response: Response): Promise<boolean> {
  let text = '';
  for await (const bytes of bodyOf(response)) {
    text += Buffer.from(bytes).toString();
    if (text.length > MOST_ANSWER_BYTES) return false;
  }
  return /"success"\s*:\s*true/.test(text);
}

/** The server keeps the first report of an RPI, so after a failure the whole upload can be sent again. */
export async function upload(server: Server, reports: Report[]): Promise<void> {
  // Every entry carries the same details, and so has the same size.
  const size = Math.min(BATCH.entries, Math.floor(BATCH.bytes / JSON.stringify(reports.slice(0, 1)).length));
  for (let sent = 0; sent < reports.length; sent += size) {
    try {
      const response = await request(
        server,
        '/v1/report',
        JSON.stringify({ reports: reports.slice(sent, sent + size) }),
      );
      if (!(await saysSuccess(response))) {
        throw new Problem('vailix-bad-answer', 'The report server did not confirm the report. Check its address.');
      }
    } catch (error) {
      if (sent === 0) throw error;
      const progress = `${sent} of ${reports.length} identifiers were delivered. Sending all again does no harm.`;
      throw new Problem(isProblem(error) ? error.code : 'failed', `${messageOf(error)} ${progress}`);
    }
  }
}

/** Hands over every entry made at or after `since`, page by page. Those handed over before a failure are good. */
export async function download(server: Server, since: number, onEntry: (entry: Reported) => void): Promise<void> {
  const query = new URLSearchParams({ since: String(since), format: 'bin' });
  const cursors = new Set<string>();
  for (;;) {
    const response = await request(server, `/v1/download?${query}`);
    if (!response.headers.get('content-type')?.startsWith('application/octet-stream')) {
      await response.body?.cancel().catch(() => undefined);
      throw damagedPage();
    }
    const page = pageReader(onEntry);
    for await (const bytes of bodyOf(response)) page.push(bytes);
    page.end();

    const cursor = response.headers.get('x-vailix-next-cursor');
    if (!cursor) return;
    if (cursors.has(cursor) || cursors.add(cursor).size >= MOST_PAGES) {
      throw new Problem('vailix-bad-answer', 'The report server’s list of pages does not end.');
    }
    query.set('cursor', cursor);
  }
}
