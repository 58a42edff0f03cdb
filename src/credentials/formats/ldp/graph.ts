// A JSON-LD signature covers an RDF graph, not the JSON. This makes the graph and, from it, the JSON that can be trusted.
import type { Quad } from 'rdf-canonize';
import type { JsonObject } from '../../../base/json.ts';
import { standardContexts, type ContextSet } from './contexts.ts';
import { Dataset } from './dataset.ts';
import { applyContexts, invalidJsonLd, type Declared } from './declared-contexts.ts';
import { Expansion } from './expansion.ts';
import type { Scope } from './scope.ts';
import { SignedCopy } from './signed-copy.ts';
import { rdf } from './terms.ts';

export interface Statements {
  quads: Quad[];
  /** The same statements as the standard spells them, where `jsonld` spells them otherwise. Issuers sign with both. */
  standardQuads?: Quad[];
  /** Run only after the signature check, so that an unsigned document cannot cause this work. */
  read(): Promise<Graph>;
}

export interface Graph {
  quads: Quad[];
  /** Empty for a presentation, whose credentials are each read by themselves. */
  signed: JsonObject;
  /** The paths of members, `type:` names and `index:` labels that are not in the graph. */
  unsigned: string[];
  typeIris: string[];
  /** Groups of claim paths that share one IRI. */
  interchangeable: string[][];
}

async function statementsOf(
  document: JsonObject,
  declared: Declared,
  contexts: ContextSet,
  isPresentation: boolean,
): Promise<Statements> {
  const expansion = new Expansion(isPresentation);
  const [node, second] = await expansion.object(document, { ...declared, path: '', property: '' });
  if (node?.kind !== 'node' || second) throw invalidJsonLd('it does not describe one thing');
  const dataset = new Dataset(node, !isPresentation, (path) => expansion.drop(path));
  const [quads, standardQuads] = dataset.readings();

  async function read(): Promise<Graph> {
    const { root } = dataset;
    const copy = new SignedCopy(dataset, contexts, expansion.hasForeignNames);
    const types = root?.statements.get(rdf.type.value)?.map(({ value }) => value.term) ?? [];
    return {
      quads,
      signed: root && !isPresentation ? await copy.node(root, { scope: declared.scope, path: '', ancestors: [] }) : {},
      unsigned: [...expansion.unsigned],
      typeIris: [...new Set(types.filter(({ termType }) => termType === 'NamedNode').map(({ value }) => value))],
      interchangeable: [...copy.interchangeable.values()],
    };
  }
  return { quads, standardQuads, read };
}

export async function toStatements(
  document: JsonObject,
  contexts: ContextSet,
  isPresentation = false,
): Promise<Statements> {
  return statementsOf(
    document,
    await applyContexts(contexts.root(), document['@context'], 'document'),
    contexts,
    isPresentation,
  );
}

/** With a context of Lintel's own in the place of the document's. */
export const toStatementsIn = (document: JsonObject, scope: Scope) =>
  statementsOf(document, { scope, typeAliases: new Map() }, standardContexts, false);

export const toGraph = async (document: JsonObject, contexts: ContextSet) =>
  (await toStatements(document, contexts)).read();
