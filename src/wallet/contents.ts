// What a wallet's vault holds.
import { z } from 'zod';
import type { CredentialFindings } from '../credentials/findings.ts';
import type { TrustedIssuer } from '../credentials/trust-material.ts';
import type { JsonObject } from '../base/json.ts';
import type { SigningAlgorithm } from '../crypto/signing-key.ts';
import { WalletError } from './errors.ts';
import type { TrustedVerifier } from './openid4vp/client.ts';
import type { Vault } from './vault.ts';

/** Whatever its keys sign is believed, and shown under `name`. */
export interface WalletIssuer extends Pick<TrustedIssuer, 'name' | 'keys' | 'anchors' | 'contexts'> {
  /** Its OpenID4VCI address. Without one, its credentials can only be imported. */
  url?: string;
}

/** A credential that was verified when it was stored. */
export interface Card extends Pick<CredentialFindings, 'format' | 'types' | 'claims'> {
  id: string;
  issuerName: string;
  addedAt: string;
  credential: JsonObject | string;
  /** The signed data, in the shape that queries address. */
  document: JsonObject;
  typeIris: string[];
  face?: string;
  /** Which of the wallet's keys the credential is bound to, if any. */
  boundTo?: SigningAlgorithm;
}

export interface Contents {
  version: 1;
  /** PKCS #8, as base64. */
  keys: Partial<Record<SigningAlgorithm, string>>;
  issuers: WalletIssuer[];
  verifiers: TrustedVerifier[];
  cards: Card[];
}

/** Reads the vault for each use, so that two commands on one wallet see each other's changes. */
export function openContents(vault: Vault) {
  function read(): Contents {
    const stored = vault.read();
    if (!stored) return { version: 1, keys: {}, issuers: [], verifiers: [], cards: [] };
    // The vault is authenticated, so its shape is that of the version that wrote it.
    const contents: unknown = JSON.parse(stored.toString());
    if (!z.object({ version: z.literal(1) }).safeParse(contents).success) {
      throw new WalletError('DamagedWallet', 'This wallet was written by a newer Lintel.');
    }
    return contents as Contents;
  }

  function change<Result>(edit: (contents: Contents) => Result): Result {
    const contents = read();
    const result = edit(contents);
    vault.write(Buffer.from(JSON.stringify(contents)));
    return result;
  }

  return { read, change };
}
