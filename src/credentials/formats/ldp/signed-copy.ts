// The JSON that rules, screens and queries read. It is built from the signed statements, from the root outwards, and
// the contexts name its members. So a claim is in the same place however a holder nests, splits or respells it.
import type { Json, JsonObject } from '../../../base/json.ts';
import { overLimit } from '../../../base/limits.ts';
import { isProblem } from '../../../base/problem.ts';
import { markAsSet } from '../../w3c/set-order.ts';
import type { ContextSet } from './contexts.ts';
import type { Dataset, Resource, Statement } from './dataset.ts';
import type { Scope } from './scope.ts';
import { rdf, termKey } from './terms.ts';
import { credentialVocabulary, fixedName } from './vocabulary.ts';

/** A node is copied to each place that refers to it, so a few nodes that all refer to each other make very many. */
const mostNodes = 50_000;
const deepest = 64;
const reserved = new Set(['', 'id', 'type', '__proto__']);
const subjectPath = 'credentialSubject.';

interface Place {
  scope: Scope;
  /** The names that lead here, each with a dot after it. */
  path: string;
  ancestors: Resource[];
  /** The statement that leads here. */
  via?: Statement;
}

/** What a property may be called in the copy, and what else its issuer may have called it. */
interface Names {
  usable: string[];
  others?: string[];
}

const distinct = (statements: Statement[]) =>
  statements.length > 1
    ? [...new Map(statements.map((each) => [termKey(each.value.term), each])).values()]
    : statements;

const preferring = (written: string | undefined, names: string[]) =>
  written !== undefined && names.includes(written) ? written : names[0];

/** The items of an RDF list, whether it was written as one or cell by cell. */
function listAt(head: Resource): Statement[] | undefined {
  if (head.term.value !== rdf.nil.value && !head.statements.has(rdf.rest.value)) return undefined;
  const cells = new Set<Resource>();
  for (let cell = head; cell.term.value !== rdf.nil.value;) {
    const [rest, fork] = distinct(cell.statements.get(rdf.rest.value) ?? []);
    if (rest?.value.kind !== 'resource' || fork || cells.has(cell)) return undefined;
    cells.add(cell);
    cell = rest.value;
  }
  return [...cells].flatMap(({ statements }) => distinct(statements.get(rdf.first.value) ?? []));
}

/** The signer need not have applied this context, so it may clash with the others. It then names nothing. */
async function within(scope: Scope, kind: 'type' | 'property', definition: { '@context'?: unknown }): Promise<Scope> {
  try {
    return await scope.with(kind, definition);
  } catch (error) {
    if (isProblem(error)) return scope;
    throw error;
  }
}

export class SignedCopy {
  /** Groups of claim paths that share one IRI. */
  readonly interchangeable = new Map<string, string[]>();
  readonly #dataset: Dataset;
  readonly #contexts: ContextSet;
  #hasForeignNames: boolean;
  #nodes = 0;

  constructor(dataset: Dataset, contexts: ContextSet, hasForeignNames: boolean) {
    this.#dataset = dataset;
    this.#contexts = contexts;
    this.#hasForeignNames = hasForeignNames;
  }

  #count({ ancestors }: Place): void {
    if (ancestors.length > deepest) throw overLimit('The nesting of the credential', `${deepest} levels`);
    if (++this.#nodes > mostNodes) throw overLimit('The number of parts of the credential', String(mostNodes));
  }

  /** The name of a type, or of a word from a vocabulary. */
  #wordFor({ value, text }: Statement, scope: Scope): string {
    const iri = value.term.value;
    return preferring(text, scope.namesOf(iri)) ?? preferring(text, this.#contexts.namesOf(iri)) ?? iri;
  }

