// A JSON-LD signature covers an RDF graph, not the JSON. This one walk makes the graph and, beside it, a copy of the
// JSON that holds only what went into the graph. It takes the plain forms that credentials use, and refuses the rest.
import { isDeepStrictEqual } from 'node:util';
import type { Quad, Term } from 'rdf-canonize';
import { asList, isObject, isText, type Json, type JsonObject } from '../../encoding/json.ts';
import type { ContextSet } from './contexts.ts';
import { applyContexts, unsafe, type Declared } from './declared-contexts.ts';
import type { Scope } from './scope.ts';
import {
  blank,
  defaultGraph,
  distinctQuads,
  isAbsolute,
  jsonLiteral,
  named,
  nodeTerm,
  rdf,
  scalarLiteral,
  termKey,
  type Scalar,
  type Value,
} from './terms.ts';
import { readValueObject } from './value-object.ts';

export interface Graph {
  quads: Quad[];
  signed: JsonObject;
  /** The paths of members, and `type:` names, that are not in the graph. */
  unsigned: string[];
  typeIris: string[];
  /** Groups of claim paths that share one IRI. */
  interchangeable: string[][];
}

/** Where a value stands. */
interface Place extends Declared {
  path: string;
  graph: Term;
  /** Where no reader looks for a credential's own members: below a relative id, or in the root's second description. */
  aside: boolean;
  /** Each node here is a graph of its own. */
  inGraphs?: boolean;
}

const credentialVocabulary = 'https://www.w3.org/2018/credentials#';
const subjectPath = /^credentialSubject\.(\d+\.)?/;
const join = (path: string, name: string | number) => (path ? `${path}.${name}` : String(name));

class Walk implements Omit<Graph, 'signed'> {
  quads: Quad[] = [];
  unsigned: string[] = [];
  typeIris: string[] = [];
  interchangeable: string[][] = [];
  /** The first description of each node that has an id. */
  readonly #described = new Map<string, { object: JsonObject; place: Place }>();
  readonly #isPresentation: boolean;
  #blanks = 0;
  mayHaveDuplicates = false;

  constructor(isPresentation: boolean) {
    this.#isPresentation = isPresentation;
  }

