// RFC 7515 §7.2 and RFC 9901 §8: the flattened and the general JSON form of a JWS or an SD-JWT.
import { asList, isObject, isText, type Json, type JsonObject } from '../../base/json.ts';
import { parseJwt } from '../../crypto/jws.ts';
import { malformed } from '../../base/problem.ts';

export const isJwsJson = ({ payload, signature, signatures }: JsonObject) =>
  isText(payload) && (isText(signature) || Array.isArray(signatures));

function joined(parts: (Json | undefined)[], separator: string): string {
  if (parts.every((part): part is string => isText(part) && !part.includes('~'))) return parts.join(separator);
  throw malformed('The token is damaged or incomplete: a part of its JSON form is missing or is not base64url.');
}

/** The compact form, which is also what `sd_hash` covers. Disclosures travel with the first signature. */
export function compactFormOf(jws: JsonObject): string {
  const [first = jws] = asList(jws.signatures).filter(isObject);
  const jwt = joined([first.protected, jws.payload, first.signature], '.');
  // Earlier drafts put these two beside the payload.
  const { disclosures = jws.disclosures, kb_jwt: keyBinding = jws.kb_jwt } = isObject(first.header)
    ? first.header
    : jws;
  const isSdJwt = disclosures ?? keyBinding ?? parseJwt(jwt).payload.vct;
  return isSdJwt ? joined([jwt, ...asList(disclosures), keyBinding ?? ''], '~') : jwt;
}
