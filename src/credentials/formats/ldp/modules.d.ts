// The parts that Lintel uses of packages that ship no types.

declare module 'jsonld/lib/context.js' {
  export interface TermDefinition {
    '@id'?: string | null;
    '@type'?: string;
    '@container'?: string[];
    '@language'?: string | null;
    '@context'?: unknown;
    '@direction'?: string | null;
    '@index'?: string;
    reverse?: boolean;
  }
  export interface ActiveContext {
    mappings: Map<string, TermDefinition | null>;
    previousContext?: ActiveContext;
    '@vocab'?: string;
    '@language'?: string;
    '@direction'?: string;
  }
  const contexts: {
    getInitialContext(options: object): ActiveContext;
    process(step: {
      activeCtx: ActiveContext;
      localCtx: unknown;
      options: object;
      propagate: boolean;
      overrideProtected: boolean;
    }): Promise<ActiveContext>;
    expandIri(
      context: ActiveContext,
      value: string,
      relativeTo: { vocab: boolean; base: boolean },
      options: object,
    ): string | null;
  };
  export default contexts;
}

declare module 'jsonld/lib/ContextResolver.js' {
  const ContextResolver: new (options: { sharedCache: Map<string, unknown> }) => object;
  export default ContextResolver;
}

declare module 'rdf-canonize' {
  export interface Term {
    termType: 'NamedNode' | 'BlankNode' | 'Literal' | 'DefaultGraph';
    value: string;
    datatype?: Term;
    language?: string;
  }
  export type Quad = Record<'subject' | 'predicate' | 'object' | 'graph', Term>;
  const canonizer: {
    _canonizeSync(dataset: Quad[], options: object): string;
    NQuads: { serializeQuad(quad: Quad): string };
  };
  export default canonizer;
}

declare module '*-context' {
  export const contexts: Map<string, import('../../../base/json.ts').JsonObject>;
}
