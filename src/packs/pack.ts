// A trust pack is a compact JWS. Its header holds the signer's key, whose fingerprint the importer has to confirm.
import { z } from 'zod';
import { toBase64Url } from '../base/bytes.ts';
import type { JsonObject } from '../base/json.ts';
import { parseJwt, signJwt, type Signer } from '../crypto/jws.ts';
import { checkSize } from '../base/limits.ts';
import { Problem } from '../base/problem.ts';
import { fingerprintOf, keyFromJwk, type PublicKey } from '../crypto/public-key.ts';
import { parseWith } from '../base/schema.ts';
import { verifySignature } from '../crypto/signature.ts';
import { sourceRecordSchema } from '../trust/published/source.ts';
import { issuerRecordSchema, listsByIssuerSchema } from '../trust/record.ts';

const packType = 'lintel-trust-pack+jwt';
const packVersion = 1;
const largestPackBytes = 64 * 2 ** 20;

const contentSchema = z.object({
  /** The venue and door that made it, in its own words. */
  from: z.string().max(200),
  createdAt: z.iso.datetime(),
  /** Grows with each change at the station that made it: see `pack-order.ts`. */
  sequence: z.int(),
  issuers: z.array(issuerRecordSchema),
  /** Published lists. A Lintel that knows none ignores them, and so trusts less. */
  sources: z.array(sourceRecordSchema).default([]),
  /** By issuer: earlier status lists that mark revocations which its newest ones lack. */
  earlierLists: listsByIssuerSchema,
  policy: z.unknown(),
  lists: z.object({ guestList: z.array(z.string()), blockList: z.array(z.string()) }),
});

export type PackContent = z.output<typeof contentSchema>;

export interface OpenedPack {
  fingerprint: string;
  content: PackContent;
}

export function signPack(
  content: PackContent & { policy: JsonObject },
  key: Signer & { publicKey: PublicKey },
): string {
  const pack = signJwt({ typ: packType, jwk: key.publicKey.jwk }, { version: packVersion, ...content }, key);
  checkSize('The trust pack', pack.length, largestPackBytes);
  return pack;
}

function verifiedPayload(token: string): { payload: JsonObject; signer: PublicKey } | undefined {
  try {
    const { header, payload, signed } = parseJwt(token);
    const signer = keyFromJwk(header.jwk);
    // Base64's last character has spare bits, and no altered file is to pass.
    const intact = signed && token.endsWith(`.${toBase64Url(signed.signature)}`) && verifySignature(signed, signer);
    return intact && header.typ === packType ? { payload, signer } : undefined;
  } catch {
    return undefined;
  }
}

/** The pack is as its signer made it. Whether that signer is to be believed is for the caller to settle. */
export function openPack(text: string): OpenedPack {
  checkSize('The trust pack', text.length, largestPackBytes);
  const verified = verifiedPayload(text.replace(/\s/g, ''));
  if (!verified) {
    throw new Problem('bad-pack', 'This is not a trust pack, or it has been altered or damaged. Nothing was changed.');
  }
  if (verified.payload.version !== packVersion) {
    throw new Problem('newer-data', 'This trust pack was made by a newer Lintel. Update Lintel. Nothing was changed.');
  }
  return {
    fingerprint: fingerprintOf(verified.signer),
    content: parseWith(contentSchema, verified.payload, 'The trust pack'),
  };
}
