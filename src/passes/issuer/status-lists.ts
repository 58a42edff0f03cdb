// One set of revoked passes, published in both forms that the credential formats point to.
import { randomInt } from 'node:crypto';
import { deflateSync, gzipSync } from 'node:zlib';
import type { StoredStatusList } from '../../credentials/trust-material.ts';
import { toBase64Url } from '../../base/bytes.ts';
import type { JsonObject } from '../../base/json.ts';
import { signJwt } from '../../crypto/jws.ts';
import { Problem } from '../../base/problem.ts';
import type { Issuer } from './issuer.ts';
import { addProof } from './linked-data-proof.ts';
import { didKeyMethod } from '../../crypto/signing-key.ts';
import { contextUrls } from '../../credentials/formats/ldp/sign.ts';
import { epochSeconds, wholeSeconds } from '../../base/epoch.ts';

/** What it takes to sign an issuer's current lists. */
export interface Revocations {
  issuer: () => Issuer;
  allSeries: () => number[];
  revokedIndexes: () => number[];
  /** Changes with each revocation, by whichever process. */
  revision: () => unknown;
}

const listLength = 2 ** 20;
const mostPasses = listLength / 2;

/**
 * A pass's status index is `series * listLength + place`, and each series has lists of its own. A station starts in
 * series 0. One that cannot know which places it has handed out, after a restore, goes on in a new series.
 */
export const newSeries = () => randomInt(1, 2 ** 30);
const seriesOf = (index: number) => Math.floor(index / listLength);
export const statusIndexOf = (series: number, place: number) => series * listLength + place;
const placeOf = (index: number) => index % listLength;

/** Random, so that an index tells nothing. */
export function reserveStatusIndex(taken: Set<number>, series = 0): number {
  if (taken.size >= mostPasses) throw new Problem('over-limit', `A station issues at most ${mostPasses} passes.`);
  for (;;) {
    const index = statusIndexOf(series, randomInt(listLength));
    if (taken.has(index)) continue;
    taken.add(index);
    return index;
  }
}

export const listName = ({ statusListUrl }: Issuer, series: number) =>
  series ? `${statusListUrl}-${series.toString(36)}` : statusListUrl;
const urlOf = ({ listAddress }: Issuer, name: string) => listAddress?.(name) ?? name;
const tokenUrl = (issuer: Issuer, series: number) => urlOf(issuer, listName(issuer, series));
const bitstringUrl = (issuer: Issuer, series: number) => urlOf(issuer, `${listName(issuer, series)}#vc`);

/** The series of one of a station's own lists. */
export const seriesAt = (url: string) => parseInt(/-([0-9a-z]+)(?:#vc)?$/.exec(url)?.[1] ?? '0', 36);

export const bitstringEntry = (issuer: Issuer, index: number): JsonObject => ({
  id: `${tokenUrl(issuer, seriesOf(index))}#${placeOf(index)}`,
  type: 'BitstringStatusListEntry',
  statusPurpose: 'revocation',
  statusListIndex: String(placeOf(index)),
  statusListCredential: bitstringUrl(issuer, seriesOf(index)),
});

export const tokenStatusEntry = (issuer: Issuer, index: number) => ({
  status_list: { idx: placeOf(index), uri: tokenUrl(issuer, seriesOf(index)) },
});

function bitsOf(revokedIndexes: number[], series: number, mask: (position: number) => number): Buffer {
  const bytes = Buffer.alloc(listLength / 8);
  for (const place of revokedIndexes.filter((index) => seriesOf(index) === series).map(placeOf)) {
    bytes[place >> 3] = (bytes[place >> 3] ?? 0) | mask(place & 7);
  }
  return bytes;
}

function signList(issuer: Issuer, typ: string, now: Date, claims: JsonObject): string {
  const key = issuer.keys.EdDSA;
  return signJwt({ typ, kid: didKeyMethod(key.publicKey) }, { iss: issuer.id, iat: epochSeconds(now), ...claims }, key);
}

/** Token Status List counts bits from the low end of a byte. */
export function signListToken(issuer: Issuer, revokedIndexes: number[], now: Date, series: number): string {
  const lst = toBase64Url(deflateSync(bitsOf(revokedIndexes, series, (position) => 1 << position)));
  return signList(issuer, 'statuslist+jwt', now, { sub: tokenUrl(issuer, series), status_list: { bits: 1, lst } });
}

/** Bitstring Status List counts them from the high end. */
function bitstringCredential(issuer: Issuer, revokedIndexes: number[], now: Date, series: number) {
  const encodedList = `u${toBase64Url(gzipSync(bitsOf(revokedIndexes, series, (position) => 0x80 >> position)))}`;
  return {
    '@context': [contextUrls.credentials1, contextUrls.status],
    id: bitstringUrl(issuer, series),
    type: ['VerifiableCredential', 'BitstringStatusListCredential'],
    issuer: issuer.id,
    issuanceDate: wholeSeconds(now),
    credentialSubject: { type: 'BitstringStatusList', statusPurpose: 'revocation', encodedList },
  };
}

export function signBitstringJwt(issuer: Issuer, revokedIndexes: number[], now: Date, series: number): string {
  const vc = bitstringCredential(issuer, revokedIndexes, now, series);
  return signList(issuer, 'JWT', now, { jti: vc.id, vc });
}

export async function signBitstringLinkedData(issuer: Issuer, revokedIndexes: number[], now: Date, series: number) {
  const vc = bitstringCredential(issuer, revokedIndexes, now, series);
  const contexts = [...vc['@context'], contextUrls.Ed25519Signature2020];
  return JSON.stringify(await addProof(issuer, { ...vc, '@context': contexts }, vc.issuanceDate));
}

/** What doors hold. */
export function signStatusLists(issuer: Issuer, revokedIndexes: number[], now: Date, series = 0): StoredStatusList[] {
  const fetchedAt = now.toISOString();
  return [
    { url: tokenUrl(issuer, series), content: signListToken(issuer, revokedIndexes, now, series), fetchedAt },
    { url: bitstringUrl(issuer, series), content: signBitstringJwt(issuer, revokedIndexes, now, series), fetchedAt },
  ];
}
