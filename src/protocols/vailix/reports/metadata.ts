// The details of a report, which only those who paired with the reporter can read.
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { z } from 'zod';

/** More than this, once encrypted, is past the 10,240 characters that the server takes. */
const MOST_JSON_BYTES = 7647;

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const flatObject = z.record(z.string(), z.union([scalar, z.array(scalar)]));

export const metadataSchema = flatObject.refine(
  (metadata) => Buffer.byteLength(JSON.stringify(metadata)) <= MOST_JSON_BYTES,
  `The details of a report are over the limit of ${MOST_JSON_BYTES} bytes.`,
);

export type Metadata = z.infer<typeof flatObject>;

export function encryptMetadata(metadata: Metadata | undefined, key: string, iv = randomBytes(12)): string {
  if (!metadata) return '';
  const cipher = createCipheriv('aes-256-gcm', Buffer.from(key, 'hex'), iv);
  const ciphertext = Buffer.concat([cipher.update(JSON.stringify(metadata)), cipher.final()]);
  return [iv, cipher.getAuthTag(), ciphertext].map((part) => part.toString('base64')).join(':');
}

/** Undefined if there is none or it cannot be read: the match stands without it. */
export function decryptMetadata(encrypted: string, key: string): Metadata | undefined {
  const [iv, tag, ciphertext] = encrypted.split(':').map((part) => Buffer.from(part, 'base64'));
  if (!iv || !tag || !ciphertext) return undefined;
  try {
    const decipher = createDecipheriv('aes-256-gcm', Buffer.from(key, 'hex'), iv, { authTagLength: 16 });
    const json = Buffer.concat([decipher.setAuthTag(tag).update(ciphertext), decipher.final()]).toString();
    return flatObject.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
