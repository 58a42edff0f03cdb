import { formatBytes } from '../base/limits.ts';
import { codeOf, excerpt, isProblem, Problem } from '../base/problem.ts';
import { readAtMost } from '../base/read-at-most.ts';
import { getFromPublicHost, type Answer, type Asking } from './public-hosts.ts';

/**
 * HTTP will do for what is signed. `web` is for a list at the operator's own address, and `public-web` for CRLs, whose
 * addresses are not the operator's choice.
 */
export type Reach = 'https' | 'web' | 'public-web';

/** Rejects with a Problem that names the host and the cause. */
export type Fetcher = (url: string, accept: string, reach?: Reach) => Promise<Buffer>;

interface FetchLimits {
  /** For the whole exchange, redirects included. */
  timeMs: number;
  /** Counted after any content encoding is undone. */
  bytes: number;
  redirects: number;
}

const defaultLimits: FetchLimits = { timeMs: 15_000, bytes: 8 * 2 ** 20, redirects: 3 };

const causes: [RegExp, string][] = [
  [/^ENOTFOUND|^EAI_/, 'was not found; this computer may be offline'],
  [/^ECONNREFUSED/, 'refused the connection'],
  [/^ENETUNREACH|^EHOSTUNREACH|TIMEOUT|^ETIMEDOUT/, 'cannot be reached; this computer may be offline'],
  [/^CERT_HAS_EXPIRED|^CERT_NOT_YET/, "has a certificate that is out of date, or this computer's clock is wrong"],
  [/CERT|SIGNATURE|SSL|TLS/, 'has no certificate that this computer trusts'],
];

export const isFetchable = (url: string) => URL.parse(url)?.protocol === 'https:';
export const isWebAddress = (url: string) => isFetchable(url) || URL.parse(url)?.protocol === 'http:';

async function getFromAnyHost(url: URL, asking: Asking): Promise<Answer> {
  const { status, headers, body } = await fetch(url, { ...asking, redirect: 'manual' });
  return { status, location: headers.get('location'), body };
}

const reaches = {
  https: { allows: isFetchable, schemes: 'HTTPS', get: getFromAnyHost },
  web: { allows: isWebAddress, schemes: 'HTTP or HTTPS', get: getFromAnyHost },
  'public-web': { allows: isWebAddress, schemes: 'HTTP or HTTPS', get: getFromPublicHost },
};

const failure = (subject: string, cause: string, code: 'fetch-failed' | 'not-published' = 'fetch-failed') =>
  new Problem(code, `${excerpt(subject)} ${cause}.`);

const readBody = ({ body }: Answer, host: string, limit: number) =>
  readAtMost(body, limit, () => failure(host, `sent more than the limit of ${formatBytes(limit)}`));

/** Whether an address may be on this computer or the venue's network. */
type MayBePrivate = (url: URL) => boolean;

async function follow(
  start: URL,
  asking: Asking,
  reach: Reach,
  limits: FetchLimits,
  mayBePrivate: MayBePrivate,
): Promise<Buffer> {
  const { allows, schemes, get } = reaches[reach];
  let url = start;
  for (let redirects = 0; redirects <= limits.redirects; redirects++) {
    const response = await (mayBePrivate(url) ? get : getFromPublicHost)(url, asking);
    if (response.status < 300) return readBody(response, url.host, limits.bytes);
    await response.body?.cancel();
    const location = response.status < 400 ? response.location : null;
    if (location === null) throw failure(url.host, `answered with HTTP ${response.status}`, 'not-published');
    const next = URL.parse(location, url);
    if (!next || !allows(next.href)) throw failure(url.host, `redirects to an address that is not ${schemes}`);
    url = next;
  }
  throw failure(start.host, `redirects more than ${limits.redirects} times`);
}

/** The only way in which trust material is fetched. `stop` abandons whatever is under way. */
export function createFetcher(
  stop?: AbortSignal,
  limits = defaultLimits,
  mayBePrivate: MayBePrivate = () => true,
): Fetcher {
  return async (address, accept, reach = 'https') => {
    if (!reaches[reach].allows(address)) throw failure(address, `is not an ${reaches[reach].schemes} address`);
    const url = new URL(address);
    const timeout = AbortSignal.timeout(limits.timeMs);
    const signal = stop ? AbortSignal.any([stop, timeout]) : timeout;
    try {
      return await follow(
        url,
        { signal, headers: { accept, 'cache-control': 'no-cache' } },
        reach,
        limits,
        mayBePrivate,
      );
    } catch (error) {
      if (isProblem(error)) throw error;
      if (timeout.aborted) throw failure(url.host, `did not answer within ${limits.timeMs / 1000} seconds`);
      const code = codeOf(error instanceof Error ? error.cause : undefined) ?? codeOf(error) ?? '';
      throw failure(url.host, causes.find(([pattern]) => pattern.test(code))?.[1] ?? 'broke off the connection');
    }
  };
}

/** For the addresses that a visitor's credential leads to. Only `seenOrigin` may be on a private network. */
export const createVisitorFetcher = (seenOrigin: string | undefined): Fetcher =>
  createFetcher(undefined, defaultLimits, ({ origin }) => origin === seenOrigin);
