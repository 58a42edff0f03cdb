import { checkNesting, limits } from './limits.ts';
import { malformed } from './problem.ts';

export type Json = string | number | boolean | null | Json[] | JsonObject;
export interface JsonObject {
  [name: string]: Json | undefined;
}

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

export const isText = (value: unknown): value is string => typeof value === 'string';

export const asText = (value: unknown) => (isText(value) ? value : undefined);

/** For members that may hold one value or several. Null counts as absent. */
export function asList(value: Json | undefined): Json[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

/** Reads a member whose name comes from outside, so that `constructor` finds nothing. */
export const ownMember = <T>(object: Record<string, T>, name: string) =>
  Object.hasOwn(object, name) ? object[name] : undefined;

export function checkDepth(value: Json | undefined, depth = 1): void {
  if (typeof value !== 'object' || value === null) return;
  checkNesting(depth);
  for (const child of Array.isArray(value) ? value : Object.values(value)) checkDepth(child, depth + 1);
}

/** Stops counting soon after `most`. */
export function countValues(value: Json | undefined, most: number): number {
  if (typeof value !== 'object' || value === null) return 1;
  let count = 1;
  for (const child of Array.isArray(value) ? value : Object.values(value)) {
    count += countValues(child, most - count);
    if (count > most) break;
  }
  return count;
}

export function parseJson(text: string, what = 'The text'): Json {
  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch (error) {
    // V8's own message quotes the input, which may be a credential or a key.
    const place = /\((line \d+ column \d+)\)/.exec(String(error))?.[1];
    throw malformed(`${what} is not valid JSON${place ? ` (${place})` : ''}.`);
  }
  // Each level takes two brackets.
  if (text.length > 2 * limits.nesting) checkDepth(value);
  return value;
}

export function parseJsonObject(text: string, what = 'The text'): JsonObject {
  const value = parseJson(text, what);
  if (!isObject(value)) throw malformed(`${what} is not a JSON object.`);
  return value;
}
