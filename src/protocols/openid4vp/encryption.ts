import { generateKeyPairSync, type KeyObject } from 'node:crypto';
import { sha256 } from '../../base/bytes.ts';
import { asText, type JsonObject } from '../../base/json.ts';
import { checkSize, formatBytes, limits, overLimit } from '../../base/limits.ts';
import { codeOf, malformed, Problem } from '../../base/problem.ts';

export const keyAgreement = 'ECDH-ES';
export const ciphers = ['A128GCM', 'A256GCM'];

/** Made for one request, and forgotten with it. */
export interface ResponseKey {
  privateKey: KeyObject;
  /** With every member that Inji demands. */
  publicJwk: JsonObject;
  /** RFC 7638. */
  thumbprint: Buffer;
}

export function createResponseKey(curve: 'X25519' | 'P-256', kid: string): ResponseKey {
  const { privateKey, publicKey } =
    curve === 'X25519' ? generateKeyPairSync('x25519') : generateKeyPairSync('ec', { namedCurve: curve });
  const { crv, kty, x, y } = publicKey.export({ format: 'jwk' });
  const members = { crv, kty, x, ...(y && { y }) };
  return {
    privateKey,
    publicJwk: { ...members, use: 'enc', alg: keyAgreement, kid },
    thumbprint: sha256(JSON.stringify(members)),
  };
}

export function headerOf(jwe: string): string {
  const [header = ''] = jwe.split('.', 1);
  checkSize('The header of the encrypted answer', header.length, 16 * 1024);
  return header;
}

/** jose tells its faults of compression from the others only by their wording. */
function explainFailure(error: unknown): Problem {
  const message = error instanceof Error ? error.message : '';
  if (/decompressed.*limit/i.test(message))
    return overLimit("The wallet's answer, once unpacked,", formatBytes(limits.presentationBytes));
  if (/compress/i.test(message))
    return malformed("The wallet's answer is compressed, and cannot be unpacked as DEFLATE.");
  const cause =
    codeOf(error) === 'ERR_JOSE_ALG_NOT_ALLOWED' ? `with ${keyAgreement} and AES-GCM` : "to this request's key";
  return new Problem('undecryptable', `The wallet's answer is not encrypted ${cause}.`);
}

export async function decryptResponse(jwe: string, { privateKey }: ResponseKey) {
  if (!headerOf(jwe) || jwe.split('.', 6).length !== 5) throw malformed('The response is not a compact JWE.');
  const { compactDecrypt } = await import('jose/jwe/compact/decrypt');
  try {
    const { plaintext, protectedHeader } = await compactDecrypt(jwe, privateKey, {
      keyManagementAlgorithms: [keyAgreement],
      contentEncryptionAlgorithms: ciphers,
      maxDecompressedLength: limits.presentationBytes,
    });
    return { plaintext, apu: asText(protectedHeader.apu) };
  } catch (error) {
    throw explainFailure(error);
  }
}
