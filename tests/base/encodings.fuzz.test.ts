import { p256 } from '@noble/curves/nist.js';
import { decode, encode } from 'cborg';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCertificate } from '../../src/crypto/x509/certificate.ts';
import { decodeBase45, encodeBase45 } from '../../src/base/base45.ts';
import { cborToJson, decodeCbor } from '../../src/base/cbor.ts';
import { ecdsaSignatureToDer, readDer } from '../../src/crypto/der.ts';
import { keyFromDid } from '../../src/crypto/did.ts';
import { parseInstant } from '../../src/base/time.ts';
import { readKeyFile } from '../../src/trust/key-file.ts';
import { readDocument } from '../../src/trust/run-material.ts';
import { damagedBytes, damagedJson, damagedText, fuzz, orRefusal } from '../support/fuzz.ts';
import { signCwt } from '../support/issuers/cbor.ts';
import { asAuthority, certified } from '../support/issuers/certificates.ts';
import { issuerId, newKey } from '../support/issuers/keys.ts';

const root = await certified('Root', { extensions: asAuthority(1) });
const pem = root.publicKey.export({ format: 'pem', type: 'spki' });
const survives = (inputs, parse) => fuzz(inputs, async (input) => void (await orRefusal(() => parse(input))));

test('Base45 has the examples of RFC 9285, and one spelling for any bytes', async () => {
  expect(['BB8', '%69 VD92EX0', 'UJCLQE7W581'].map((text) => decodeBase45(text).toString())).toEqual([
    'AB',
    'Hello!!',
    'base-45',
  ]);
  await fuzz(fc.uint8Array(), (bytes) => decodeBase45(encodeBase45(bytes)).equals(bytes));
  await fuzz(fc.stringMatching(/^[0-9A-Za-c $%*+./:-]{0,7}$/), async (text) => {
    const bytes = await orRefusal(() => decodeBase45(text));
    return !bytes || encodeBase45(bytes) === text;
  });
});

test.each([
  ['a key twice', 'a201260127'],
  ['a key twice, once in a longer form', 'a20126180127'],
  ['a tag that cbor-x interprets', 'd9dfff80'],
  ['bad UTF-8', '61ff'],
  ['trailing bytes', '0000'],
  ['a length far past the end', '9b7fffffffffffffff'],
])('CBOR with %s is refused', (_, hex) =>
  expect(() => decodeCbor(Buffer.from(hex, 'hex'))).toThrow('not acceptable CBOR'),
);

test('CBOR reads what cborg writes, and refuses damage cleanly', async () => {
  await fuzz(fc.jsonValue({ maxDepth: 3 }), (value) => {
    const bytes = encode(value);
    return JSON.stringify(cborToJson(decodeCbor(bytes))) === JSON.stringify(decode(bytes));
  });
  await survives(fc.oneof(fc.uint8Array(), damagedBytes(signCwt(newKey()))), (bytes) => cborToJson(decodeCbor(bytes)));
});

test('DER and certificates', () =>
  survives(damagedBytes(root.chain[0]), (der) => [parseCertificate(der), readDer(der)]));

test('an ECDSA signature in DER is what noble writes', () => {
  const half = fc.bigInt(1n, p256.Point.Fn.ORDER - 1n);
  return fuzz(fc.tuple(half, half), ([r, s]) => {
    const signature = new p256.Signature(r, s);
    return ecdsaSignatureToDer(signature.toBytes('compact')).equals(signature.toBytes('der'));
  });
});

test('self-describing DIDs', () =>
  survives(damagedText(root.did, 'did:key:z6MkrJVnaZkeFzdQyMZu1cgjg7k1pZZ6pvBQ7XJPt4swbTQ2'), keyFromDid));

test('key files', () =>
  survives(
    damagedBytes(
      root.chain[0],
      ...[root.pem, pem, JSON.stringify({ keys: [root.jwk] })].map((text) => Buffer.from(text)),
    ),
    readKeyFile,
  ));

test('DID documents', () => {
  const verificationMethod = [
    { id: '#a', publicKeyJwk: root.jwk },
    { id: '#b', publicKeyPem: pem },
    { id: '#c', publicKeyHex: '00'.repeat(32) },
  ];
  const documents = damagedJson({ id: issuerId, verificationMethod, assertionMethod: [issuerId] });
  return survives(documents, (document) => readDocument(issuerId, Buffer.from(JSON.stringify(document))));
});

test('times', async () => {
  await fuzz(
    fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true }),
    (date) => +parseInstant(date.toISOString()) === +date,
  );
  await fuzz(damagedText('2030-02-28T10:00:00.5+05:30'), (text) => !Number.isNaN(parseInstant(text)?.getTime()));
});
