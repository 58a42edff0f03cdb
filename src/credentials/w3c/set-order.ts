// The order of a JSON-LD array is signed only if it is a list, or inside a JSON literal. A holder can reorder any other.
import { isObject, type Json, type JsonObject } from '../../base/json.ts';

const sets = new WeakSet<Json[]>();

export function markAsSet<T extends Json[]>(values: T): T {
  sets.add(values);
  return values;
}

/** The same for `x` and `[x]`, an id and `{id}`, and 7 and "7", all of which a holder may write for each other. */
function sortKey(value: Json | undefined): string {
  if (Array.isArray(value)) return value.map(sortKey).join('\n');
  // The base type comes first, where issuers write it.
  if (!isObject(value)) return value === 'VerifiableCredential' ? '' : String(value);
  const names = Object.keys(value).sort();
  return names.join() === 'id' ? sortKey(value.id) : names.map((name) => `${name}\t${sortKey(value[name])}`).join('\n');
}

/** Each set in an order that its members alone decide. Any other array keeps its order. */
export function inSetOrder(value: Json): Json {
  if (isObject(value)) return membersInSetOrder(value);
  if (!Array.isArray(value)) return value;
  const items = value.map(inSetOrder);
  if (items.length < 2 || !sets.has(value)) return items;
  const keyed = items.map((item) => ({ item, key: sortKey(item) }));
  return keyed.sort((one, other) => (one.key < other.key ? -1 : 1)).map(({ item }) => item);
}

export const membersInSetOrder = (object: JsonObject): JsonObject =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, value && inSetOrder(value)]));
