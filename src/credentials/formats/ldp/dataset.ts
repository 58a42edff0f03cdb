// JSON-LD 1.1 API §7.2 and §8.1: the statements of an expanded document, gathered by the node that they are about.
import type { Quad, Term } from 'rdf-canonize';
import { invalidJsonLd, unsafe } from './declared-contexts.ts';
import type { Item, Literal, Member, Node } from './items.ts';
import { blank, defaultGraph, distinctQuads, named, nodeTerm, rdf, termKey } from './terms.ts';
import { credentialVocabulary } from './vocabulary.ts';

/** One end of a statement, with how it was written. */
export interface Statement {
  value: Resource | Literal;
  name: string;
  isArray: boolean;
  text?: string;
  predicate: string;
  /** Seen from its object, so that `value` is its subject. */
  isIncoming: boolean;
}

/** Everything that one graph says about one node, wherever in the document it was said. */
export interface Resource {
  kind: 'resource';
  term: Term;
  /** By predicate. */
  statements: Map<string, Statement[]>;
  incoming: Map<string, Statement[]>;
}

type Written = Omit<Statement, 'predicate' | 'isIncoming'>;

interface Place {
  graph: Term;
  /** Where no reader of the JSON looks for a credential's own members. */
  aside: boolean;
}

/** A graph with a relative name, which no signature covers. */
const unsignedGraph = named('relative');
const unnamed = { name: '', isArray: false };

function add(statements: Map<string, Statement[]>, statement: Statement): void {
  if (!statements.get(statement.predicate)?.push(statement)) statements.set(statement.predicate, [statement]);
}

/** What `jsonld` tells two values of one property apart by. It never finds two lists, or two JSON objects, equal. */
function spellingOf(item: Item | undefined): string | undefined {
  if (item?.kind !== 'literal') return item?.kind === 'list' ? undefined : '';
  const { written, writtenType, label } = item;
  return written && typeof written === 'object' ? undefined : JSON.stringify([written, writtenType, label]);
}

export class Dataset {
  /** The nodes of each graph, by the graph's name. */
  readonly graphs = new Map<string, Map<string, Resource>>();
  readonly root: Resource | undefined;
  readonly #stated: { quad: Quad; item: Item | undefined }[] = [];
  readonly #guardsOwnMembers: boolean;
  readonly #drop: (path: string) => void;
  readonly #rootNode: Node;
  #mayDiffer = false;
  #blanks = 0;

  constructor(root: Node, guardsOwnMembers: boolean, drop: (path: string) => void) {
    this.#guardsOwnMembers = guardsOwnMembers;
    this.#drop = drop;
    this.#rootNode = root;
    const isOnlyGraph = root.id === undefined && root.members.length + root.types.length + root.included.length === 0;
    if (root.graph && isOnlyGraph) this.#addAll(root.graph, defaultGraph);
    else this.root = this.#addNode(root, { graph: defaultGraph, aside: false });
  }

