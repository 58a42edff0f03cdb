import { createKeyPair, type KeyPair } from './crypto.ts';
import { asTuvaliError, TuvaliError } from './errors.ts';
import type { VerificationStatus } from './gatt.ts';
import { formatUri } from './invitation.ts';
import type { PeripheralPort } from './ports.ts';
import { startSession, type VerifierEvent, type VerifierSession } from './verifier-session.ts';

export interface Verifier {
  /**
   * Advertises a new key for one connection, and gives the QR code's text once both packets are on the air.
   * The verifier adds no other freshness: a recorded exchange would replay for as long as a key lived.
   */
  startAdvertisement(name: string): Promise<string>;
  /** Does nothing unless a wallet is waiting for it. */
  sendVerificationStatus(status: VerificationStatus): void;
  /** Stops advertising, or tells the wallet to hang up. `Disconnected` follows. */
  disconnect(): void;
}

export interface VerifierOptions {
  /** For replaying transcripts. */
  createKeys?: () => KeyPair;
}

export function createVerifier(
  peripheral: PeripheralPort,
  onEvent: (event: VerifierEvent) => void,
  { createKeys = createKeyPair }: VerifierOptions = {},
): Verifier {
  let session: VerifierSession | undefined;

  return {
    async startAdvertisement(name) {
      if (session) throw new TuvaliError('TVV_UNK_001', 'The last connection has not ended.');
      const keys = createKeys();
      const uri = formatUri(name, keys.publicKey);
      session = startSession(peripheral, { name, keys }, (event) => {
        if (event.type === 'Disconnected') session = undefined;
        onEvent(event);
      });
      try {
        await session.advertising;
      } catch (error) {
        throw asTuvaliError(error, 'TVV_UNK_002');
      }
      return uri;
    },
    sendVerificationStatus: (status) => session?.sendVerificationStatus(status),
    disconnect: () => session?.disconnect(),
  };
}
