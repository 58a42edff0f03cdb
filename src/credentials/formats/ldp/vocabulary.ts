// The names that a set of contexts has for an IRI, whether or not a document declares those contexts.
// A holder can take a context out of the list and write its terms as IRIs, and the signature still holds.
import { asList, isObject, isText, type Json, type JsonObject } from '../../../base/json.ts';
import { isAbsolute } from './terms.ts';

export const credentialVocabulary = 'https://www.w3.org/2018/credentials#';

const fixedVocabularies = [
  credentialVocabulary,
  'https://www.w3.org/ns/credentials/status#',
  'https://w3id.org/vc/status-list#',
];

/** The members that Lintel itself reads go by their standard's name, whatever a context calls them. */
export function fixedName(iri: string): string | undefined {
  const vocabulary = fixedVocabularies.find((start) => iri.startsWith(start));
  return vocabulary && iri.slice(vocabulary.length);
}

export interface Vocabulary {
  /** Terms, in any scope; failing those, what is left of the IRI after an `@vocab`. */
  namesOf(iri: string): string[];
  /** With the longest prefix that fits, or else in full. */
  compact(iri: string): string;
}

function definitionsIn(context: Json | undefined): [term: string, target: string][] {
  return asList(context)
    .filter(isObject)
    .flatMap((terms) => Object.entries(terms))
    .flatMap(([term, definition]): [string, string][] => {
      if (!isObject(definition)) return isText(definition) ? [[term, definition]] : [];
      const target = definition['@reverse'] === undefined ? (definition['@id'] ?? term) : null;
      return [...definitionsIn({ [term]: isText(target) ? target : null }), ...definitionsIn(definition['@context'])];
    });
}

export function vocabularyOf(documents: JsonObject[]): Vocabulary {
  const definitions = documents.flatMap((document) => definitionsIn(document['@context']));
  const targets = Map.groupBy(definitions, ([term]) => term);
  const targetsOf = (term: string) => [...new Set(targets.get(term)?.map(([, target]) => target))];
  const unprefixed = (target: string) => {
    const [, prefix = '', suffix = ''] = /^([^:]+):(?!\/\/)(.*)$/.exec(target) ?? [];
    return targets.has(prefix) ? targetsOf(prefix).map((start) => start + suffix) : [target];
  };
  const vocabs = targetsOf('@vocab').flatMap(unprefixed).filter(isAbsolute);
  const expand = (target: string) =>
    target.includes(':')
      ? unprefixed(target)
      : [...vocabs.map((vocab) => vocab + target), ...targetsOf(target).flatMap(unprefixed)];
  const terms = definitions
    .filter(([term, target]) => !term.startsWith('@') && !target.startsWith('@'))
    .flatMap(([term, target]) => expand(target).map((iri) => ({ term, iri })));
  const byIri = Map.groupBy(terms, ({ iri }) => iri);
  const prefixes = terms
    .filter(({ iri }) => /[:/#]$/.test(iri))
    .sort((one, other) => other.iri.length - one.iri.length);
  return {
    namesOf(iri) {
      const suffixes = vocabs.filter((vocab) => iri.startsWith(vocab)).map((vocab) => iri.slice(vocab.length));
      return [...new Set(byIri.get(iri)?.map(({ term }) => term) ?? suffixes)];
    },
    compact(iri) {
      const prefix = prefixes.find((candidate) => iri.startsWith(candidate.iri));
      return prefix ? `${prefix.term}:${iri.slice(prefix.iri.length)}` : iri;
    },
  };
}
