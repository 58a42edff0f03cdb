import { coseHeader, signedPartOf, type CoseMessage } from '../crypto/cose.ts';
import { refusal } from './refusal.ts';
import { signedOnce, type Content } from './unverified.ts';

/** `signedOnce` for a COSE_Sign1. One in an unknown algorithm is not called unsigned. */
export function signedCose(message: CoseMessage, payload: Uint8Array, read: () => Content) {
  const signed = signedPartOf(message, payload);
  const algorithm = message.protectedHeaders.get(coseHeader.alg);
  // IANA numbers signature algorithms below zero, and MACs above.
  const isUnsupported =
    !signed && typeof algorithm === 'number' && algorithm < 0 && !message.protectedHeaders.has(coseHeader.crit);
  function requireSignature(): never {
    const name = `COSE algorithm ${String(algorithm)}`;
    throw refusal('unsupported', `This credential is signed in a way that is not supported: ${name}.`);
  }
  return { ...signedOnce(signed, read), ...(isUnsupported && { requireSignature }) };
}
