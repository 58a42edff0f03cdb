import {
  createCipheriv,
  createDecipheriv,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  hkdfSync,
  randomBytes,
  type KeyObject,
} from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { inflate } from '../../base/inflate.ts';
import { limits } from '../../base/limits.ts';
import { codeOf, messageOf } from '../../base/problem.ts';
import { TuvaliError } from './errors.ts';

export const NONCE_BYTES = 12;
export const IDENTIFY_BYTES = NONCE_BYTES + 32;
const TAG_BYTES = 16;

// RFC 8410: what makes a raw X25519 key DER.
const SPKI_PREFIX = Buffer.from('302a300506032b656e032100', 'hex');
const PKCS8_PREFIX = Buffer.from('302e020100300506032b656e04220420', 'hex');

export interface KeyPair {
  privateKey: KeyObject;
  publicKey: Buffer;
}

/** Key and IV are fixed for a connection, so a channel must carry one message only. */
export interface Channel {
  key: Buffer;
  nonce: Uint8Array;
}

export function createKeyPair(secret: Uint8Array = randomBytes(32)): KeyPair {
  const privateKey = createPrivateKey({ key: Buffer.concat([PKCS8_PREFIX, secret]), format: 'der', type: 'pkcs8' });
  const spki = createPublicKey(privateKey).export({ format: 'der', type: 'spki' });
  return { privateKey, publicKey: spki.subarray(SPKI_PREFIX.length) };
}

export function openChannel(own: KeyPair, peerKey: Uint8Array, nonce: Uint8Array): Channel {
  const publicKey = createPublicKey({ key: Buffer.concat([SPKI_PREFIX, peerKey]), format: 'der', type: 'spki' });
  let secret: Buffer;
  try {
    // OpenSSL and BoringSSL both refuse a low-order point, whose shared secret is all zeros (RFC 7748 §6.1).
    secret = diffieHellman({ privateKey: own.privateKey, publicKey });
  } catch {
    throw new TuvaliError('TVV_UNK_001', 'The other side sent a key that gives no secret.');
  }
  // The salt is the literal text, and the wallet encrypts with the key that is named after the receiver.
  return { key: Buffer.from(hkdfSync('sha256', secret, 'SHA-256', 'SKVerifier', 32)), nonce };
}

export function seal({ key, nonce }: Channel, payload: string): Buffer {
  const cipher = createCipheriv('aes-256-gcm', key, nonce);
  return Buffer.concat([cipher.update(gzipSync(payload)), cipher.final(), cipher.getAuthTag()]);
}

function decrypt({ key, nonce }: Channel, message: Buffer): Buffer {
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, nonce, { authTagLength: TAG_BYTES });
    decipher.setAuthTag(message.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(message.subarray(0, -TAG_BYTES)), decipher.final()]);
  } catch {
    throw new TuvaliError('TVV_UNK_003', 'The message was altered, or was not encrypted for this connection.');
  }
}

export function unseal(channel: Channel, message: Buffer): string {
  const compressed = decrypt(channel, message);
  try {
    return inflate('gzip', compressed, limits.presentationBytes, 'The message').toString('utf8');
  } catch (error) {
    throw new TuvaliError(codeOf(error) === 'over-limit' ? 'TVV_TRA_003' : 'TVV_UNK_003', messageOf(error));
  }
}
