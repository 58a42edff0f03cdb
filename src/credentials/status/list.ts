import { withoutFragment } from '../../encoding/did.ts';
import { asList, asText, isObject, isText, parseJsonObject, type Json } from '../../encoding/json.ts';
import { parseJwt, type UnverifiedJwt } from '../../encoding/jws.ts';
import { isProblem, malformed, Problem } from '../../encoding/problem.ts';
import { parseInstant } from '../../encoding/time.ts';
import { authenticate } from '../authenticate.ts';
import { pathProblem } from '../certificate-path.ts';
import type { Certificate } from '../certificate.ts';
import { createKeyring, type Issuer } from '../keyring.ts';
import { readLinkedCredential } from '../ldp/credential.ts';
import type { StoredStatusList, TrustedIssuer } from '../trust-material.ts';
import type { Content, Unverified } from '../unverified.ts';
import { validityOf } from '../validity.ts';
import { idOf } from '../w3c/data-model.ts';
import { readJwtCredential, signedJwt } from '../w3c/jwt.ts';
import { decodeBitstring, decodeTokenList, type StatusBits } from './bits.ts';

/** Signed by its issuer, for the address that it is stored under. */
export type StatusList = { valueAt: StatusBits; issuedAt?: Date; expires?: Date; path: Certificate[] } & (
  { kind: 'bitstring'; purposes: Json[] } | { kind: 'token'; bits: number }
);

function readListToken(jwt: UnverifiedJwt, source: string): Unverified {
  const { payload } = jwt;
  const read = (digest: Buffer): Content => {
    return { types: [], claims: payload, document: payload, validity: validityOf({}, payload), status: [], digest };
  };
  return { format: 'jwt_vc', source, ...signedJwt(jwt, read), hints: () => ({ types: [], status: [] }) };
}

function readList(text: string): Unverified {
  if (text.startsWith('{')) return readLinkedCredential(parseJsonObject(text, 'The status list'));
  const jwt = parseJwt(text);
  return jwt.header.typ === 'statuslist+jwt' ? readListToken(jwt, text) : readJwtCredential(jwt, text);
}

/** Else one of the issuer's lists could be served in the place of another, where the same bit is clear. */
function checkAddress({ document, claims }: Content, url: string): void {
  const credential = isObject(document.vc) ? document.vc : document;
  const own = idOf(credential) ?? asText(document.sub) ?? asText(document.jti) ?? idOf(claims);
  const named = [own, idOf(claims), asText(document.sub)].filter(isText).map(withoutFragment);
  if (!named.includes(withoutFragment(url))) throw malformed('The status list was made for another address.');
}

function decode({ claims }: Content) {
  const [encodedList] = asList(claims.encodedList);
  if (isText(encodedList)) {
    return {
      kind: 'bitstring' as const,
      purposes: asList(claims.statusPurpose),
      valueAt: decodeBitstring(encodedList),
    };
  }
  const { bits, lst } = isObject(claims.status_list) ? claims.status_list : {};
  if (!isText(lst) || (bits !== 1 && bits !== 2 && bits !== 4 && bits !== 8))
    throw malformed('The status list holds no signed list.');
  return { kind: 'token' as const, bits, valueAt: decodeTokenList(lst) };
}

const pick = (choose: (...times: number[]) => number, dates: Date[]) =>
  dates.length > 0 ? new Date(choose(...dates.map(Number))) : undefined;

/** Throws unless a key of `issuers` signed the list. */
export async function openStatusList({ url, content: text }: StoredStatusList, issuers: Issuer[]): Promise<StatusList> {
  const { content, path } = await authenticate(readList(text.trim()), issuers).catch((error: unknown) => {
    if (!isProblem(error) || error.code === 'unknown-context' || error.code === 'over-limit') throw error;
    throw new Problem('bad-signature', 'The status list is not signed by a key that is trusted for this issuer.');
  });
  checkAddress(content, url);
  const { from, until } = content.validity;
  // Certify may sign a list again and leave its `validFrom` as it was.
  const created = parseInstant(content.linkedData?.created ?? '');
  return {
    ...decode(content),
    path,
    issuedAt: pick(Math.max, created ? [...from, created] : from),
    expires: pick(Math.min, until),
  };
}

/** For the trust store, before it keeps a list. */
export async function inspectStatusList(list: StoredStatusList, issuer: TrustedIssuer, now: Date) {
  const { issuedAt, expires, path } = await openStatusList(list, createKeyring([issuer]).issuers);
  const problem = pathProblem(path, now);
  if (problem) throw problem;
  return { issuedAt, expires };
}
