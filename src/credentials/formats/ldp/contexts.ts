// Which document each context URL stands for. Nothing is ever fetched.
import ContextResolver from 'jsonld/lib/ContextResolver.js';
import processor from 'jsonld/lib/context.js';
import type { JsonObject } from '../../../base/json.ts';
import { excerpt, malformed } from '../../../base/problem.ts';
import { refusal } from '../../refusal.ts';
import type { PinnedContext } from '../../trust-material.ts';
import { bundledContexts } from './bundled.ts';
import { Scope, type ContextStep } from './scope.ts';
import { vocabularyOf, type Vocabulary } from './vocabulary.ts';

/** One version of each of an issuer's contexts, and the standards' own. */
export interface ContextSet {
  pinned: Map<string, JsonObject>;
  /** The empty scope, from which all others are reached and remembered. */
  root(): Scope;
  /** Of the issuer's own contexts. */
  vocabulary(): Vocabulary;
  /** The issuer's names for an IRI, or else the standards'. */
  namesOf(iri: string): string[];
}

export interface PinnedContexts {
  /** Each combination of versions that a document with these contexts may have been signed under, newest first. */
  choices(urls: string[]): ContextSet[];
}

/** A holder chooses the order of contexts and types, so what is remembered has to be bounded. */
const mostScopes = 400;
const mostChoices = 32;

let standardVocabulary: Vocabulary | undefined;

function contextSet(pinned: Map<string, JsonObject>): ContextSet {
  let steps = Infinity;
  let root: Scope;
  let own: Vocabulary | undefined;
  const vocabulary = () => (own ??= vocabularyOf([...pinned.values()]));

  function newRoot(): Scope {
    const sharedCache = new Map<string, unknown>();
    const step: ContextStep = async (activeCtx, localCtx, flags) => {
      steps++;
      let missing: string | undefined;
      const documentLoader = (url: string) => {
        const document = bundledContexts.get(url) ?? pinned.get(url);
        if (!document) throw new Error((missing = url));
        // The processor rewrites relative URLs in place.
        return { documentUrl: url, document: structuredClone(document), tag: 'static' };
      };
      const contextResolver = new ContextResolver({ sharedCache });
      try {
        const options = { contextResolver, documentLoader, base: '', processingMode: 'json-ld-1.1' };
        return await processor.process({ activeCtx, localCtx, options, ...flags });
      } catch {
        if (missing === undefined) throw malformed("This credential's contexts are damaged or contradict each other.");
        throw refusal(
          'unknown-context',
          `This credential uses a context that is not stored for its issuer: ${excerpt(missing, 160)}`,
        );
      }
    };
    steps = 0;
    return Scope.root(processor.getInitialContext({ processingMode: 'json-ld-1.1' }), step);
  }

  function namesOf(iri: string): string[] {
    const names = vocabulary().namesOf(iri);
    return names.length > 0 ? names : (standardVocabulary ??= vocabularyOf([...bundledContexts.values()])).namesOf(iri);
  }
  return { pinned, vocabulary, namesOf, root: () => (root = steps > mostScopes ? newRoot() : root) };
}

export const standardContexts = contextSet(new Map());

export function pinContexts(contexts: PinnedContext[]): PinnedContexts {
  const own = contexts.filter(({ url }) => !bundledContexts.has(url)).reverse();
  const versions = [...Map.groupBy(own, ({ url }) => url)];
  const isImported = (url: string) =>
    own.some((other) => other.url !== url && JSON.stringify(other.document).includes(url));
  const varying = versions
    .filter(([, all]) => all.length > 1)
    .map(([url, all]) => ({ url, all, imported: isImported(url) }));
  const sets = new Map<string, ContextSet>();

  function setOf(chosen: PinnedContext[]): ContextSet {
    const name = chosen.map((context) => own.indexOf(context)).join();
    const newest = versions.flatMap(([, all]) => all.slice(0, 1));
    const set =
      sets.get(name) ?? contextSet(new Map([...newest, ...chosen].map(({ url, document }) => [url, document])));
    sets.set(name, set);
    return set;
  }

  return {
    choices(urls) {
      if (own.length === 0) return [standardContexts];
      let combinations: PinnedContext[][] = [[]];
      for (const { all } of varying.filter(({ url, imported }) => imported || urls.includes(url))) {
        combinations = combinations
          .flatMap((chosen) => all.map((version) => [...chosen, version]))
          .slice(0, mostChoices);
      }
      return combinations.map(setOf);
    },
  };
}

/** For a presentation's own proof, which covers credentials of several issuers. It vouches for no claim. */
export function joinContexts(sets: ContextSet[]): ContextSet {
  const [first = standardContexts, ...others] = new Set(sets.filter((set) => set !== standardContexts));
  return others.length === 0 ? first : contextSet(new Map(sets.flatMap(({ pinned }) => [...pinned])));
}
