import { isObject, type Json } from '../../base/json.ts';

/** Java programs write null for the members that they leave out. */
export function withoutNulls(value: Json): Json {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isObject(value)) return value;
  const members = Object.entries(value).flatMap(([name, member = null]) =>
    member === null ? [] : [[name, withoutNulls(member)] as const],
  );
  return Object.fromEntries(members);
}
