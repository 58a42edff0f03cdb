// JSON-LD 1.1 API §5.1: from JSON to nodes, lists and literals. Each statement remembers how it was written, and what
// yields no statement is noted. Where processors differ this follows `jsonld`, which the property test holds it to.
import { asList, isObject, isText, type Json, type JsonObject } from '../../../base/json.ts';
import { applyContexts, invalidJsonLd, type Declared } from './declared-contexts.ts';
import { expandMap, isMap } from './maps.ts';
import { newNode, type Item, type Node } from './items.ts';
import type { Place } from './place.ts';
import type { Scope } from './scope.ts';
import { isAbsolute, nodeTerm } from './terms.ts';
import { expandScalar, jsonValue, readValueObject } from './value-object.ts';

/** An object's members, by what their names expand to. */
type Entry = [expanded: string, name: string, value: Json];

export const join = (path: string, name: string | number) => (path ? `${path}.${name}` : String(name));

const entriesOf = (object: JsonObject, scope: Scope) =>
  Object.keys(object)
    .filter((name) => name !== '@context')
    .map((name): Entry => [scope.expandName(name), name, object[name] ?? null]);

const hasStatements = (item: Item) =>
  item.kind === 'node' &&
  (item.members.length + item.types.length + item.included.length > 0 || !!item.graph || !!item.otherKeys);

export class Expansion {
  /** The paths of members, `type:` names and `index:` labels that are not in the graph. */
  readonly unsigned = new Set<string>();
  /**
   * Whether a member is named without the help of the declared contexts. The holder may then have removed a context.
   */
  hasForeignNames = false;
  readonly #isPresentation: boolean;

  constructor(isPresentation: boolean) {
    this.#isPresentation = isPresentation;
  }

  drop(path: string): [] {
    this.unsigned.add(path);
    return [];
  }

  /** Step 5: in a list an inner array is a list of its own, and anywhere else it is flattened. */
  async values(written: Json, place: Place, inList = false): Promise<Item[]> {
    if (written === null) return this.drop(place.path);
    if (isObject(written)) return this.#object(written, place);
    if (!Array.isArray(written)) return [expandScalar(written, place.property, place.scope, place.path)];
    const makesLists = inList || place.scope.definition(place.property)?.['@container']?.includes('@list');
    const items: Item[] = [];
    for (const [index, value] of written.entries()) {
      const found = await this.values(value, { ...place, path: join(place.path, index) });
      const isCollection = Array.isArray(value) || (makesLists && isObject(value) && isSet(value, place.scope));
      if (makesLists && isCollection) items.push({ kind: 'list', items: found });
      else for (const item of found) items.push(item);
    }
    return items;
  }

  /** Steps 7 to 9: the contexts that hold for an object before its own types are looked at. */
  async #enter(object: JsonObject, place: Place): Promise<Declared> {
    const names = Object.keys(object);
    const keywords = names.length <= 2 ? names.map((name) => place.scope.expandName(name)) : [];
    const isValue = keywords.includes('@value') && !keywords.includes('@context');
    const keepsTypeScopes = place.inMap || isValue || keywords.join() === '@id';
    const definition = place.scope.definition(place.property);
    let scope = keepsTypeScopes ? place.scope : place.scope.withoutTypeScopes();
    if (definition?.['@context'] !== undefined) scope = await scope.with('property', definition);
    if (object['@context'] === undefined) return { scope, typeAliases: place.typeAliases };
    this.hasForeignNames = true;
    return applyContexts(scope, object['@context'], this.#isPresentation ? 'embedded' : 'document');
  }

