// RFC 9901 §7.3: the key-binding JWT (KB-JWT), with which the holder signs the nonce, audience and disclosures.
import type { JsonObject } from '../../../base/json.ts';
import { parseJwt } from '../../../crypto/jws.ts';
import type { Binding } from '../../findings.ts';
import { badHolderProof, checkProofDates, checkRequest, verifyHolderSignature } from '../../holder.ts';
import type { HolderProof } from '../../unverified.ts';
import { confirmationKey } from '../jwt-vc/credential.ts';
import { hasherOf } from './disclosures.ts';

export function checkKeyBinding(
  token: string,
  payload: JsonObject,
  binding: Binding | undefined,
  now: Date,
): HolderProof {
  const end = token.lastIndexOf('~') + 1;
  const holderKey = confirmationKey(payload);
  if (end === token.length) return holderKey ? 'missing' : 'unbound';
  if (!holderKey) throw badHolderProof('the credential names no key to check it with');
  const { header, payload: proof, signed } = parseJwt(token.slice(end));
  if (header.typ !== 'kb+jwt' || typeof proof.iat !== 'number') throw badHolderProof('it is not a key-binding token');
  if (!verifyHolderSignature(signed, holderKey())) throw badHolderProof("it is not signed with the holder's key");
  if (proof.sd_hash !== hasherOf(payload)(token.slice(0, end))) throw badHolderProof('it was made for other claims');
  checkProofDates(proof, now);
  return checkRequest(binding, proof.nonce, proof.aud) ? 'subject' : 'unchecked';
}
