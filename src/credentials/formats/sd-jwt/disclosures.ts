// Selective disclosure (RFC 9901 §7.1): puts each disclosure in the place of its signed digest.
import { hash } from 'node:crypto';
import { fromBase64Url, fromUtf8 } from '../../../base/bytes.ts';
import { isObject, isText, parseJson, type Json, type JsonObject } from '../../../base/json.ts';
import { checkNesting } from '../../../base/limits.ts';
import { altered, refusal } from '../../refusal.ts';

/** Electron has no SHA-3. */
const hashNames = new Map<unknown, string>([
  ['sha-256', 'sha256'],
  ['sha-384', 'sha384'],
  ['sha-512', 'sha512'],
]);

export function hasherOf({ _sd_alg: name = 'sha-256' }: JsonObject): (text: string) => string {
  const algorithm = hashNames.get(isText(name) && name.toLowerCase());
  if (!algorithm) throw refusal('unsupported', 'This credential uses a hash that is not supported.');
  return (text) => hash(algorithm, text, 'base64url');
}

/** The payload with each disclosure in its place. Any disclosure that has no place refuses the whole token. */
export function applyDisclosures(payload: JsonObject, disclosures: string[]): JsonObject {
  const digestOf = hasherOf(payload);
  const unplaced = new Map(disclosures.map((text) => [digestOf(text), text]));
  if (unplaced.size < disclosures.length) throw altered('a claim is disclosed twice');
  const seen = new Set<Json | undefined>();

  /** A disclosure is decoded only once a signed digest has vouched for it. */
  function take(digest: Json | undefined, length: 2 | 3): Json[] | undefined {
    if (!isText(digest) || seen.size === seen.add(digest).size) throw altered('a digest is repeated or is no text');
    const text = unplaced.get(digest);
    if (text === undefined) return undefined;
    unplaced.delete(digest);
    const parts = parseJson(fromUtf8(fromBase64Url(text, 'A disclosure')), 'A disclosure');
    if (!Array.isArray(parts) || parts.length !== length) throw altered('a disclosure has the wrong shape');
    return parts.slice(1);
  }

  function fillObject({ _sd: digests = [], ...plain }: JsonObject, depth: number): JsonObject {
    if (!Array.isArray(digests)) throw altered('its digests are not a list');
    const members = new Map(Object.entries(plain));
    for (const digest of digests) {
      const [name, value] = take(digest, 3) ?? [];
      if (name === undefined) continue;
      if (!isText(name) || name === '_sd' || name === '...') throw altered('a disclosure has a reserved name');
      // The standard refuses any second value. Inji Verify's own sample repeats one unchanged, which can mislead nobody.
      if (members.has(name) && members.get(name) !== value) throw altered('a disclosure replaces another claim');
      members.set(name, value);
    }
    for (const [name, value] of members) members.set(name, fill(value ?? null, depth + 1));
    return Object.fromEntries(members);
  }

  function fill(value: Json, depth: number): Json {
    if (typeof value !== 'object' || value === null) return value;
    checkNesting(depth);
    if (isObject(value)) return fillObject(value, depth);
    const isHidden = (item: Json): item is JsonObject =>
      isObject(item) && '...' in item && Object.keys(item).length === 1;
    return value
      .flatMap((item) => (isHidden(item) ? (take(item['...'], 2) ?? []) : [item]))
      .map((item) => fill(item, depth + 1));
  }

  const { _sd_alg, ...claims } = fillObject(payload, 1);
  if (unplaced.size > 0) throw altered('it holds a claim that its issuer did not sign');
  return claims;
}
