import { createPublicKey, randomBytes } from 'node:crypto';
import { CompactEncrypt } from 'jose';
import { expect, test } from 'vitest';
import { decryptAside } from '../../../src/protocols/openid4vp/decrypt-aside.ts';
import { createResponseKey } from '../../../src/protocols/openid4vp/encryption.ts';

test('two long answers are opened at once, each only by its own key, and a third is told to try again', async () => {
  const [key, otherKey] = [createResponseKey('X25519', 'one'), createResponseKey('X25519', 'other')];
  const content = randomBytes(1024 * 1024);
  const jwe = await new CompactEncrypt(content)
    .setProtectedHeader({ alg: 'ECDH-ES', enc: 'A128GCM' })
    .encrypt(createPublicKey(key.privateKey));

  const [opened, foreign, third] = await Promise.allSettled([key, otherKey, key].map((k) => decryptAside(jwe, k)));
  expect(content.equals(opened.value.plaintext)).toBe(true);
  expect(foreign.reason.code).toBe('undecryptable');
  expect(third.reason.code).toBe('busy');
  expect(content.equals((await decryptAside(jwe, key)).plaintext)).toBe(true);
});
