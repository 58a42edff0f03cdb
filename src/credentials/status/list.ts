import { withoutFragment } from '../../crypto/did.ts';
import { asList, asText, isObject, isText, parseJsonObject, type Json } from '../../base/json.ts';
import { parseJwt, type UnverifiedJwt } from '../../crypto/jws.ts';
import { toPem } from '../../crypto/x509/signed.ts';
import { isProblem, malformed, Problem } from '../../base/problem.ts';
import { parseInstant } from '../../base/time.ts';
import { authenticate, type Authentic } from '../authenticate.ts';
import { pathProblem } from '../certificates/path.ts';
import { nameProblem } from '../certificates/signer.ts';
import type { Certificate } from '../../crypto/x509/certificate.ts';
import { createKeyring, type Issuer } from '../keyring.ts';
import { readLinkedCredential } from '../formats/ldp/credential.ts';
import { trustedIssuer, type StoredStatusList, type TrustedIssuer } from '../trust-material.ts';
import type { Content, SignedDocument } from '../unverified.ts';
import { validityOf } from '../validity.ts';
import { idOf } from '../w3c/data-model.ts';
import { readJwtCredential, signedJwt } from '../formats/jwt-vc/credential.ts';
import { decodeBitstring, decodeTokenList, type StatusBits } from './bits.ts';
import { isCwtText, readListCwt } from './cwt.ts';

/** Signed by its issuer, for the address that it is stored under. */
export type StatusList = { issuedAt?: Date; expires?: Date; path: Certificate[]; isCwt: boolean } & (
  | { kind: 'bitstring'; valueAt: StatusBits; purposes: Json[] }
  | { kind: 'token'; valueAt: StatusBits; bits: number }
  | { kind: 'identifier'; revoked: Set<string> }
);

function readListToken(jwt: UnverifiedJwt, source: string): SignedDocument {
  const { payload } = jwt;
  const read = (digest: Buffer): Content => {
    return { types: [], claims: payload, document: payload, validity: validityOf({}, payload), status: [], digest };
  };
  return { source, ...signedJwt(jwt, read), hints: () => ({ types: [], status: [] }) };
}

function readList(text: string): SignedDocument {
  if (text.startsWith('{')) return readLinkedCredential(parseJsonObject(text, 'The status list'));
  if (isCwtText(text)) return readListCwt(text);
  const jwt = parseJwt(text);
  return jwt.header.typ === 'statuslist+jwt' ? readListToken(jwt, text) : readJwtCredential(jwt, text);
}

/**
 * A list must name the address that it is stored under. Otherwise another list of the same issuer, in which the same
 * bit is clear, could be served in its place.
 */
function checkAddress({ document, claims }: Content, url: string): void {
  const credential = isObject(document.vc) ? document.vc : document;
  const own = idOf(credential) ?? asText(document.sub) ?? asText(document.jti) ?? idOf(claims);
  const named = [own, idOf(claims), asText(document.sub)].filter(isText).map(withoutFragment);
  if (!named.includes(withoutFragment(url))) throw malformed('The status list was made for another address.');
}

function decode({ claims }: Content, isCwt: boolean) {
  if (isCwt && Array.isArray(claims.identifiers)) {
    return { kind: 'identifier' as const, revoked: new Set(claims.identifiers.filter(isText)) };
  }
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
  const list = readList(text.trim());
  // A list's signer need not be a credential's, so no key usage is asked of it.
  const objectTo = ({ issuer, path }: Authentic) => nameProblem(path, issuer, list.issuer, [url]);
  const { content, path } = await authenticate(list, issuers, objectTo).catch((error: unknown) => {
    if (!isProblem(error) || error.code === 'unknown-context' || error.code === 'over-limit') throw error;
    throw new Problem('bad-signature', 'The status list is not signed by a key that is trusted for this issuer.');
  });
  checkAddress(content, url);
  const isCwt = isCwtText(text.trim());
  const { from, until } = content.validity;
  // Certify may sign a list again and leave its `validFrom` as it was.
  const created = parseInstant(content.linkedData?.created ?? '');
  return {
    ...decode(content, isCwt),
    isCwt,
    path,
    issuedAt: pick(Math.max, created ? [...from, created] : from),
    expires: pick(Math.min, until),
  };
}

/** The extra trust anchor for a list's signer, if the credential gives a certificate beside the list's address. */
export function namedListSigners(anchor: string | undefined): Issuer[] {
  if (anchor === undefined) return [];
  const anchors = [toPem('CERTIFICATE', Buffer.from(anchor, 'base64url'))];
  return createKeyring([trustedIssuer({ id: 'x509:list-signer', anchors })]).issuers;
}

/** For the trust store, before it keeps a list. */
export async function inspectStatusList(list: StoredStatusList, issuer: TrustedIssuer, now: Date, anchor?: string) {
  const signers = [...createKeyring([issuer]).issuers, ...namedListSigners(anchor)];
  const { issuedAt, expires, path } = await openStatusList(list, signers);
  const problem = pathProblem(path, now);
  if (problem) throw problem;
  return { issuedAt, expires };
}
