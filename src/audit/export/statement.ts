import type { ZodType } from 'zod';
import type { JsonObject } from '../../base/json.ts';
import { parseJwt, signJwt, type Signer } from '../../crypto/jws.ts';
import { isProblem } from '../../base/problem.ts';
import { fingerprintOf, keyFromJwk, type PublicKey } from '../../crypto/public-key.ts';
import { verifySignature } from '../../crypto/signature.ts';

export type StationSigner = Signer & { publicKey: PublicKey };

/** A kind of JWT that a station signs. `typ` keeps one kind from passing as another, or as a trust pack. */
export function statementKind<Payload extends JsonObject>(typ: string, schema: ZodType<Payload>) {
  return {
    sign: (payload: Payload, signer: StationSigner) => signJwt({ typ, jwk: signer.publicKey.jwk }, payload, signer),
    /** Undefined unless signed by the key that it carries. Whose key that is, only the fingerprint says. */
    read(token: string): (Payload & { fingerprint: string }) | undefined {
      try {
        const { header, payload, signed } = parseJwt(token);
        const key = keyFromJwk(header.jwk);
        const parsed = schema.safeParse(payload);
        if (header.typ !== typ || !signed || !verifySignature(signed, key) || !parsed.success) return undefined;
        return { ...parsed.data, fingerprint: fingerprintOf(key) };
      } catch (error) {
        if (isProblem(error)) return undefined;
        throw error;
      }
    },
  };
}