  /**
   * The quads that a signer may have made of this document: by `jsonld`, and then by the standard if that differs.
   * `jsonld` repeats a statement that was written under two index labels, and respells a double given as text.
   */
  readings(): [Quad[], ...Quad[][]] {
    if (!this.#mayDiffer) return [this.#stated.map(({ quad }) => quad)];
    const keyed = this.#stated.map(({ quad, item }, at) => {
      return [JSON.stringify([Object.values(quad).map(termKey), spellingOf(item) ?? at]), quad] as const;
    });
    const byLibrary = [...new Map(keyed).values()];
    const byStandard = distinctQuads(
      this.#stated.map(({ quad, item }) =>
        item?.kind === 'literal' && item.standardTerm ? { ...quad, object: item.standardTerm } : quad,
      ),
    );
    const isSame =
      byLibrary.length === byStandard.length && !this.#stated.some(({ item }) => item && 'standardTerm' in item);
    return isSame ? [byLibrary] : [byLibrary, byStandard];
  }

  #resource(term: Term, graph: Term): Resource {
    const nodes = this.graphs.get(graph.value) ?? new Map<string, Resource>();
    const resource = nodes.get(term.value) ?? { kind: 'resource', term, statements: new Map(), incoming: new Map() };
    this.graphs.set(graph.value, nodes.set(term.value, resource));
    return resource;
  }

  #state(subject: Resource, predicate: string, written: Written, graph: Term, item?: Item): void {
    if (graph === unsignedGraph) return;
    const { value, name, isArray, text } = written;
    const earlier = subject.statements.get(predicate) ?? [];
    // Looking for a repeat is cheaper than removing repeats, for the few values that most properties have.
    this.#mayDiffer ||=
      'standardTerm' in value ||
      earlier.length > 16 ||
      earlier.some((other) => other.value.term.value === value.term.value);
    add(subject.statements, { value, name, isArray, text, predicate, isIncoming: false });
    if (value.kind === 'resource') add(value.incoming, { value: subject, name, isArray, predicate, isIncoming: true });
    this.#stated.push({
      quad: { subject: subject.term, predicate: named(predicate), object: value.term, graph },
      item,
    });
  }

  #addAll(items: Item[], graph: Term): void {
    for (const item of items) if (item.kind === 'node') this.#addNode(item, { graph, aside: true });
  }

  #addValue(item: Item, place: Place): Resource | Literal | undefined {
    if (item.kind === 'literal') return item;
    if (item.kind === 'node') return this.#addNode(item, place);
    const { graph } = place;
    const values = item.items.map((each) => ({ each, value: this.#addValue(each, place) }));
    return values.reduceRight(
      (rest, { each, value }) => {
        const cell = this.#resource(blank(`b${this.#blanks++}`), graph);
        const text = each.kind === 'node' ? each.text : undefined;
        if (value) this.#state(cell, rdf.first.value, { ...unnamed, value, text }, graph, each);
        this.#state(cell, rdf.rest.value, { ...unnamed, value: rest }, graph);
        return cell;
      },
      this.#resource(rdf.nil, graph),
    );
  }

  /** The nodes in the values of a node that has a relative id. They are in the graph, with nothing that leads to them. */
  #addOrphans(items: Item[], graph: Term): void {
    this.#addAll(items, graph);
    for (const item of items) if (item.kind === 'list') this.#addOrphans(item.items, graph);
  }

  /**
   * Other software is handed the JSON and reads it as JSON, so an expiry or a status has to stand where that looks.
   * This also keeps a holder from presenting a credential's inner part as the whole, with the outer part put aside.
   */
  #guard({ iri, name, isNested, isReverse }: Member, node: Node, aside: boolean): void {
    if (!this.#guardsOwnMembers || !iri.startsWith(credentialVocabulary)) return;
    const repeatsRoot = node !== this.#rootNode && node.id !== undefined && node.id === this.#rootNode.id;
    if (aside || isNested || isReverse || repeatsRoot || iri !== credentialVocabulary + name)
      throw unsafe("one of the credential's own members is renamed or moved");
  }

  /** Undefined for a node with a relative id: none of its statements is in the graph. */
  #addNode(node: Node, { graph, aside }: Place): Resource | undefined {
    const term = node.id === undefined ? blank(`b${this.#blanks++}`) : nodeTerm(node.id);
    const subject = term && this.#resource(term, graph);
    if (!subject && node.path) this.#drop(node.path);
    for (const { iri, name, isArray } of node.types) {
      const type = nodeTerm(iri);
      if (subject && type)
        this.#state(
          subject,
          rdf.type.value,
          { value: this.#resource(type, graph), name: 'type', text: name, isArray },
          graph,
        );
    }
    for (const member of node.members) {
      const { iri, name, items, isArray, isReverse } = member;
      this.#guard(member, node, aside || !subject);
      if (!subject) {
        this.#addOrphans(items, graph);
        continue;
      }
      for (const item of items) {
        if (isReverse && item.kind !== 'node') throw invalidJsonLd('a reversed property has a plain value');
        const value = this.#addValue(item, { graph, aside: aside || isReverse });
        if (!value) continue;
        const text = item.kind === 'node' ? item.text : undefined;
        if (!isReverse) this.#state(subject, iri, { value, name, isArray, text }, graph, item);
        else if (value.kind === 'resource') this.#state(value, iri, { value: subject, name, isArray }, graph);
      }
    }
    this.#addAll(node.included, graph);
    for (const item of node.graph ?? []) {
      if (item.kind === 'node') this.#addNode(item, { graph: term ?? unsignedGraph, aside: aside || !term });
    }
    return subject;
  }
}
