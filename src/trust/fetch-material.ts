// Each function here fetches one kind of trust material. None stores anything.
import { isBundledContext } from '../credentials/formats/ldp/bundled.ts';
import { isCrlText } from '../credentials/status/crl.ts';
import type { TrustedIssuer } from '../credentials/trust-material.ts';
import { requireTextFile } from '../base/bytes.ts';
import { didWebUrl } from '../crypto/did.ts';
import { asList, isObject, isText, parseJsonObject, type Json, type JsonObject } from '../base/json.ts';
import { excerpt, isProblem, malformed } from '../base/problem.ts';
import { isFetchable, type Fetcher, type Reach } from './fetch.ts';
import { keysOfDocument } from './key-document.ts';
import { readKeyFile } from './key-file.ts';
import { signedListAside } from './list-checks.ts';

type Keys = TrustedIssuer['keys'];

const jsonTypes = 'application/did+json, application/ld+json, application/json, */*;q=0.1';
const statusTypes =
  'application/statuslist+jwt, application/statuslist+cwt, application/identifierlist+cwt, ' +
  'application/vc+ld+json, application/vc+jwt, application/json, */*;q=0.1';
const crlTypes = 'application/pkix-crl, */*;q=0.1';
const mostLinkedKeys = 10;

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

/** Some servers compare the whole `Accept` header with the one type that they have. */
const exactTypes = ['application/statuslist+cwt', 'application/identifierlist+cwt', 'application/statuslist+jwt'];

async function fetchStatusBytes(url: string, fetcher: Fetcher): Promise<Buffer> {
  let refusal: unknown;
  for (const accept of [statusTypes, ...exactTypes]) {
    try {
      return await fetcher(url, accept);
    } catch (error) {
      if (!isProblem(error) || !/HTTP (400|406|415)\.$/.test(error.message)) throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

/** A list of any kind, in the text form in which it is stored. */
export async function fetchStatusText(url: string, fetcher: Fetcher): Promise<string> {
  const bytes = await fetchStatusBytes(url, fetcher);
  return (await signedListAside(bytes)) ?? requireTextFile(bytes, 'The status list').trim();
}

export async function fetchCrlText(url: string, fetcher: Fetcher, reach: Reach): Promise<string> {
  const content = await signedListAside(await fetcher(url, crlTypes, reach));
  if (!content || !isCrlText(content)) throw malformed(`The document at ${excerpt(url)} is not a CRL.`);
  return content;
}
