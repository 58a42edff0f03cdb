import { generateKeyPairSync, type KeyPairKeyObjectResult } from 'node:crypto';
import { compactDecrypt, CompactEncrypt, generateKeyPair } from 'jose';
import { isNobleCurve, nobleCurves } from '../crypto/curves.ts';
import { keyFromNative, keyFromRaw, type KeyType } from '../crypto/public-key.ts';
import { algorithms, createSignature, keyTypeOf, verifySignature, type Algorithm } from '../crypto/signature.ts';
import { insist, type Check } from './check.ts';

const message = Buffer.from('Lintel self-test');

function generatePair(type: KeyType): KeyPairKeyObjectResult {
  if (type === 'Ed25519') return generateKeyPairSync('ed25519');
  if (type === 'RSA') return generateKeyPairSync('rsa', { modulusLength: 2048 });
  return generateKeyPairSync('ec', { namedCurve: type });
}

function sign(algorithm: Algorithm, pairs: Map<KeyType, KeyPairKeyObjectResult>) {
  const type = keyTypeOf(algorithm);
  if (isNobleCurve(type)) {
    const { secretKey, publicKey } = nobleCurves[type].keygen();
    return { key: keyFromRaw(type, publicKey), signature: nobleCurves[type].sign(message, secretKey) };
  }
  const pair = pairs.get(type) ?? generatePair(type);
  pairs.set(type, pair);
  const signature = createSignature(algorithm as Exclude<Algorithm, 'ES256K'>, pair.privateKey, message);
  return { key: keyFromNative(pair.publicKey), signature };
}

function signatureWorks(algorithm: Algorithm, pairs: Map<KeyType, KeyPairKeyObjectResult>): boolean {
  try {
    const { key, signature } = sign(algorithm, pairs);
    const verifies = (signed: Buffer) => verifySignature({ algorithm, message: signed, signature }, key);
    return verifies(message) && !verifies(message.subarray(1));
  } catch {
    return false;
  }
}

/** As a wallet encrypts its answer. */
async function encryptionWorks(crv: string, enc: string): Promise<boolean> {
  const { publicKey, privateKey } = await generateKeyPair('ECDH-ES', { crv });
  const sealed = await new CompactEncrypt(message).setProtectedHeader({ alg: 'ECDH-ES', enc }).encrypt(publicKey);
  return message.equals((await compactDecrypt(sealed, privateKey)).plaintext);
}

/** The desktop app's crypto library is not the one that Node has. */
export const algorithmCheck: Check = {
  id: 'algorithms',
  title: 'Cryptography',
  async run() {
    const pairs = new Map<KeyType, KeyPairKeyObjectResult>();
    const failing: string[] = algorithms.filter((algorithm) => !signatureWorks(algorithm, pairs));
    for (const crv of ['P-256', 'X25519']) {
      for (const enc of ['A128GCM', 'A256GCM']) {
        if (!(await encryptionWorks(crv, enc).catch(() => false))) failing.push(`ECDH-ES with ${crv} and ${enc}`);
      }
    }
    insist(failing.length === 0, `These do not work: ${failing.join(', ')}.`);
    return `All ${algorithms.length} signature algorithms work, and so do encrypted answers.`;
  },
};
