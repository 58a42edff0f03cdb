// Each step takes an issuer and gives it back renewed. What cannot be renewed stays, and the cause is noted.
import { isDeepStrictEqual } from 'node:util';
import { isBundledContext } from '../credentials/formats/ldp/bundled.ts';
import { isCrlText } from '../credentials/status/crl.ts';
import { parseJson } from '../base/json.ts';
import { excerpt, isProblem, Problem } from '../base/problem.ts';
import { keyFromJwk } from '../crypto/public-key.ts';
import { crlUrlsOf, statusUrlsOf } from './crl-addresses.ts';
import { isFetchable, isWebAddress, type Fetcher } from './fetch.ts';
import { checkedCrls, checkedList } from './list-checks.ts';
import { isOlderList } from './list-order.ts';
import { withKeys, type IssuerRecord, type StatusListRecord } from './record.ts';
import { contextsNamedIn, fetchContext, fetchCrlText, fetchKeys, fetchStatusText } from './fetch-material.ts';

export interface Renewal {
  fetcher: Fetcher;
  now: Date;
  /**
   * What may be pinned beyond what is held. A context gives signed claims their names and often lives on someone
   * else's host, so a changed one needs the operator, and one that only a status list names needs a preview too.
   */
  pins: 'nothing' | 'versions' | 'anything';
}

const mostContexts = 30;
const mostCrls = 100;

async function attempt(issuer: IssuerRecord, url: string, step: (issuer: IssuerRecord) => Promise<IssuerRecord>) {
  const failures = issuer.failures.filter((failure) => failure.url !== url);
  try {
    return await step({ ...issuer, failures });
  } catch (error) {
    if (!isProblem(error)) throw error;
    return { ...issuer, failures: [...failures, { url, code: error.code, message: error.message }] };
  }
}

/** A key that its source has withdrawn is no longer trusted. */
export async function renewKeys(
  issuer: IssuerRecord,
  source: string,
  { fetcher, now }: Renewal,
): Promise<IssuerRecord> {
  const published = (await fetchKeys(source, fetcher))
    .filter(({ jwk }) => !issuer.removedKeys.includes(keyFromJwk(jwk).thumbprint))
    .map((key) => ({ ...key, source }));
  return {
    ...withKeys({ ...issuer, keys: issuer.keys.filter((key) => key.source !== source) }, published),
    keySources: [
      ...issuer.keySources.filter(({ url }) => url !== source),
      { url: source, fetchedAt: now.toISOString() },
    ],
  };
}

/** Earlier versions stay pinned: credentials signed under them are still about. */
async function renewContext(issuer: IssuerRecord, url: string, { fetcher, now, pins }: Renewal): Promise<IssuerRecord> {
  const document = await fetchContext(url, fetcher);
  const held = issuer.contexts.find((context) => context.url === url && isDeepStrictEqual(context.document, document));
  if (!held && pins === 'nothing') {
    throw new Problem('context-changed', `The context ${excerpt(url)} has a new version. Refresh by hand to pin it.`);
  }
  const fetchedAt = now.toISOString();
  const contexts = held
    ? issuer.contexts.map((context) => (context === held ? { ...held, fetchedAt } : context))
    : [...issuer.contexts, { url, document, fetchedAt }];
  return { ...issuer, contexts };
}

/** Also those that these contexts import. */
export async function renewContexts(start: IssuerRecord, urls: string[], renewal: Renewal): Promise<IssuerRecord> {
  let issuer = start;
  const queue = new Set(urls.filter((url) => !isBundledContext(url)));
  let room = mostContexts;
  for (const url of queue) {
    if (room-- === 0) break;
    issuer = { ...issuer, contextUrls: [...new Set([...issuer.contextUrls, url])] };
    issuer = await attempt(issuer, url, (held) => renewContext(held, url, renewal));
    const versions = issuer.contexts.filter((context) => context.url === url);
    for (const imported of versions.flatMap(({ document }) => contextsNamedIn(document))) queue.add(imported);
  }
  return issuer;
}

function withList(issuer: IssuerRecord, list: StatusListRecord): IssuerRecord {
  const at = issuer.statusLists.findIndex(({ url }) => url === list.url);
  return { ...issuer, statusLists: at < 0 ? [...issuer.statusLists, list] : issuer.statusLists.with(at, list) };
}

export async function renewCrls(start: IssuerRecord, urls: string[], { fetcher, now }: Renewal): Promise<IssuerRecord> {
  let issuer = start;
  for (const url of urls.slice(0, mostCrls)) {
    // An address that the operator gave may be on their own network.
    const reach = isFetchable(url) && start.statusUrls.includes(url) ? 'https' : 'public-web';
    issuer = await attempt(issuer, url, async (held) =>
      withList(held, await checkedCrls(url, await fetchCrlText(url, fetcher, reach), held, now)),
    );
  }
  return issuer;
}

async function renewStatusList(start: IssuerRecord, url: string, renewal: Renewal): Promise<IssuerRecord> {
  const content = await fetchStatusText(url, renewal.fetcher);
  if (isCrlText(content)) return withList(start, await checkedCrls(url, content, start, renewal.now));
  const named =
    renewal.pins === 'anything' && content.startsWith('{')
      ? contextsNamedIn(parseJson(content, 'The status list'))
      : [];
  const issuer = await renewContexts(
    start,
    named.filter((context) => !start.contextUrls.includes(context)),
    renewal,
  );
  const list = await checkedList(url, content, issuer, renewal.now);
  const held = issuer.statusLists.find((stored) => stored.url === url);
  if (isOlderList(list, held)) {
    throw new Problem('older-list', `The status list at ${excerpt(url)} is older than the one that is held.`);
  }
  return withList(issuer, list);
}

export async function renewStatusLists(start: IssuerRecord, urls: string[], renewal: Renewal): Promise<IssuerRecord> {
  let issuer = { ...start, statusUrls: [...new Set([...start.statusUrls, ...urls])] };
  for (const url of new Set(urls)) issuer = await attempt(issuer, url, (held) => renewStatusList(held, url, renewal));
  return issuer;
}

/** Keys and contexts come first, since the lists are checked with them. What came from a file is left alone. */
export async function refreshIssuer(start: IssuerRecord, renewal: Renewal): Promise<IssuerRecord> {
  let issuer = start;
  for (const { url } of start.keySources) {
    issuer = await attempt(issuer, url, (held) => renewKeys(held, url, renewal));
  }
  issuer = await renewContexts(issuer, issuer.contextUrls.filter(isFetchable), renewal);
  issuer = await renewCrls(issuer, crlUrlsOf(issuer).filter(isWebAddress), renewal);
  return renewStatusLists(issuer, statusUrlsOf(issuer).filter(isFetchable), renewal);
}
