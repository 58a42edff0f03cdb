// Rules read an mdoc's further namespaces by full names only. Programs that read a verdict also use the bare ones.
import { isDeepStrictEqual } from 'node:util';
import type { CredentialFindings, CredentialSummary } from '../credentials/findings.ts';
import { claimConventionsOf } from '../credentials/formats/registry.ts';
import { isObject, type JsonObject } from '../base/json.ts';
import { bareName } from './claim-names.ts';

/**
 * Elements that describe a person. From a secondary namespace, such as a guardian's, they must keep their full name,
 * or they would be taken for the holder's.
 */
const isPersonal = (name: string) =>
  /^(given|family|first|last|middle|full|sur)?name|birth|^(dob|id|idnumber|documentnumber|sex|gender|expirydate)$|^age|over\d|portrait|face|photo|picture|^resident|^nationality/.test(
    bareName(name),
  );

/** The claims of a verdict. */
export function publishedClaims({ format, claims, proven }: CredentialFindings): JsonObject {
  if (!claimConventionsOf(format).namespaced || !proven) return claims;
  const published = new Map(Object.entries(claims));
  const mostGeneralFirst = Object.entries(proven.document).sort(([one], [other]) => one.length - other.length);
  for (const [namespace, elements] of mostGeneralFirst) {
    if (!isObject(elements) || isDeepStrictEqual(elements, claims)) continue;
    for (const [name, value] of Object.entries(elements)) {
      published.set(`${namespace}.${name}`, value);
      if (!published.has(name) && !isPersonal(name)) published.set(name, value);
    }
  }
  return Object.fromEntries(published);
}

/** Those of a verdict's claims that a rule can name. */
export function nameableClaims({ format, claims }: CredentialSummary): JsonObject {
  if (!claimConventionsOf(format).namespaced) return claims;
  const entries = Object.entries(claims);
  const isAlias = (name: string) =>
    !isPersonal(name) && entries.some(([full, value]) => full.endsWith(`.${name}`) && value === claims[name]);
  return Object.fromEntries(entries.filter(([name]) => !isAlias(name)));
}
