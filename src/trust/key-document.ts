import type { TrustedIssuer } from '../credentials/trust-material.ts';
import { fromMultibase } from '../base/bytes.ts';
import { asList, asText, isObject, isText, type Json, type JsonObject } from '../base/json.ts';
import { isProblem } from '../base/problem.ts';
import { keyFromJwk, keyFromMulticodec, keyFromPem, keyFromRaw, type PublicKey } from '../crypto/public-key.ts';

/** A key with no multicodec prefix has only its length and its method's type to tell its curve. */
function keyFromBytes(bytes: Buffer, type: string): PublicKey {
  if (bytes.length === 32) return keyFromRaw('Ed25519', bytes);
  if (bytes.length !== 33 && bytes.length !== 65) return keyFromMulticodec(bytes);
  return keyFromRaw(/256r1|P256/i.test(type) ? 'P-256' : 'secp256k1', bytes);
}

function keyOfMethod(method: JsonObject): PublicKey | undefined {
  const { publicKeyJwk, publicKeyPem, publicKeyMultibase, publicKeyBase58, publicKeyHex } = method;
  const type = asText(method.type) ?? '';
  try {
    if (method.revoked !== undefined || type.startsWith('X25519')) return undefined;
    if (publicKeyJwk) return keyFromJwk(publicKeyJwk);
    if (isText(publicKeyPem)) return keyFromPem(publicKeyPem);
    if (isText(publicKeyMultibase)) return keyFromBytes(fromMultibase(publicKeyMultibase), type);
    if (isText(publicKeyBase58)) return keyFromBytes(fromMultibase(`z${publicKeyBase58}`), type);
    return isText(publicKeyHex) ? keyFromBytes(Buffer.from(publicKeyHex, 'hex'), type) : undefined;
  } catch (error) {
    // One key of an unknown kind must not hide the others.
    if (isProblem(error)) return undefined;
    throw error;
  }
}

/** The keys that a DID document allows to sign credentials, or the one key that a key document is. */
export function keysOfDocument(id: string, document: JsonObject): TrustedIssuer['keys'] {
  const fullId = (reference: Json | undefined) =>
    isText(reference) && reference.startsWith('#') ? id + reference : asText(reference);
  const asserting = asList(document.assertionMethod);
  // Certify lists the bare DID, and means all its keys.
  const isAllowed = (method: JsonObject) =>
    asserting.some((reference) => isText(reference) && (reference === id || fullId(reference) === fullId(method.id)));
  const listed = [...asList(document.verificationMethod), ...asList(document.publicKey)].filter(isObject);
  return [document, ...asserting.filter(isObject), ...listed.filter(isAllowed)].flatMap((method) => {
    const key = keyOfMethod(method);
    return key ? [{ id: fullId(method.id) ?? id, jwk: key.jwk }] : [];
  });
}
