import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';
import { expect, test } from 'vitest';
import { parseCertificate } from '../../src/crypto/x509/certificate.ts';
import { wasIssuedBy } from '../../src/crypto/x509/chain.ts';

const hex = (text: string) => Buffer.from(text, 'hex');

function item(tag: number, ...parts: Buffer[]) {
  const content = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(tag, ...(content.length < 128 ? [] : [0x81]), content.length), content]);
}

function selfSigned(serial: string) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const algorithm = hex('300506032b6570');
  const name = item(0x30, item(0x31, item(0x30, hex('0603550403'), item(0x0c, Buffer.from('Root')))));
  const validity = item(0x30, ...['200101000000Z', '400101000000Z'].map((time) => item(0x17, Buffer.from(time))));
  const key = publicKey.export({ type: 'spki', format: 'der' });
  const body = item(0x30, hex('a003020102'), item(0x02, hex(serial)), algorithm, name, validity, name, key);
  return item(0x30, body, algorithm, item(0x03, hex('00'), sign(null, body, privateKey)));
}

test('a serial number with a needless zero is read, and the certificate is kept as it was signed', () => {
  const der = selfSigned('0012345678');
  expect(() => new X509Certificate(der)).toThrow();
  const stored = parseCertificate(parseCertificate(der).x509.toString());
  expect(stored).toMatchObject({ name: 'Root', serialNumber: 0x12345678n, x509: { raw: der } });
  expect(wasIssuedBy(stored, stored)).toBe(true);
});

test('a zero that the issuer did not sign fails the signature', () => {
  const der = selfSigned('0112345678');
  const root = parseCertificate(der);
  const altered = hex(der.toString('hex').replace('02050112345678', '02050012345678'));
  expect(wasIssuedBy(parseCertificate(altered), root)).toBe(false);
});
