// RFC 9901 §7.2: the holder's processing.
import { hash } from 'node:crypto';
import { fromBase64Url, fromUtf8 } from '../../base/bytes.ts';
import { asList, asText, isObject, isText, parseJson, type Json } from '../../base/json.ts';
import { parseJwt } from '../../crypto/jws.ts';
import { epochSeconds } from '../../base/epoch.ts';
import { unsignedJwt, type Challenge, type Disclosure, type UnsignedPresentation } from './presentation.ts';

/** The digests that stand for concealed parts anywhere in `value`. */
function digestsIn(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap(digestsIn);
  if (!isObject(value)) return [];
  const own = [...asList(value._sd), value['...']].filter(isText);
  return [...own, ...Object.values(value).flatMap(digestsIn)];
}

export function prepareSdJwt(
  { credential, key, claims }: Disclosure & { credential: string },
  { nonce, audience, now }: Challenge,
): UnsignedPresentation {
  const [jwt = '', ...rest] = credential.split('~');
  const { payload } = parseJwt(jwt);
  const digest = (text: string) => hash((asText(payload._sd_alg) ?? 'sha-256').replace('-', ''), text, 'base64url');
  const disclosures = new Map(
    rest.slice(0, -1).map((text) => [digest(text), { text, parts: asList(parseJson(fromUtf8(fromBase64Url(text)))) }]),
  );
  const isWanted = (name: Json | undefined) => !claims || (isText(name) && claims.includes(name));

  // A claim is shown whole, so the disclosures nested in it go along. A Set visits what is added while it is read.
  const shown = new Set([
    ...asList(payload._sd).filter((id) => isText(id) && isWanted(disclosures.get(id)?.parts[1])),
    ...Object.entries(payload).flatMap(([name, value]) => (isWanted(name) ? digestsIn(value) : [])),
  ]);
  for (const id of shown)
    for (const inner of digestsIn(isText(id) ? disclosures.get(id)?.parts : null)) shown.add(inner);

  const texts = [...disclosures].filter(([id]) => shown.has(id)).map(([, { text }]) => text);
  const token = [jwt, ...texts, ''].join('~');
  if (payload.cnf === undefined) return { text: token, key, complete: () => token };
  const binding = { iat: epochSeconds(now), aud: audience, nonce, sd_hash: digest(token) };
  return unsignedJwt(token, { typ: 'kb+jwt' }, binding, key);
}
