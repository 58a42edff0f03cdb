// The two certificates that ISO 18013-5 annex B asks of an mdoc issuer. node:crypto reads X.509 but cannot write it.
import { createPublicKey, hash, randomBytes } from 'node:crypto';
import { p256 } from '@noble/curves/nist.js';
import { generateSigningKey, type SigningKey } from '../../crypto/signing-key.ts';

function der(tag: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.of(tag, ...length), body]);
}

const sequence = (...parts: Uint8Array[]) => der(0x30, ...parts);
const integer = (...bytes: number[]) => der(0x02, Buffer.from(bytes));
const octets = (bytes: Uint8Array) => der(0x04, bytes);
const bits = (unused: number, bytes: Uint8Array) => der(0x03, Buffer.of(unused), bytes);
const oid = (hex: string) => der(0x06, Buffer.from(hex, 'hex'));
const yes = der(0x01, Buffer.of(0xff));

const oids = {
  ecdsaWithSha256: oid('2a8648ce3d040302'),
  country: oid('550406'),
  commonName: oid('550403'),
  subjectKeyIdentifier: oid('551d0e'),
  keyUsage: oid('551d0f'),
  basicConstraints: oid('551d13'),
  authorityKeyIdentifier: oid('551d23'),
  extendedKeyUsage: oid('551d25'),
  mdocSigner: oid('28818c5d050102'),
};

// The key is never renewed, and each pass has dates of its own. RFC 5280 §4.1.2.5 gives the date for "no expiry".
const validity = sequence(der(0x17, Buffer.from('200101000000Z')), der(0x18, Buffer.from('99991231235959Z')));

interface Party {
  name: string;
  key: SigningKey;
}

const namePart = (id: Buffer, tag: number, text: string) => der(0x31, sequence(id, der(tag, Buffer.from(text))));
// Annex B demands a country. ZZ is the code for an unknown one.
const nameOf = ({ name }: Party) => sequence(namePart(oids.country, 0x13, 'ZZ'), namePart(oids.commonName, 0x0c, name));
const spkiOf = ({ key }: Party) =>
  createPublicKey({ key: key.publicKey.jwk, format: 'jwk' }).export({ format: 'der', type: 'spki' });
const keyIdOf = (party: Party) => hash('sha256', spkiOf(party), 'buffer').subarray(0, 20);
const extension = (id: Buffer, value: Buffer) => sequence(id, octets(value));
const criticalExtension = (id: Buffer, value: Buffer) => sequence(id, yes, octets(value));

function certify(subject: Party, issuer: Party, extensions: Buffer[]): Buffer {
  const algorithm = sequence(oids.ecdsaWithSha256);
  const identifiers = [
    extension(oids.subjectKeyIdentifier, octets(keyIdOf(subject))),
    extension(oids.authorityKeyIdentifier, sequence(der(0x80, keyIdOf(issuer)))),
  ];
  const content = sequence(
    der(0xa0, integer(2)),
    integer(0x40, ...randomBytes(15)),
    algorithm,
    nameOf(issuer),
    validity,
    nameOf(subject),
    spkiOf(subject),
    der(0xa3, sequence(...identifiers, ...extensions)),
  );
  return sequence(content, algorithm, bits(0, p256.Signature.fromBytes(issuer.key.sign(content)).toBytes('der')));
}

/** Certifies a P-256 key under a new root. The root's key is dropped, so it can never certify another. */
export function certifyDocumentSigner(key: SigningKey): { root: Buffer; signer: Buffer } {
  const suffix = key.publicKey.thumbprint.slice(0, 8);
  const root = { name: `Lintel pass root ${suffix}`, key: generateSigningKey('ES256') };
  const signsCertificates = bits(1, Buffer.of(0x06));
  const signsDocuments = bits(7, Buffer.of(0x80));
  return {
    root: certify(root, root, [
      criticalExtension(oids.basicConstraints, sequence(yes, integer(0))),
      criticalExtension(oids.keyUsage, signsCertificates),
    ]),
    signer: certify({ name: `Lintel pass signer ${suffix}`, key }, root, [
      criticalExtension(oids.keyUsage, signsDocuments),
      extension(oids.extendedKeyUsage, sequence(oids.mdocSigner)),
    ]),
  };
}
