import { toDidJwk, withoutFragment } from '../../crypto/did.ts';
import type { PublicKey } from '../../crypto/public-key.ts';
import { didJwkMethod } from '../../crypto/signing-key.ts';

/** The key that a download is bound to. */
export interface Holder extends PublicKey {
  /** The DID URL by which the wallet named it. One key has many DIDs, and a wallet knows only its own spelling. */
  kid?: string;
}

export const holderDid = (holder: Holder) => (holder.kid ? withoutFragment(holder.kid) : toDidJwk(holder));
export const holderKeyId = (holder: Holder) => holder.kid ?? didJwkMethod(holder);
