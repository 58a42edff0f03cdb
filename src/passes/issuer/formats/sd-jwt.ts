import { randomBytes } from 'node:crypto';
import { sha256, toBase64Url } from '../../../base/bytes.ts';
import type { JsonObject } from '../../../base/json.ts';
import { signJwt } from '../../../crypto/jws.ts';
import { holderKeyId, type Holder } from '../holder.ts';
import type { Issuer } from '../issuer.ts';
import type { Pass } from '../../pass.ts';
import { didKeyMethod } from '../../../crypto/signing-key.ts';
import { epochSeconds } from '../../../base/epoch.ts';
import { tokenStatusEntry } from '../status-lists.ts';
import { jsonClaims } from './claims.ts';

/** A wallet checks `nbf` on receipt, and would refuse a ticket until its event. Doors enforce `validFrom` just as well. */
const startClaim = (validFrom: string, holder?: Holder): JsonObject =>
  holder ? { validFrom } : { nbf: epochSeconds(new Date(validFrom)) };

/** Each attribute is disclosed by itself. The QR codes are left out: one would give away all that it holds. */
export function signSdJwt(issuer: Issuer, pass: Pass, holder?: Holder): string {
  const key = issuer.keys.EdDSA;
  const disclosures = Object.entries(jsonClaims(pass)).map((claim) =>
    toBase64Url(JSON.stringify([toBase64Url(randomBytes(16)), ...claim])),
  );
  const payload = {
    iss: issuer.id,
    vct: pass.type.id,
    iat: epochSeconds(new Date(pass.issuedAt)),
    ...(pass.validFrom && startClaim(pass.validFrom, holder)),
    exp: epochSeconds(new Date(pass.expiresAt)),
    status: tokenStatusEntry(issuer, pass.statusIndex),
    // The standard's wallets read `jwk`; Inji reads `kid`.
    cnf: holder && { jwk: holder.jwk, kid: holderKeyId(holder) },
    // Sorted, so that their order does not tell which claim is which (RFC 9901 §4.2.4.1).
    _sd: disclosures.map((disclosure) => toBase64Url(sha256(disclosure))).sort(),
    _sd_alg: 'sha-256',
  };
  return [signJwt({ typ: 'dc+sd-jwt', kid: didKeyMethod(key.publicKey) }, payload, key), ...disclosures, ''].join('~');
}
