import type { CredentialFindings } from '../credentials/findings.ts';
import { claimConventionsOf } from '../credentials/formats/registry.ts';
import { asList, isObject, isText, ownMember, type Json } from '../base/json.ts';
import { bareName, familyNames, fullNames, givenNames, idNames, middleNames } from './claim-names.ts';

type Claims = Pick<CredentialFindings, 'format' | 'claims' | 'proven'>;

/** A claim's values as text, and the paths that they were read from. */
export interface Reading {
  values: string[];
  paths: string[];
}

/** A dot descends, unless it is part of a member's name. */
function valuesAt(value: Json | undefined, path: string): Json[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesAt(item, path));
  if (!isObject(value)) return [];
  if (Object.hasOwn(value, path)) return asList(value[path]);
  if (!path.includes('.')) return [];
  return Object.keys(value)
    .filter((name) => path.startsWith(`${name}.`))
    .flatMap((name) => valuesAt(value[name], path.slice(name.length + 1)));
}

/** MOSIP's `{language, value}` gives its value. So do JSON-LD's `{"@value"}` and `{id}`, which a holder may write for a text. */
function textsOf(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap(textsOf);
  if (isObject(value))
    return textsOf(value['@value'] ?? value.value ?? (Object.keys(value).length === 1 ? value.id : null));
  return value === undefined || value === null || (isText(value) && !value.trim()) ? [] : [String(value)];
}

const isEnglish = (value: Json) =>
  isObject(value) && textsOf(value.language ?? value['@language']).some((tag) => /^eng?\b/i.test(tag));

const englishFirst = (one: Json, other: Json) => Number(isEnglish(other)) - Number(isEnglish(one));
const byText = (one: Json, other: Json) => String(textsOf(one)).localeCompare(String(textsOf(other)), 'en');

/** English comes first. A JSON-LD holder can reorder an array at will, so there the written order counts for nothing. */
export function readPath({ format, claims, proven }: Claims, path: string): Reading {
  const { namespaced, unorderedArrays, enumerations = {} } = claimConventionsOf(format);
  // An mdoc's claims are its primary namespace. An element of any namespace also goes by its full name.
  const roots = namespaced && proven ? [claims, proven.document] : claims;
  const written = valuesAt(roots, path);
  if (written.length === 0) return { values: [], paths: [] };
  const found = (unorderedArrays ? written.toSorted(byText) : written).toSorted(englishFirst);
  const words = ownMember(enumerations, path);
  const values = textsOf(found).map((text) => words?.[Number(text) - 1] ?? text);
  return { values, paths: [path] };
}

/** The full name under which an mdoc has this element outside its primary namespace. */
export function fullElementName({ format, claims, proven }: Claims, element: string): string | undefined {
  const namespaces =
    claimConventionsOf(format).namespaced && proven && !Object.hasOwn(claims, element)
      ? Object.entries(proven.document)
      : [];
  const [namespace] = namespaces.find(([, elements]) => valuesAt(elements, element).length > 0) ?? [];
  return namespace === undefined ? undefined : `${namespace}.${element}`;
}

const merge = (readings: Reading[]): Reading => ({
  values: [...new Set(readings.flatMap(({ values }) => values))],
  paths: readings.flatMap(({ paths }) => paths),
});

/** Makes `derive` run once for each object, however often one check-in asks. */
function remembering<Key extends object, Value>(derive: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    const value = known.get(key) ?? derive(key);
    known.set(key, value);
    return value;
  };
}

const membersByBareName = remembering((claims: Claims['claims']) => Map.groupBy(Object.keys(claims), bareName));
const distinctBareNames = remembering((names: string[]) => [...new Set(names.map(bareName))]);

/** Every top-level claim that goes by one of `names`, in their order. */
export function readAnyOf(credential: Claims, names: string[]): Reading {
  const members = membersByBareName(credential.claims);
  const readings: Reading[] = [];
  for (const name of distinctBareNames(names)) {
    for (const path of members.get(name) ?? []) readings.push(readPath(credential, path));
  }
  return readings.length > 0 ? merge(readings) : { values: [], paths: [] };
}

const mostVariants = 8;

/** A name needs both its given and its family part. Otherwise withholding one would get past a block list. */
function readName(credential: Claims): Reading {
  const parts = [givenNames, middleNames, familyNames].map((names) => readAnyOf(credential, names));
  const [given = [], middle = [], family = []] = parts.map(({ values }) => values.slice(0, mostVariants));
  const values = given.flatMap((first) =>
    family.flatMap((last) => [`${first} ${last}`, ...middle.map((second) => `${first} ${second} ${last}`)]),
  );
  return merge([readAnyOf(credential, fullNames), { values, paths: values.length ? merge(parts).paths : [] }]);
}

/** A person's name and id number are found however the issuer writes them. Any other claim is a path. */
export function readClaim(credential: Claims, claim: string): Reading {
  if (claim === 'name') return readName(credential);
  if (!idNames.includes(claim)) return readPath(credential, claim);
  // Where `id` is the holder's key it must not stand in for a withheld number, since no block list would hold it.
  return readAnyOf(
    credential,
    claim === 'id' || claimConventionsOf(credential.format).idIsPersonal ? idNames : [claim],
  );
}

export const displayName = (credential: Claims): string | undefined =>
  readAnyOf(credential, fullNames).values[0] ??
  readName(credential).values[0] ??
  readAnyOf(credential, [...givenNames, ...familyNames]).values[0];

/** The paths that a rule can name, for the operator to choose from. */
export function claimPaths(value: Json | undefined, path = ''): string[] {
  if (textsOf(value).length && path) return [path];
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => claimPaths(item, path)))];
  if (!isObject(value)) return [];
  return Object.entries(value).flatMap(([name, member]) => claimPaths(member, path ? `${path}.${name}` : name));
}

/** The paths whose values a holder could have exchanged with those at `paths`. */
export const siblingsOf = (paths: string[], interchangeable: string[][]): string[] =>
  paths.flatMap((path) =>
    interchangeable.flatMap((group) => {
      const member = group.find((name) => path === name || path.startsWith(`${name}.`));
      return member === undefined ? [] : group.map((sibling) => sibling + path.slice(member.length));
    }),
  );