  async #object(object: JsonObject, place: Place): Promise<Item[]> {
    const declared = await this.#enter(object, place);
    const items = await this.object(object, { ...place, ...declared, inMap: false });
    // Step 19: in a graph of its own, a value or a bare reference says nothing.
    const isInGraph = declared.scope.definition(place.property)?.['@container']?.includes('@graph');
    return isInGraph && !isSet(object, declared.scope) && !items.some(hasStatements) ? this.drop(place.path) : items;
  }

  /** Steps 11 to 19, for an object whose own contexts are already in `outer`. */
  async object(object: JsonObject, outer: Place): Promise<Item[]> {
    let { scope } = outer;
    for (const name of Object.keys(object).sort()) {
      if (scope.expandName(name) !== '@type') continue;
      for (const type of [...new Set(asList(object[name]).filter(isText))].sort()) {
        const definition = outer.scope.definition(type);
        if (definition?.['@context'] !== undefined) scope = await scope.with('type', definition);
      }
    }
    const place = { ...outer, scope };
    const entries = entriesOf(object, scope);
    const form = entries.find(([key]) => key === '@value' || key === '@list' || key === '@set');
    if (form) return this.#valueOrCollection(form, entries, place, outer.scope);
    if (entries.length === 1 && entries[0]?.[0] === '@language') return this.drop(place.path);
    const node = newNode(place.path);
    await this.#describe(node, entries, place, outer);
    return [node];
  }

  async #valueOrCollection([form, name, value]: Entry, entries: Entry[], place: Place, forTypes: Scope) {
    const parts = new Map<string, Json>();
    for (const [key, written, part] of entries) {
      if (key === '@index') this.drop(`index:${join(place.path, written)}`);
      if (parts.has(key)) throw invalidJsonLd(`a value has ${key} twice`);
      if (key === form || (part !== null && (key.startsWith('@') || isAbsolute(key)))) parts.set(key, part);
      else this.drop(join(place.path, written));
    }
    if (form === '@value') {
      const literal = readValueObject(parts, forTypes);
      return literal ? [literal] : this.drop(place.path);
    }
    if (parts.size > (parts.has('@index') ? 2 : 1)) throw invalidJsonLd('a list or a set has other members');
    const items = await this.values(value, { ...place, path: join(place.path, name) }, form === '@list');
    return form === '@set' ? items : [{ kind: 'list' as const, items }];
  }

  /** Steps 13 and 14. `outer` is the place before the node's types, whose own terms do not apply to their names. */
  async #describe(node: Node, entries: Entry[], place: Place, outer: Place, isNested = false): Promise<void> {
    for (const [key, name, value] of entries) {
      const path = join(place.path, name);
      if (isAbsolute(key)) {
        const member = await this.#member(key, name, value, place);
        if (member) node.members.push({ ...member, isNested });
      } else if (key === '@type') {
        this.#addTypes(node, value, outer);
      } else if (key === '@id') {
        if (value === null) continue;
        if (!isText(value) || node.id !== undefined) throw invalidJsonLd('an id is not one text');
        node.id = place.scope.expandId(value);
      } else if (key === '@nest') {
        for (const nested of asList(value)) {
          if (!isObject(nested)) throw invalidJsonLd('a nested group is not an object');
          await this.#describe(node, entriesOf(nested, place.scope), { ...place, path }, outer, true);
        }
      } else if (key === '@reverse') {
        await this.#addReversed(node, value, { ...place, path, property: name });
      } else if (key === '@included') {
        (node.otherKeys ??= []).push(key);
        node.included = node.included.concat(await this.values(value, { ...place, path }));
      } else if (key === '@graph') {
        const definition = place.scope.definition(name);
        const scope =
          definition?.['@context'] === undefined ? place.scope : await place.scope.with('property', definition);
        const items = await this.values(value, { ...place, scope, path, property: name });
        // An empty array is an empty graph. A lone object that says nothing is no graph at all.
        if (isObject(value) && !isSet(value, scope) && !items.some(hasStatements)) this.drop(path);
        else node.graph = (node.graph ?? []).concat(items);
      } else {
        if (key.startsWith('@') || key.startsWith('_:')) (node.otherKeys ??= []).push(key);
        this.drop(key === '@index' ? `index:${path}` : path);
      }
    }
  }

  #addTypes(node: Node, written: Json, { scope, typeAliases }: Place): void {
    for (const type of asList(written)) {
      if (!isText(type)) throw invalidJsonLd('a type is not text');
      const name = typeAliases.get(type) ?? type;
      const iri = scope.expandWord(name);
      if (!nodeTerm(iri) || name !== type) this.drop(`type:${type}`);
      node.types.push({ iri, name, isArray: Array.isArray(written) });
    }
  }

  async #addReversed(node: Node, written: Json, place: Place): Promise<void> {
    const [map] = isObject(written) ? await this.#object(written, place) : [];
    if (map?.kind !== 'node' || map.id !== undefined || map.types.length + map.included.length > 0 || map.graph)
      throw invalidJsonLd('@reverse holds something other than properties');
    for (const member of map.members) {
      if (member.isReverse && member.items.length === 0) continue;
      node.members.push({ ...member, isReverse: !member.isReverse, isNested: true });
    }
  }

  /** Steps 13.5 to 13.13. */
  async #member(iri: string, name: string, written: Json, outer: Place) {
    // Read first, because the member's own context may wipe its definition, as in a 2.0 presentation.
    const definition = outer.scope.definition(name);
    const container = definition?.['@container'] ?? [];
    const scope = definition?.['@context'] === undefined ? outer.scope : await outer.scope.with('property', definition);
    const place = { ...outer, scope, path: join(outer.path, name), property: name };
    if (!definition && name.includes(':')) this.hasForeignNames = true;

    const mapped = isObject(written) && isMap(container);
    let items: Item[];
    if (mapped) items = await expandMap(this, written, container, place, outer.scope);
    else if (definition?.['@type'] === '@json') items = [jsonValue(written)];
    else items = await this.values(written, place);

    const isArray = mapped || Array.isArray(written) || (isObject(written) && isSet(written, scope));
    if (items.length === 0 && !isArray) return undefined;
    if (container.includes('@list') && (isArray || items[0]?.kind !== 'list')) items = [{ kind: 'list', items }];
    if (container.includes('@graph') && !isMap(container)) {
      items = items.flatMap((item) =>
        hasStatements(item) ? [{ ...newNode(place.path), graph: [item] }] : this.drop(place.path),
      );
      if (items.length === 0) return undefined;
    }
    return { iri, name, items, isArray, isReverse: scope.definition(name)?.reverse === true };
  }
}

const isSet = (object: JsonObject, scope: Scope) =>
  Object.keys(object).some((name) => scope.expandName(name) === '@set');
