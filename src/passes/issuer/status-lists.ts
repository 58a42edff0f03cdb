// One set of revoked passes, published in both forms that the credential formats point to.
import { randomInt } from 'node:crypto';
import { deflateSync, gzipSync } from 'node:zlib';
import type { StoredStatusList } from '../../credentials/trust-material.ts';
import { toBase64Url } from '../../base/bytes.ts';
import type { JsonObject } from '../../base/json.ts';
import { signJwt } from '../../crypto/jws.ts';
import { Problem } from '../../base/problem.ts';
import type { Issuer } from './issuer.ts';
import { didKeyMethod } from '../../crypto/signing-key.ts';
import { contextUrls } from '../../credentials/formats/ldp/sign.ts';
import { epochSeconds, wholeSeconds } from '../../base/epoch.ts';

const listLength = 2 ** 20;
const mostPasses = listLength / 2;

/**
 * A pass's status index is `series * listLength + place`, and each series has lists of its own. A station starts in
 * series 0. One that cannot know which places it has handed out, after a restore, goes on in a new series.
 */
export const newSeries = () => randomInt(1, 2 ** 30);
export const seriesOf = (index: number) => Math.floor(index / listLength);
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

const tokenUrl = ({ statusListUrl }: Issuer, series: number) =>
  series ? `${statusListUrl}-${series.toString(36)}` : statusListUrl;
const bitstringUrl = (issuer: Issuer, series: number) => `${tokenUrl(issuer, series)}#vc`;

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

function bitsOf(revoked: number[], mask: (position: number) => number): Buffer {
  const bytes = Buffer.alloc(listLength / 8);
  for (const index of revoked) bytes[index >> 3] = (bytes[index >> 3] ?? 0) | mask(index & 7);
  return bytes;
}

export function signStatusLists(issuer: Issuer, revokedIndexes: number[], now: Date, series = 0): StoredStatusList[] {
  const revoked = revokedIndexes.filter((index) => seriesOf(index) === series).map(placeOf);
  const key = issuer.keys.EdDSA;
  const kid = didKeyMethod(key.publicKey);
  const common = { iss: issuer.id, iat: epochSeconds(now) };
  // The two standards count bits from opposite ends of a byte.
  const lst = toBase64Url(deflateSync(bitsOf(revoked, (position) => 1 << position)));
  const encodedList = `u${toBase64Url(gzipSync(bitsOf(revoked, (position) => 0x80 >> position)))}`;
  const token = { ...common, sub: tokenUrl(issuer, series), status_list: { bits: 1, lst } };
  const vc = {
    '@context': [contextUrls.credentials1, contextUrls.status],
    id: bitstringUrl(issuer, series),
    type: ['VerifiableCredential', 'BitstringStatusListCredential'],
    issuer: issuer.id,
    issuanceDate: wholeSeconds(now),
    credentialSubject: { type: 'BitstringStatusList', statusPurpose: 'revocation', encodedList },
  };
  const fetchedAt = now.toISOString();
  return [
    { url: token.sub, content: signJwt({ typ: 'statuslist+jwt', kid }, token, key), fetchedAt },
    { url: vc.id, content: signJwt({ typ: 'JWT', kid }, { ...common, jti: vc.id, vc }, key), fetchedAt },
  ];
}
