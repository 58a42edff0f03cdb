// A document in expanded form (JSON-LD 1.1 §5.1).
import type { Term } from 'rdf-canonize';
import type { Json } from '../../../base/json.ts';

export interface Literal {
  kind: 'literal';
  term: Term;
  /** The value that rules get. */
  json: Json;
  /** The term by the standard, where `jsonld` makes another. */
  standardTerm?: Term;
  /** `jsonld` takes two literals for one only if their terms and these three agree. */
  written: Json;
  writtenType?: string;
  label?: Json;
}

export interface List {
  kind: 'list';
  items: Item[];
}

export interface Member {
  iri: string;
  /** As written. */
  name: string;
  items: Item[];
  isArray: boolean;
  isReverse: boolean;
  /** Written inside `@nest` or `@reverse`, and not in the node itself. */
  isNested: boolean;
}

export interface Node {
  kind: 'node';
  path: string;
  id?: string;
  /** The text that stood for the node, under a term that makes references of text. */
  text?: string;
  types: { iri: string; name: string; isArray: boolean }[];
  members: Member[];
  included: Item[];
  graph?: Item[];
  /** Keys that yield no statement still keep a node from being empty. */
  otherKeys?: string[];
}

export type Item = Literal | List | Node;

export const newNode = (path: string): Node => ({ kind: 'node', path, types: [], members: [], included: [] });
