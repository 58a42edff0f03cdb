// What @owf/mdoc leaves to its user: session encryption, Ident and chunks. It shares no code with the station, and
// tests/protocols/iso18013-5/vectors.test.ts holds it to the standard's annex D.
import { createCipheriv, createDecipheriv, createPublicKey, diffieHellman, hash, hkdfSync } from 'node:crypto';
import { decode, encode, Tagged } from 'cborg';

export const cbor = (value) => Buffer.from(encode(value));
export const wrapped = (bytes) => new Tagged(24, bytes);
const keep = (tag) => (inner) => new Tagged(tag, inner());
export const fromCbor = (bytes) =>
  decode(bytes, { useMaps: true, tags: { 0: keep(0), 24: keep(24), 1004: keep(1004) } });

export function publicKeyOf(coseKeyBytes) {
  const key = fromCbor(coseKeyBytes);
  const [x, y] = [-2, -3].map((label) =>
    key.has(label) ? Buffer.from(key.get(label)).toString('base64url') : undefined,
  );
  const crv = [undefined, 'P-256', 'P-384', 'P-521', 'X25519'][key.get(-1)];
  return createPublicKey({ format: 'jwk', key: { kty: y ? 'EC' : 'OKP', crv, x, y } });
}

export const derive = (privateKey, publicKey, salt, info) =>
  Buffer.from(hkdfSync('sha256', diffieHellman({ privateKey, publicKey }), salt, info, 32));

/** For the first message in each direction. */
export function deviceCipher(privateKey, readerKey, transcript) {
  const key = (info) => derive(privateKey, readerKey, hash('sha256', cbor(wrapped(transcript)), 'buffer'), info);
  const iv = (sender) => Buffer.of(0, 0, 0, 0, 0, 0, 0, sender, 0, 0, 0, 1);
  return {
    decrypt(data) {
      const decipher = createDecipheriv('aes-256-gcm', key('SKReader'), iv(0)).setAuthTag(data.subarray(-16));
      return Buffer.concat([decipher.update(data.subarray(0, -16)), decipher.final()]);
    },
    encrypt(plaintext) {
      const cipher = createCipheriv('aes-256-gcm', key('SKDevice'), iv(1));
      return Buffer.concat([cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
    },
  };
}

export const identOf = (coseKeyBytes) =>
  Buffer.from(hkdfSync('sha256', cbor(wrapped(coseKeyBytes)), '', 'BLEIdent', 16));

export function chunksOf(message, mtu) {
  const [size, chunks] = [Math.min(mtu - 3, 512) - 1, []];
  for (let at = 0; at < message.length; at += size) {
    chunks.push(Buffer.of(at + size < message.length ? 1 : 0, ...message.subarray(at, at + size)));
  }
  return chunks;
}
