// Where an issuer that is known only by an https address keeps its keys, and what it says that it issues.
import { asList, asText, isObject, isText, type JsonObject } from '../base/json.ts';
import { codeOf, isProblem } from '../base/problem.ts';
import { wellKnownUrls } from '../protocols/openid4vci/well-known.ts';
import type { Fetcher } from './fetch.ts';
import { contextsNamedIn, fetchJson } from './fetch-material.ts';

/** Undefined where the host answers and has no such document. A host that does not answer is an error. */
async function published(url: string, fetcher: Fetcher): Promise<JsonObject | undefined> {
  try {
    return await fetchJson(url, fetcher);
  } catch (error) {
    if (isProblem(error) && codeOf(error) !== 'fetch-failed') return undefined;
    throw error;
  }
}

async function firstPublished(urls: string[], fetcher: Fetcher, fits: (document: JsonObject) => boolean) {
  for (const url of urls) {
    const document = await published(url, fetcher);
    if (document && fits(document)) return { url, document };
  }
  return undefined;
}

const isKeySet = (document: JsonObject) => Array.isArray(document.keys);
const holdsKeys = (document: JsonObject) =>
  Object.keys(document).some((name) =>
    /^(keys|jwks|jwks_uri|assertionMethod|verificationMethod|publicKey\w*)$/.test(name),
  );

export interface Discovery {
  /** The issuer that the address stands for; undefined for a JWKS at an address that does not tell. */
  id: string | undefined;
  keySource: string | undefined;
  /** A DID that the service also signs as. It is only mentioned: its keys are not the address's to vouch for. */
  did?: string;
}

/** Any host can call itself anyone's key, so the keys are taken from the owner's own address where it has one. */
async function ownerOf(document: JsonObject, address: string, fetcher: Fetcher): Promise<Discovery> {
  const isKey = document.verificationMethod === undefined && document.assertionMethod === undefined;
  const id = asText(isKey ? (document.controller ?? document.issuer) : document.id) ?? address;
  if (id === address) return { id, keySource: address };
  const sameHost = URL.parse(id)?.origin === new URL(address).origin;
  if (!sameHost) return { id, keySource: id };
  const own = await published(id, fetcher);
  return { id, keySource: own && holdsKeys(own) ? id : address };
}

export async function discoverKeys(address: string, fetcher: Fetcher): Promise<Discovery> {
  const direct = await published(address, fetcher);
  if (direct && isKeySet(direct)) return { id: /^(.*)\/\.well-known\/[^/]+$/.exec(address)?.[1], keySource: address };
  if (direct && holdsKeys(direct)) return ownerOf(direct, address, fetcher);
  const base = address.replace(/\/$/, '');
  const sameIssuer = (document: JsonObject) => asText(document.issuer)?.replace(/\/$/, '') === base;
  const sets = [`${base}/.well-known/jwks.json`, `${base}/v1/certify/.well-known/jwks.json`];
  const found =
    (await firstPublished(wellKnownUrls(address, 'jwt-vc-issuer'), fetcher, sameIssuer)) ??
    (await firstPublished(sets, fetcher, isKeySet));
  const did = asText((await published(`${base}/.well-known/did.json`, fetcher))?.id);
  return { id: asText(found?.document.issuer) ?? base, keySource: found?.url, did };
}

/** From OpenID4VCI metadata, if the issuer has any. */
export async function discoverOffer(address: string, fetcher: Fetcher) {
  const hasOffer = (document: JsonObject) => isObject(document.credential_configurations_supported);
  const { document } =
    (await firstPublished(wellKnownUrls(address, 'openid-credential-issuer'), fetcher, hasOffer)) ?? {};
  const offered = document?.credential_configurations_supported;
  const configurations = Object.values(isObject(offered) ? offered : {}).filter(isObject);
  const types = configurations.flatMap(({ vct, doctype, credential_definition: definition }) => [
    vct,
    doctype,
    ...asList(isObject(definition) ? definition.type : undefined),
  ]);
  return {
    name: asText(asList(document?.display).find(isObject)?.name),
    types: types.filter(isText),
    contextUrls: contextsNamedIn(configurations),
  };
}