  #newBlank(): Term {
    return blank(`b${this.#blanks++}`);
  }

  #drop(path: string): [] {
    this.unsigned.push(path);
    return [];
  }

  /** The name that a context gives an IRI, so that writing it out in full changes nothing for a rule. */
  #nameFor(written: string, iri: string, scope: Scope): string {
    const names = scope.namesOf(iri);
    return names.includes(written) ? written : (names[0] ?? iri);
  }

  #types(written: Json | undefined, { scope, typeAliases }: Place): Value[] {
    return asList(written).flatMap((type) => {
      if (!isText(type)) throw unsafe('a type is not text');
      const name = typeAliases.get(type) ?? type;
      const iri = scope.expand(name, true);
      if (!isAbsolute(iri) || name !== type) this.#drop(`type:${type}`);
      return isAbsolute(iri) ? [{ term: named(iri), json: this.#nameFor(name, iri, scope) }] : [];
    });
  }

  #scalar(value: Scalar, name: string, { scope, path }: Place): Value[] {
    const coerced = scope.definition(name)?.['@type'];
    if (isText(value) && (coerced === '@id' || coerced === '@vocab')) {
      const iri = scope.expand(value, coerced === '@vocab');
      const term = nodeTerm(iri);
      if (!term) return this.#drop(path);
      // A blank node's label is not signed.
      if (term.termType === 'BlankNode') return [{ term, json: {} }];
      return [{ term, json: coerced === '@vocab' ? this.#nameFor(value, iri, scope) : iri }];
    }
    const datatype = coerced?.startsWith('@') ? undefined : coerced;
    return [{ term: scalarLiteral(value, datatype, scope.languageOf(name)), json: value }];
  }

  async #object(object: JsonObject, name: string, place: Place): Promise<Value[]> {
    const keywords = Object.keys(object).map((member) => place.scope.expand(member, true));
    if (keywords.includes('@value')) return readValueObject(object, place.scope);
    const definition = place.scope.definition(name);
    let scope = keywords.length === 1 && keywords[0] === '@id' ? place.scope : place.scope.withoutTypeScopes();
    if (definition?.['@context'] !== undefined) scope = await scope.with('property', definition);
    let declared = { scope, typeAliases: place.typeAliases };
    if (object['@context'] !== undefined) {
      if (!this.#isPresentation || !/^verifiableCredential(\.\d+)?(\.proof(\.\d+)?)?$/.test(place.path))
        throw unsafe('it has a nested context');
      declared = await applyContexts(scope, object['@context'], 'embedded');
    }
    const graph = place.inGraphs ? this.#newBlank() : undefined;
    const node = await this.node(object, { ...place, ...declared, graph: graph ?? place.graph });
    if (graph) return [{ term: graph, json: node?.json ?? {} }];
    return node ? [node] : this.#drop(place.path);
  }

  async #values(written: Json, name: string, place: Place): Promise<Value[]> {
    if (written === null) return this.#drop(place.path);
    if (isObject(written)) return this.#object(written, name, place);
    if (!Array.isArray(written)) return this.#scalar(written, name, place);
    const values = [];
    for (const [index, item] of written.entries()) {
      for (const value of await this.#values(item, name, { ...place, path: join(place.path, index) }))
        values.push(value);
    }
    return values;
  }

  #list(items: Value[], { graph, aside }: Place): Value {
    if (aside) throw unsafe('a list belongs to nothing that is signed');
    const term = items.reduceRight((rest, item) => {
      const subject = this.#newBlank();
      this.quads.push(
        { subject, predicate: rdf.first, object: item.term, graph },
        { subject, predicate: rdf.rest, object: rest, graph },
      );
      return subject;
    }, rdf.nil);
    return { term, json: items.map(({ json }) => json) };
  }

  /** `whole` is the signed copy of a member whose container gives it a shape of its own. */
  async #member(name: string, written: Json, outer: Place): Promise<{ values: Value[]; whole?: Json }> {
    const definition = outer.scope.definition(name);
    const container = definition?.['@container'] ?? [];
    const scope = definition?.['@context'] === undefined ? outer.scope : await outer.scope.with('property', definition);
    // Read here, because the member's own context may wipe its definition, as in a 2.0 presentation.
    const place = { ...outer, scope, path: join(outer.path, name), inGraphs: container.includes('@graph') };
    if (definition?.['@type'] === '@json')
      return { values: [{ term: jsonLiteral(written), json: written }], whole: written };
    if (container.includes('@language') && isObject(written)) {
      const texts = Object.entries(written).flatMap(([language, value]) =>
        asList(value).map((text) => ({ '@value': text, '@language': language })),
      );
      return { values: texts.flatMap((text) => readValueObject(text, scope)) };
    }
    const isMap = isObject(written) && container.some((kind) => ['@index', '@id', '@type'].includes(kind));
    if (isMap || definition?.reverse) throw unsafe('it uses a JSON-LD feature that credentials do not use');
    const values = await this.#values(written, name, place);
    if (!container.includes('@list')) return { values };
    const list = this.#list(values, place);
    return { values: [list], whole: list.json };
  }

  /** A holder could move statements out of sight, or between two descriptions of one node. */
  #continuesAnother({ value }: Term, object: JsonObject, place: Place): boolean {
    if (place.aside) throw unsafe('one thing is described away from where it belongs');
    const key = `${place.graph.value} ${value}`;
    const first = this.#described.get(key);
    if (!first) {
      this.#described.set(key, { object, place });
      return false;
    }
    this.mayHaveDuplicates = true;
    // Certify gives a status list and its subject one id.
    if (place.path === join(first.place.path, 'credentialSubject')) return true;
    if (place.scope === first.place.scope && isDeepStrictEqual(object, first.object)) return false;
    throw unsafe('one thing is described in two places');
  }

  /** Undefined for a node with a relative id: none of its statements is in the graph. */
  async node(object: JsonObject, outer: Place): Promise<Value | undefined> {
    const names = Object.keys(object).filter((name) => name !== '@context');
    const withKeyword = (keyword: string, scope: Scope) => {
      const [name, second] = names.filter((member) => scope.expand(member, true) === keyword);
      if (second !== undefined) throw unsafe(`a node has ${keyword} twice`);
      return name;
    };
    let { scope } = outer;
    const typeName = withKeyword('@type', scope);
    const writtenTypes = typeName === undefined ? undefined : object[typeName];
    const types = this.#types(writtenTypes, outer);
    for (const type of [...new Set(asList(writtenTypes).filter(isText))].sort()) {
      const definition = outer.scope.definition(type);
      if (definition?.['@context'] !== undefined) scope = await scope.with('type', definition);
    }

    const idName = withKeyword('@id', scope);
    const id = idName === undefined ? undefined : (object[idName] ?? undefined);
    if (id !== undefined && !isText(id)) throw unsafe('an id is not text');
    const subject = id === undefined ? this.#newBlank() : nodeTerm(scope.expand(id, false));
    const continues = subject && id !== undefined && names.length > 1 && this.#continuesAnother(subject, object, outer);
    const place = { ...outer, scope, aside: outer.aside || !subject || continues === true };
    const signed: JsonObject = subject?.termType === 'NamedNode' ? { id: subject.value } : {};
    const state = (predicate: Term, values: Value[], name: string, written: Json | undefined) => {
      const distinct =
        values.length > 1 ? [...new Map(values.map((value) => [termKey(value.term), value])).values()] : values;
      for (const { term } of subject ? distinct : []) {
        if (scope.namesOf(predicate.value).length > 1) this.mayHaveDuplicates = true;
        this.quads.push({ subject: subject as Term, predicate, object: term, graph: place.graph });
      }
      const [first] = distinct;
      if (first)
        signed[name] = Array.isArray(written) || distinct.length > 1 ? distinct.map(({ json }) => json) : first.json;
    };
    state(rdf.type, types, 'type', writtenTypes);
    if (!outer.path) this.typeIris = types.map(({ term }) => term.value);

    for (const name of names) {
      if (name === typeName || name === idName) continue;
      const iri = this.#predicateOf(name, place);
      if (iri === undefined) continue;
      const { values, whole } = await this.#member(name, object[name] ?? null, place);
      state(named(iri), values, name, object[name]);
      if (whole !== undefined) signed[name] = whole;
    }
    return subject && { term: subject, json: signed };
  }

  /** Undefined for a member that no context defines: it is dropped before signing. */
  #predicateOf(name: string, { scope, path, aside }: Place): string | undefined {
    const iri = scope.expand(name, true);
    // Under its full IRI, an expiry would still be signed, and invisible to whoever reads the JSON.
    if (name.includes(':')) throw unsafe('a member is named by an IRI');
    if (name.startsWith('@') || iri.startsWith('@'))
      throw unsafe('it uses a JSON-LD feature that credentials do not use');
    if (!isAbsolute(iri)) {
      this.#drop(join(path, name));
      return undefined;
    }
    if (name === 'id' || name === 'type' || name === '__proto__') throw unsafe('a reserved name is used for a claim');
    if (
      iri.startsWith(credentialVocabulary) &&
      !this.#isPresentation &&
      (aside || iri !== credentialVocabulary + name)
    ) {
      throw unsafe("one of the credential's own members is renamed or moved");
    }
    const siblings = scope.namesOf(iri);
    if (siblings.length > 1 && subjectPath.test(`${path}.`)) {
      const parent = `${path}.`.replace(subjectPath, '').replace(/\b\d+\./g, '');
      const group = siblings.map((sibling) => parent + sibling);
      if (!this.interchangeable.some((known) => known.join() === group.join())) this.interchangeable.push(group);
    }
    return iri;
  }
}

async function walk(document: JsonObject, declared: Declared, isPresentation: boolean): Promise<Graph> {
  const walker = new Walk(isPresentation);
  const root = await walker.node(document, { ...declared, path: '', graph: defaultGraph, aside: false });
  const { unsigned, typeIris, interchangeable } = walker;
  const quads = walker.mayHaveDuplicates ? distinctQuads(walker.quads) : walker.quads;
  const signed = isObject(root?.json) ? root.json : {};
  return { quads, signed, unsigned: [...new Set(unsigned)], typeIris, interchangeable };
}

/** A presentation alone may hold documents that have contexts of their own. */
export async function toGraph(document: JsonObject, contexts: ContextSet, isPresentation = false): Promise<Graph> {
  return walk(document, await applyContexts(contexts.root(), document['@context'], 'document'), isPresentation);
}

/** With a context of Lintel's own in the place of the document's. */
export const toGraphIn = (document: JsonObject, scope: Scope) =>
  walk(document, { scope, typeAliases: new Map() }, false);
