// Language, index, id and type maps (JSON-LD 1.1 API §5.1.2, steps 13.7 and 13.8).
import { asList, isText, type Json, type JsonObject } from '../../../base/json.ts';
import { invalidJsonLd } from './declared-contexts.ts';
import { newNode, type Item, type Node } from './items.ts';
import type { Place } from './place.ts';
import type { Scope } from './scope.ts';
import { isAbsolute } from './terms.ts';
import { expandScalar, textValue } from './value-object.ts';

/** The expansion that a map is part of, which expands the map's values in turn. */
interface Expansion {
  values(written: Json, place: Place): Promise<Item[]>;
  drop(path: string): void;
}

const kinds = ['@language', '@index', '@id', '@type'];

export const isMap = (container: string[]) => container.some((kind) => kinds.includes(kind));

function expandLanguageMap(map: JsonObject, { scope, property }: Place): Item[] {
  return Object.entries(map).flatMap(([language, texts]) =>
    asList(texts)
      .filter((text) => text !== null)
      .map((text) => {
        if (!isText(text)) throw invalidJsonLd('a language map holds something other than text');
        return textValue(
          text,
          scope.expandName(language) === '@none' ? undefined : language,
          scope.directionOf(property),
        );
      }),
  );
}

const isGraphObject = (item: Item) =>
  item.kind === 'node' &&
  item.graph &&
  item.members.length + item.types.length === 0 &&
  (item.otherKeys ?? []).every((key) => key === '@index');

function asNode(item: Item): Node {
  if (item.kind !== 'node') throw invalidJsonLd('a map of things holds a plain value');
  return item;
}

/** `outer` is the scope before the member's own context. */
export async function expandMap(
  expansion: Expansion,
  map: JsonObject,
  container: string[],
  place: Place,
  outer: Scope,
): Promise<Item[]> {
  if (container.includes('@language')) return expandLanguageMap(map, place);
  const byType = container.includes('@type');
  const indexName = place.scope.definition(place.property)?.['@index'];
  let scope = byType ? place.scope.withoutTypeScopes() : place.scope;
  const items: Item[] = [];
  for (const key of Object.keys(map).sort()) {
    const type = byType ? scope.definition(key) : undefined;
    if (type?.['@context'] !== undefined) scope = await scope.with('type', type);
    const path = `${place.path}.${key}`;
    const isNone = (indexName === undefined ? scope.expandName(key) : key) === '@none';
    for (const value of await expansion.values(map[key] ?? null, { ...place, scope, path, inMap: true })) {
      const item = container.includes('@graph') && !isGraphObject(value) ? { ...newNode(path), graph: [value] } : value;
      items.push(item);
      if (isNone) continue;
      if (byType) {
        asNode(item).types.unshift({ iri: scope.expandName(key), name: key, isArray: false });
      } else if (container.includes('@id')) {
        asNode(item).id ??= scope.expandId(key);
      } else if (indexName !== undefined && isAbsolute(outer.expandName(indexName))) {
        // §4.6.1.1: this index is a statement about the value, so it is signed.
        const index = {
          iri: outer.expandName(indexName),
          name: indexName,
          items: [expandScalar(key, indexName, scope, path)],
        };
        asNode(item).members.unshift({ ...index, isArray: false, isReverse: false, isNested: true });
      } else {
        if (item.kind === 'literal') item.label ??= key;
        expansion.drop(`index:${path}`);
      }
    }
  }
  return items;
}
