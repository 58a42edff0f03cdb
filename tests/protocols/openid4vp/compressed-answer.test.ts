import { createPublicKey } from 'node:crypto';
import { CompactEncrypt } from 'jose';
import { expect, test } from 'vitest';
import { limits } from '../../../src/base/limits.ts';
import { createResponseKey, decryptResponse } from '../../../src/protocols/openid4vp/encryption.ts';

const key = createResponseKey('P-256', 'one');
const sealed = (plaintext, header = {}, { privateKey } = key) =>
  new CompactEncrypt(plaintext)
    .setProtectedHeader({ alg: 'ECDH-ES', enc: 'A128GCM', zip: 'DEF', ...header })
    .encrypt(createPublicKey(privateKey));

test('a compressed answer is unpacked', async () => {
  const answer = Buffer.from(JSON.stringify({ vp_token: 'a'.repeat(400_000) }));
  const { plaintext } = await decryptResponse(await sealed(answer), key);
  expect(answer.equals(plaintext)).toBe(true);
});

test('a refusal names its own cause', async () => {
  const refusal = async (...given) => expect(decryptResponse(await sealed(...given), key)).rejects;
  await (await refusal(Buffer.alloc(limits.presentationBytes + 1))).toThrow('once unpacked, is over the limit');
  await (await refusal(Buffer.of(1), { enc: 'A128CBC-HS256' })).toThrow('not encrypted with ECDH-ES and AES-GCM');
  await (await refusal(Buffer.of(1), {}, createResponseKey('P-256', 'two'))).toThrow("this request's key");
});
