// ISO/IEC 18013-5 §9.1.1.5 and §9.1.5.1: the SessionTranscript, the session keys, and AES-256-GCM under them.
import { createCipheriv, createDecipheriv, type KeyObject } from 'node:crypto';
import { sha256 } from '../../base/bytes.ts';
import { encodeCbor } from '../../base/cbor.ts';
import { agreeKey, type AgreementKey } from '../../crypto/key-agreement.ts';
import { embed, encodeEmbedded } from './embedded.ts';
import { unreadable } from './errors.ts';

export type Party = 'reader' | 'device';
export type SessionKeys = Record<Party, Buffer>;

export interface SessionCipher {
  encrypt(plaintext: Uint8Array): Buffer;
  decrypt(data: Uint8Array): Buffer;
}

const identifiers = { reader: 0, device: 1 } as const;
const authTagLength = 16;

/** A handover of null means engagement by QR code. */
export const sessionTranscript = (engagement: Uint8Array, readerKeyCbor: Uint8Array, handover: unknown = null) =>
  encodeCbor([embed(engagement), embed(readerKeyCbor), handover]);

export function sessionKeys(ownKey: KeyObject, peerKey: AgreementKey, transcript: Uint8Array): SessionKeys {
  const salt = sha256(encodeEmbedded(transcript));
  return { reader: agreeKey(ownKey, peerKey, salt, 'SKReader'), device: agreeKey(ownKey, peerKey, salt, 'SKDevice') };
}

export function sessionCipher(self: Party, keys: SessionKeys): SessionCipher {
  const peer = self === 'reader' ? 'device' : 'reader';
  const counters = { reader: 0, device: 0 };

  function nextIv(sender: Party): Buffer {
    const iv = Buffer.alloc(12);
    iv.writeUInt32BE(identifiers[sender], 4);
    iv.writeUInt32BE(++counters[sender], 8);
    return iv;
  }

  return {
    encrypt(plaintext) {
      const cipher = createCipheriv('aes-256-gcm', keys[self], nextIv(self), { authTagLength });
      return Buffer.concat([cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
    },
    decrypt(data) {
      const decipher = createDecipheriv('aes-256-gcm', keys[peer], nextIv(peer), { authTagLength });
      try {
        decipher.setAuthTag(data.subarray(-authTagLength));
        return Buffer.concat([decipher.update(data.subarray(0, -authTagLength)), decipher.final()]);
      } catch {
        // The transport has no checksum, so a lost chunk can also show here.
        throw unreadable('it is damaged, or encrypted for another session');
      }
    },
  };
}
