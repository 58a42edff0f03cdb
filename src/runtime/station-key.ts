import { createPrivateKey, createPublicKey, generateKeyPairSync } from 'node:crypto';
import type { Signer } from '../crypto/jws.ts';
import { fingerprintOf, keyFromNative, type PublicKey } from '../crypto/public-key.ts';
import { createSignature } from '../crypto/signature.ts';
import type { Secrets } from '../db/secrets.ts';

export interface StationKey extends Signer {
  publicKey: PublicKey;
  /** What people compare before they believe this station's trust pack or export. */
  fingerprint: string;
}

function importKey(der: Buffer): StationKey {
  const key = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
  const publicKey = keyFromNative(createPublicKey(key));
  return {
    algorithm: 'EdDSA',
    sign: (message) => createSignature('EdDSA', key, message),
    publicKey,
    fingerprint: fingerprintOf(publicKey),
  };
}

/** The Ed25519 key that signs this station's trust packs and exports, made when first asked for. */
export function openStationKey(secrets: Secrets): () => StationKey {
  const generate = () => generateKeyPairSync('ed25519').privateKey.export({ format: 'der', type: 'pkcs8' });
  // A door on a hub signs twice a second, and importing costs more than signing.
  let last: { der: Buffer; key: StationKey } | undefined;
  return () => {
    const der = secrets.getOrCreate('station-key', generate);
    if (!last?.der.equals(der)) last = { der, key: importKey(der) };
    return last.key;
  };
}
