// ISO/IEC 18013-5 §9.1.3: mdoc authentication, by signature or by MAC.
import { createPrivateKey, diffieHellman, hkdfSync, type JsonWebKey } from 'node:crypto';
import { sha256 } from '../../../base/bytes.ts';
import { encodeCbor, expectBytes, expectMap, Tag, untag } from '../../../base/cbor.ts';
import { coseTag, parseCose, signedPartOf, verifyMac0 } from '../../../crypto/cose.ts';
import type { PublicKey } from '../../../crypto/public-key.ts';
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

function macKey(device: PublicKey, reader: JsonWebKey | undefined, transcript: Uint8Array): Buffer {
  if (!reader || reader.crv !== device.type || device.material instanceof Uint8Array) {
    throw badHolderProof('it is a MAC for a key that this request did not offer');
  }
  const secret = diffieHellman({
    privateKey: createPrivateKey({ key: reader, format: 'jwk' }),
    publicKey: device.material,
  });
  return Buffer.from(hkdfSync('sha256', secret, sha256(embedded(transcript)), 'EMacKey', 32));
}

/** Inji wraps its signature in further CBOR, so that it has no length that a signature has. */
function isInjiShaped(signature: unknown): boolean {
  const parts = untag(signature, coseTag.sign1);
  const seal: unknown = Array.isArray(parts) ? parts[3] : parts;
  return seal instanceof Uint8Array && seal.length > 64 && ![96, 132].includes(seal.length);
}

export function checkDeviceAuth(
  deviceSigned: unknown,
  docType: string,
  deviceKey: () => PublicKey,
  binding: Binding | undefined,
): HolderProof {
  if (deviceSigned === undefined) return 'missing';
  if (!binding) return 'unchecked';
  const part = expectMap(deviceSigned, "The device's part");
  const auth = expectMap(part.get('deviceAuth'), "The device's proof");
  const signature = auth.get('deviceSignature');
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
    return verifyHolderSignature(signedPartOf(parseCose(signature, 'sign1'), payload), key);
  };
  if (!binding.mdocTranscripts.some(covers))
    throw badHolderProof('it answers another request, or comes from another device');
  return 'subject';
}