  /** A type is signed and the list of contexts is not, so this shows that the type's context may have been replaced. */
  #isNamedElsewhere(iri: string, scope: Scope): boolean {
    return scope.namesOf(iri).length === 0 && this.#contexts.vocabulary().namesOf(iri).length > 0;
  }

  #namesFor(iri: string, { statements }: Resource, scope: Scope): Names {
    const fixed = fixedName(iri);
    if (fixed && !reserved.has(fixed)) return { usable: [fixed] };
    const inScope = scope.namesOf(iri).filter((name) => !reserved.has(name));
    const isFree = (name: string) =>
      !reserved.has(name) && !scope.definition(name) && !statements.has(scope.expandName(name));
    if (inScope.length > 0) {
      const others = this.#hasForeignNames ? this.#contexts.vocabulary().namesOf(iri).filter(isFree) : [];
      return { usable: inScope, others };
    }
    const elsewhere = this.#contexts.namesOf(iri).filter(isFree);
    return { usable: elsewhere.length > 0 ? elsewhere : [this.#contexts.vocabulary().compact(iri)] };
  }

  #membersOf(resource: Resource, { scope, path, ancestors, via }: Place): Map<string, Statement[]> {
    const members = new Map<string, Statement[]>();
    const leadsBack = ({ value, predicate, isIncoming }: Statement) =>
      value === ancestors.at(-1) && predicate === via?.predicate && isIncoming !== via.isIncoming;
    const put = (statements: Statement[], { usable, others = [] }: Names) => {
      for (const statement of statements) {
        if (leadsBack(statement)) continue;
        const name = preferring(statement.name, usable) ?? '';
        if (!members.get(name)?.push(statement)) members.set(name, [statement]);
      }
      const names = [...new Set([...usable, ...others])];
      if (names.length < 2 || !path.startsWith(subjectPath)) return;
      const group = names.map((name) => path.slice(subjectPath.length) + name);
      this.interchangeable.set(group.join(), group);
    };
    // Certify gives a status list and its subject one id.
    const isRootAgain = ancestors.includes(resource);
    for (const [iri, statements] of resource.statements) {
      if (iri === rdf.type.value || (isRootAgain && iri.startsWith(credentialVocabulary))) continue;
      put(statements, this.#namesFor(iri, resource, scope));
    }
    for (const [iri, statements] of resource.incoming) {
      const names = scope.reverseNamesOf(iri).filter((name) => !reserved.has(name));
      if (names.length > 0) put(statements, { usable: names });
    }
    return members;
  }

  async node(resource: Resource, outer: Place): Promise<JsonObject> {
    this.#count(outer);
    const copy: JsonObject = resource.term.termType === 'NamedNode' ? { id: resource.term.value } : {};
    const typed = distinct(resource.statements.get(rdf.type.value) ?? []).filter(
      ({ value }) => value.term.termType === 'NamedNode',
    );
    this.#hasForeignNames ||= typed.some(({ value }) => this.#isNamedElsewhere(value.term.value, outer.scope));
    const types = typed.map((type) => this.#wordFor(type, outer.scope));
    if (types[0] !== undefined) copy.type = types.length > 1 || typed[0]?.isArray ? markAsSet(types) : types[0];
    let { scope } = outer;
    for (const type of types.toSorted()) {
      const definition = outer.scope.definition(type);
      if (definition?.['@context'] !== undefined) scope = await within(scope, 'type', definition);
    }
    const ancestors = [...outer.ancestors, resource];
    for (const [name, statements] of this.#membersOf(resource, { ...outer, scope })) {
      copy[name] = await this.#member(name, distinct(statements), { scope, path: `${outer.path}${name}.`, ancestors });
    }
    return copy;
  }

  async #member(name: string, statements: Statement[], place: Place): Promise<Json> {
    const values: Json[] = [];
    for (const statement of statements) {
      values.push(
        statement.value.kind === 'literal' ? statement.value.json : await this.#value(statement, name, place),
      );
    }
    const [only = null] = values;
    return values.length === 1 && (!statements[0]?.isArray || Array.isArray(only)) ? only : markAsSet(values);
  }

  async #value(statement: Statement, name: string, place: Place): Promise<Json> {
    const { value, text } = statement;
    if (value.kind === 'literal') return value.json;
    const isCycle = place.ancestors.includes(value) && place.path !== subjectPath;
    const list = isCycle ? undefined : listAt(value);
    if (list) {
      this.#count(place);
      const inner = { ...place, ancestors: [...place.ancestors, value] };
      const items = [];
      for (const item of list) items.push(await this.#value(item, name, inner));
      return items;
    }

    const definition = place.scope.definition(name);
    const enter = (scope: Scope) =>
      definition?.['@context'] === undefined ? scope : within(scope, 'property', definition);
    const graph = isCycle ? undefined : this.#dataset.graphs.get(value.term.value);
    // An issuer that is also the subject stays the plain id that queries look for.
    const isReference =
      isCycle || (value.statements.size === 0 && !graph) || (place.path === 'issuer.' && text !== undefined);
    if (isReference && value.term.termType === 'NamedNode') {
      if (definition?.['@type'] === '@vocab') return this.#wordFor(statement, await enter(place.scope));
      if (text !== undefined) return value.term.value;
    }
    // A blank node's label is not signed.
    if (isCycle) return value.term.termType === 'NamedNode' ? { id: value.term.value } : {};

    const inner = { ...place, via: statement, scope: await enter(place.scope.withoutTypeScopes()) };
    const copy = await this.node(value, inner);
    return graph ? this.#withGraph(copy, graph, { ...inner, ancestors: [...place.ancestors, value] }) : copy;
  }

  /** A graph stands for the nodes in it that nothing there refers to. */
  async #withGraph(copy: JsonObject, graph: Map<string, Resource>, place: Place): Promise<Json> {
    const described = [...graph.values()].filter(({ statements }) => statements.size > 0);
    const tops = described.filter(({ incoming }) => incoming.size === 0);
    const nodes = [];
    for (const node of tops.length > 0 ? tops : described) {
      nodes.push(await this.node(node, place));
    }
    const content = nodes.length === 1 && nodes[0] ? nodes[0] : markAsSet(nodes);
    return Object.keys(copy).length === 0 ? content : { ...copy, '@graph': content };
  }
}
