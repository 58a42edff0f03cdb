import { isObject, isText, type Json, type JsonObject } from '../../base/json.ts';
import { checkSize, limits, overLimit } from '../../base/limits.ts';
import { excerpt, malformed, Problem } from '../../base/problem.ts';
import { parseAffordable, type ParseJson } from './affordable-json.ts';

/** Wallets JSON-encode a member once, twice or not at all. Text that is not JSON is a compact token. */
export function unwrap(value: Json, what: string, parse: ParseJson): Json {
  let inner = value;
  for (let layers = 0; layers < 3 && isText(inner) && /^\s*[{["]/.test(inner); layers++) {
    inner = parse(inner, what);
  }
  return isText(inner) ? inner.trim() : inner;
}

const isPresentation = (value: JsonObject) =>
  ['@context', 'type', 'verifiableCredential'].some((name) => name in value);

function presentationsIn(value: Json, parse: ParseJson): Json[] {
  const unwrapped = unwrap(value, 'The vp_token', parse);
  const items = Array.isArray(unwrapped) ? unwrapped : [unwrapped];
  if (items.length > limits.credentials) throw overLimit('The number of presentations', `${limits.credentials}`);
  return items.map((item) => {
    const token = unwrap(item, 'The vp_token', parse);
    // Inji Verify also takes the base64url of a JSON presentation. No JWT lacks a dot, and no CBOR map starts so.
    if (isText(token) && /^e[wy][\w-]+=*$/.test(token)) {
      return parse(Buffer.from(token, 'base64url').toString(), 'The vp_token');
    }
    if (isObject(token) || (isText(token) && token)) return token;
    throw malformed('The vp_token holds something that is no presentation.');
  });
}

function presentationsByQuery(map: Json, queryIds: string[], parse: ParseJson): Json[] {
  if (!isObject(map) || isPresentation(map)) {
    throw malformed('The vp_token is not a map from query ids to presentations, as DCQL demands.');
  }
  return Object.entries(map).flatMap(([id, value]) => {
    if (queryIds.includes(id)) return presentationsIn(value ?? null, parse);
    throw new Problem('not-what-was-asked', `The wallet answered "${excerpt(id, 40)}", which was not asked for.`);
  });
}

/** The presentations in a `vp_token` of any shape, none of them verified. `queryIds` are those of a DCQL request. */
export function readVpToken(value: Json, queryIds?: string[], parse = parseAffordable): Json[] {
  if (isText(value)) checkSize('The presentation', Buffer.byteLength(value), limits.presentationBytes);
  const tokens = queryIds
    ? presentationsByQuery(unwrap(value, 'The vp_token', parse), queryIds, parse)
    : presentationsIn(value, parse);
  if (!tokens.length) throw malformed('The vp_token holds no presentation.');
  return tokens;
}
