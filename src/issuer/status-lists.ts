// One set of revoked passes, published in both forms that the credential formats point to.
import { randomInt } from 'node:crypto';
import { deflateSync, gzipSync } from 'node:zlib';
import type { StoredStatusList } from '../credentials/trust-material.ts';
import { toBase64Url } from '../encoding/bytes.ts';
import type { JsonObject } from '../encoding/json.ts';
import { signJwt } from '../encoding/jws.ts';
import { Problem } from '../encoding/problem.ts';
import type { Issuer } from './issuer.ts';
import { didKeyMethod } from '../signing/key.ts';
import { contextUrls } from '../signing/linked-data.ts';
import { epochSeconds, wholeSeconds } from '../signing/time.ts';

const listLength = 2 ** 20;
const mostPasses = listLength / 2;

/** Random, so that an index tells nothing, and a station restored from a backup does not hand out the same ones again. */
export function reserveStatusIndex(taken: Set<number>): number {
  if (taken.size >= mostPasses) throw new Problem('over-limit', `A station issues at most ${mostPasses} passes.`);
  for (;;) {
    const index = randomInt(listLength);
    if (taken.has(index)) continue;
    taken.add(index);
    return index;
  }
}

const bitstringUrl = (issuer: Issuer) => `${issuer.statusListUrl}#vc`;

export const bitstringEntry = (issuer: Issuer, index: number): JsonObject => ({
  id: `${issuer.statusListUrl}#${index}`,
  type: 'BitstringStatusListEntry',
  statusPurpose: 'revocation',
  statusListIndex: String(index),
  statusListCredential: bitstringUrl(issuer),
});

export const tokenStatusEntry = (issuer: Issuer, idx: number) => ({ status_list: { idx, uri: issuer.statusListUrl } });

function bitsOf(revoked: number[], mask: (position: number) => number): Buffer {
  const bytes = Buffer.alloc(listLength / 8);
  for (const index of revoked) bytes[index >> 3] = (bytes[index >> 3] ?? 0) | mask(index & 7);
  return bytes;
}

export function signStatusLists(issuer: Issuer, revoked: number[], now: Date): StoredStatusList[] {
  const key = issuer.keys.EdDSA;
  const kid = didKeyMethod(key.publicKey);
  const common = { iss: issuer.id, iat: epochSeconds(now) };
  // The two standards count bits from opposite ends of a byte.
  const lst = toBase64Url(deflateSync(bitsOf(revoked, (position) => 1 << position)));
  const encodedList = `u${toBase64Url(gzipSync(bitsOf(revoked, (position) => 0x80 >> position)))}`;
  const token = { ...common, sub: issuer.statusListUrl, status_list: { bits: 1, lst } };
  const vc = {
    '@context': [contextUrls.credentials1, contextUrls.status],
    id: bitstringUrl(issuer),
    type: ['VerifiableCredential', 'BitstringStatusListCredential'],
    issuer: issuer.id,
    issuanceDate: wholeSeconds(now),
    credentialSubject: { type: 'BitstringStatusList', statusPurpose: 'revocation', encodedList },
  };
  const fetchedAt = now.toISOString();
  return [
    { url: issuer.statusListUrl, content: signJwt({ typ: 'statuslist+jwt', kid }, token, key), fetchedAt },
    { url: vc.id, content: signJwt({ typ: 'JWT', kid }, { ...common, jti: vc.id, vc }, key), fetchedAt },
  ];
}
