// Each function here fetches one kind of trust material. None stores anything.
import { isBundledContext } from '../credentials/ldp/bundled.ts';
import { inspectStatusList } from '../credentials/status/list.ts';
import type { TrustedIssuer } from '../credentials/trust-material.ts';
import { requireTextFile } from '../encoding/bytes.ts';
import { didWebUrl } from '../encoding/did.ts';
import { asList, isObject, isText, parseJsonObject, type Json, type JsonObject } from '../encoding/json.ts';
import { excerpt, malformed } from '../encoding/problem.ts';
import { isFetchable, type Fetcher } from './fetch.ts';
import { keysOfDocument } from './key-document.ts';
import { readKeyFile } from './key-file.ts';
import type { StatusListRecord } from './record.ts';

type Keys = TrustedIssuer['keys'];

const jsonTypes = 'application/did+json, application/ld+json, application/json, */*;q=0.1';
const statusTypes =
  'application/statuslist+jwt, application/vc+ld+json, application/vc+jwt, application/json, */*;q=0.1';
const mostLinkedKeys = 10;
/** Some issuers write their local time and call it UTC. */
const clockSkewMs = 15 * 3_600_000;

export const isKeySource = (id: string) => id.startsWith('did:web:') || isFetchable(id);
export const urlOf = (source: string) => (source.startsWith('did:web:') ? didWebUrl(source) : source);

export async function fetchJson(source: string, fetcher: Fetcher): Promise<JsonObject> {
  const what = `The document at ${excerpt(source)}`;
  return parseJsonObject(requireTextFile(await fetcher(urlOf(source), jsonTypes), what), what);
}

/** A published set has no business holding a secret or an anchor: only its public keys are taken. */
function keysOfSet({ keys }: JsonObject): Keys {
  return asList(keys).length ? readKeyFile(Buffer.from(JSON.stringify({ keys }))).keys : [];
}

/** MOSIP's identity service names its keys by address, in a controller document that holds none itself. */
const linkedKeysOf = (document: JsonObject, source: string) =>
  asList(document.assertionMethod)
    .filter(isText)
    .filter((url) => isFetchable(url) && url !== source && !url.startsWith(`${source}#`))
    .slice(0, mostLinkedKeys);

/** What `source` now publishes: a DID or key document, a JWKS, or SD-JWT VC issuer metadata. */
export async function fetchKeys(source: string, fetcher: Fetcher): Promise<Keys> {
  const document = await fetchJson(source, fetcher);
  if (source.startsWith('did:')) {
    if (document.id !== source) throw malformed(`The document at ${excerpt(urlOf(source))} is that of another DID.`);
    return keysOfDocument(source, document);
  }
  if (Array.isArray(document.keys)) return keysOfSet(document);
  if (isObject(document.jwks)) return keysOfSet(document.jwks);
  if (isText(document.jwks_uri)) return keysOfSet(await fetchJson(document.jwks_uri, fetcher));
  const linked = linkedKeysOf(document, source).map(async (url) => keysOfDocument(url, await fetchJson(url, fetcher)));
  const keys = [...(await Promise.all(linked)).flat(), ...keysOfDocument(source, document)];
  if (!keys.length && document.id !== source) throw malformed(`The document at ${excerpt(source)} holds no key.`);
  return keys;
}

/** Every context that a document names by address, at any depth, and that Lintel does not carry. */
export function contextsNamedIn(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap(contextsNamedIn);
  if (!isObject(value)) return [];
  const named = [...asList(value['@context']), value['@import']].filter(isText).filter((url) => !isBundledContext(url));
  return [...named, ...Object.values(value).flatMap(contextsNamedIn)];
}

export async function fetchContext(url: string, fetcher: Fetcher): Promise<JsonObject> {
  const document = await fetchJson(url, fetcher);
  if (document['@context'] === undefined) throw malformed(`The document at ${excerpt(url)} is not a JSON-LD context.`);
  return document;
}

export const fetchStatusText = async (url: string, fetcher: Fetcher) =>
  requireTextFile(await fetcher(url, statusTypes), 'The status list').trim();

/** Throws unless the issuer signed the list, for this address. */
export async function checkedList(
  url: string,
  content: string,
  issuer: TrustedIssuer,
  now: Date,
): Promise<StatusListRecord> {
  const { issuedAt, expires } = await inspectStatusList({ url, content }, issuer, now);
  // It would count as newer than every honest list to come.
  if (issuedAt && issuedAt.getTime() > now.getTime() + clockSkewMs) {
    throw malformed(`The status list at ${excerpt(url)} is dated in the future, or this computer's clock is wrong.`);
  }
  return {
    url,
    content,
    fetchedAt: now.toISOString(),
    issuedAt: issuedAt?.toISOString(),
    expires: expires?.toISOString(),
  };
}
