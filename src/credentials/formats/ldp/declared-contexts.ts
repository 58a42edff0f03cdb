// The `@context` of a document is not signed, so a holder may rewrite it. An inline one could give a signed claim any name.
import { asList, isObject, isText, type Json } from '../../../base/json.ts';
import { overLimit } from '../../../base/limits.ts';
import { malformed } from '../../../base/problem.ts';
import { refusal } from '../../refusal.ts';
import type { Scope } from './scope.ts';

const mostContexts = 16;
const securityPrefix = { '@context': { sec: 'https://w3id.org/security#' } };

export const unsafe = (cause: string) =>
  refusal(
    'unsafe-structure',
    `This credential is written in a way that could hide or rename what was signed: ${cause}.`,
  );

export const invalidJsonLd = (cause: string) => malformed(`This credential is not valid JSON-LD: ${cause}.`);

/** Any node may declare contexts of its own. */
export function contextUrlsWithin(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap(contextUrlsWithin);
  if (!isObject(value)) return [];
  return [...asList(value['@context']).filter(isText), ...Object.values(value).flatMap(contextUrlsWithin)];
}

const isTypeName = (name: Json | undefined): name is string => isText(name) && /^[A-Z]\w*$/.test(name);

export interface Declared {
  scope: Scope;
  /** Sunbird gives its type a second name inline. Such names serve for types alone, and are reported as unsigned. */
  typeAliases: Map<string, string>;
}

export async function applyContexts(
  outer: Scope,
  context: Json | undefined,
  kind: 'document' | 'embedded',
): Promise<Declared> {
  const entries = asList(context);
  if (entries.length > mostContexts) throw overLimit('The number of contexts', String(mostContexts));
  const typeAliases = new Map<string, string>();
  let scope = outer;
  for (const entry of entries) {
    if (isText(entry)) {
      scope = await scope.with(kind, entry);
      continue;
    }
    if (!isObject(entry)) throw unsafe('a context is neither a URL nor an object');
    for (const [name, definition] of Object.entries(entry)) {
      const target = isObject(definition) && Object.keys(definition).length === 1 ? definition['@id'] : undefined;
      if (name === 'sec' && definition === securityPrefix['@context'].sec)
        scope = await scope.with(kind, securityPrefix);
      else if (isTypeName(name) && isTypeName(target)) typeAliases.set(name, target);
      else throw unsafe('it defines terms of its own');
    }
  }
  return { scope, typeAliases };
}
