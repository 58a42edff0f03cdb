import processor, { type ActiveContext, type TermDefinition } from 'jsonld/lib/context.js';

interface Flags {
  propagate: boolean;
  overrideProtected: boolean;
}

export type ContextStep = (active: ActiveContext, local: unknown, flags: Flags) => Promise<ActiveContext>;

/** JSON-LD 1.1 API §5.1.2. A credential inside a presentation may be of another data model, and redefine its terms. */
const flags = {
  document: { propagate: true, overrideProtected: false },
  embedded: { propagate: true, overrideProtected: true },
  property: { propagate: true, overrideProtected: true },
  type: { propagate: false, overrideProtected: false },
};

/**
 * What terms mean at one place in a document. `jsonld` processes the contexts; this remembers each step,
 * because that processing is nearly all the time of a check and is the same for all of an issuer's credentials.
 */
export class Scope {
  readonly #active: ActiveContext;
  readonly #family: { step: ContextStep; scopes: WeakMap<ActiveContext, Scope> };
  readonly #next: Partial<Record<keyof typeof flags, Map<unknown, Scope>>> = {};
  /** Of defined terms only, so that no document can make it grow. */
  readonly #expandedTerms = new Map<string, string>();
  #terms: Map<string | null | undefined, string[]> | undefined;

  private constructor(active: ActiveContext, family: { step: ContextStep; scopes: WeakMap<ActiveContext, Scope> }) {
    this.#active = active;
    this.#family = family;
    family.scopes.set(active, this);
  }

  static root(active: ActiveContext, step: ContextStep): Scope {
    return new Scope(active, { step, scopes: new WeakMap() });
  }

  #around(active: ActiveContext): Scope {
    return this.#family.scopes.get(active) ?? new Scope(active, this.#family);
  }

  /** `source` is a URL, or a long-lived object that holds a context: steps are remembered by its identity. */
  with(kind: keyof typeof flags, source: string | { '@context'?: unknown }): Scope | Promise<Scope> {
    const known = (this.#next[kind] ??= new Map<unknown, Scope>());
    return (
      known.get(source) ??
      this.#family
        .step(this.#active, typeof source === 'string' ? source : source['@context'], flags[kind])
        .then((active) => {
          const scope = this.#around(active);
          known.set(source, scope);
          return scope;
        })
    );
  }

  /** A type's own terms do not reach the nodes below it. */
  withoutTypeScopes(): Scope {
    const { previousContext } = this.#active;
    return previousContext ? this.#around(previousContext) : this;
  }

  definition(term: string): TermDefinition | undefined {
    return this.#active.mappings.get(term) ?? undefined;
  }

  languageOf(term: string): string | undefined {
    const own = this.definition(term)?.['@language'];
    return own === undefined ? this.#active['@language'] : (own ?? undefined);
  }

  directionOf(term: string): string | undefined {
    const own = this.definition(term)?.['@direction'];
    return own === undefined ? this.#active['@direction'] : (own ?? undefined);
  }

  /** A member's name: a keyword, an IRI, or the name itself when nothing defines it. */
  expandName(name: string): string {
    const known = this.#expandedTerms.get(name);
    if (known !== undefined) return known;
    const expanded = this.#expand(name, { vocab: true, base: false });
    if (this.#active.mappings.has(name)) this.#expandedTerms.set(name, expanded);
    return expanded;
  }

  /** A type, or a value from a vocabulary. */
  expandWord(word: string): string {
    return this.#expand(word, { vocab: true, base: true });
  }

  expandId(id: string): string {
    return this.#expand(id, { vocab: false, base: true });
  }

  /** A credential has no address, so only a context can give it a base. */
  #expand(value: string, relativeTo: { vocab: boolean; base: boolean }): string {
    return processor.expandIri(this.#active, value, relativeTo, { base: null }) ?? '';
  }

  #termsFor(key: string): string[] {
    const { mappings } = this.#active;
    this.#terms ??= Map.groupBy(mappings.keys(), (term) => {
      const definition = mappings.get(term);
      return definition?.reverse ? `^${definition['@id']}` : definition?.['@id'];
    });
    return this.#terms.get(key) ?? [];
  }

  /** Every plain name that stands for this IRI here, any of which a holder could have written. */
  namesOf(iri: string): string[] {
    const { mappings, '@vocab': vocab } = this.#active;
    const terms = this.#termsFor(iri);
    const suffix = vocab && iri.startsWith(vocab) ? iri.slice(vocab.length) : '';
    return suffix && !mappings.has(suffix) ? [...terms, suffix] : terms;
  }

  /** The terms that read this property from its value's side. */
  reverseNamesOf(iri: string): string[] {
    return this.#termsFor(`^${iri}`);
  }
}
