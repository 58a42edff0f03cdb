// ISO/IEC 18013-5 §9.1.3: mdoc authentication, by signature or by MAC.
import { createPrivateKey, type JsonWebKey } from 'node:crypto';
import { sha256 } from '../../../base/bytes.ts';
import { encodeCbor, expectBytes, expectMap, Tag, untag } from '../../../base/cbor.ts';
import { isProblem } from '../../../base/problem.ts';
import { coseTag, keyFromCose, parseCose, signedPartOf, verifyMac0 } from '../../../crypto/cose.ts';
import { agreeKey, agreementKeyFromCose } from '../../../crypto/key-agreement.ts';
import type { Binding } from '../../findings.ts';
import { badHolderProof, verifyHolderSignature } from '../../holder.ts';
import type { HolderProof } from '../../unverified.ts';

const embedded = (bytes: Uint8Array) => encodeCbor(new Tag(bytes, coseTag.embedded));
const arrayOfFour = Buffer.of(0x84);

/** Spliced and not re-encoded, so that the transcript is covered byte for byte. */
const deviceAuthentication = (transcript: Uint8Array, docType: string, nameSpaces: Uint8Array) =>
  embedded(
    Buffer.concat([
      arrayOfFour,
      encodeCbor('DeviceAuthentication'),
      transcript,
      encodeCbor(docType),
      embedded(nameSpaces),
    ]),
  );

function macKey(deviceKey: unknown, reader: JsonWebKey | undefined, transcript: Uint8Array): Buffer {
  const notOffered = () => badHolderProof('it is a MAC for a key that this request did not offer');
  if (!reader) throw notOffered();
  try {
    const readerKey = createPrivateKey({ key: reader, format: 'jwk' });
    return agreeKey(readerKey, agreementKeyFromCose(deviceKey), sha256(embedded(transcript)), 'EMacKey');
  } catch (error) {
    throw isProblem(error) ? notOffered() : error;
  }
}

/** Inji wraps its signature in further CBOR, so that it has no length that a signature has. */
function isInjiShaped(signature: unknown): boolean {
  const parts = untag(signature, coseTag.sign1);
  const seal: unknown = Array.isArray(parts) ? parts[3] : parts;
  return seal instanceof Uint8Array && seal.length > 64 && ![96, 128, 132].includes(seal.length);
}

/** `deviceKey` gives the MSO's COSE key. One on X25519 can make a MAC, and no signature. */
export function checkDeviceAuth(
  deviceSigned: unknown,
  docType: string,
  deviceKey: () => unknown,
  binding: Binding | undefined,
): HolderProof {
  if (deviceSigned === undefined) return 'missing';
  if (!binding) return 'unchecked';
  const part = expectMap(deviceSigned, "The device's part");
  const auth = expectMap(part.get('deviceAuth'), "The device's proof");
  // Some encoders write the absent one of the two proofs as null.
  const signature = auth.get('deviceSignature') ?? undefined;
  if (isInjiShaped(signature)) return 'inji-mdoc';
  if (!binding.mdocTranscripts?.length)
    throw badHolderProof('it can only be checked within the session that asked for it');

  const nameSpaces = expectBytes(untag(part.get('nameSpaces'), coseTag.embedded), "The device's elements");
  const key = deviceKey();
  const covers = (transcript: Uint8Array) => {
    const payload = deviceAuthentication(transcript, docType, nameSpaces);
    if (signature === undefined) {
      const mac = parseCose(auth.get('deviceMac'), 'mac0');
      return verifyMac0(mac, payload, macKey(key, binding.mdocReaderKey, transcript));
    }
    return verifyHolderSignature(signedPartOf(parseCose(signature, 'sign1'), payload), keyFromCose(key));
  };
  if (!binding.mdocTranscripts.some(covers))
    throw badHolderProof('it answers another request, or comes from another device');
  return 'subject';
}
