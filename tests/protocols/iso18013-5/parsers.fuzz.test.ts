import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeCbor, encodeCbor } from '../../../src/base/cbor.ts';
import { agreementCurves, generateAgreementKey } from '../../../src/crypto/key-agreement.ts';
import { chunkReader, toChunks } from '../../../src/protocols/iso18013-5/ble/chunks.ts';
import { decodeDeviceRequest, encodeDeviceRequest } from '../../../src/protocols/iso18013-5/device-request.ts';
import { keepRequested } from '../../../src/protocols/iso18013-5/device-response.ts';
import { engagementCode, parseEngagementCode } from '../../../src/protocols/iso18013-5/engagement.ts';
import { startReaderSession } from '../../../src/protocols/iso18013-5/reader-session.ts';
import { sessionCipher } from '../../../src/protocols/iso18013-5/session-encryption.ts';
import { decodeSessionData, decodeSessionEstablishment } from '../../../src/protocols/iso18013-5/session-messages.ts';
import { damagedBytes, damagedText, fuzz, orRefusal } from '../../support/fuzz.ts';
import { cbor, mdl, signMdoc } from '../../support/issuers/cbor.ts';
import { newKey } from '../../support/issuers/keys.ts';
import { authority } from '../../support/issuers/pki.ts';

const offer = { mode: 'central-client', service: 'ab'.repeat(16) };
const codes = agreementCurves.map((curve) => engagementCode(generateAgreementKey(curve), offer));
const requests = [{ docType: mdl.docType, nameSpaces: new Map([[mdl.nameSpace, new Map([['age_over_18', false]])]]) }];
const elements = { age_over_21: true, family_name: 'Haddad' };
const document = signMdoc(authority(), newKey('ES256'), { elements });
const response = cbor({ version: '1.0', documents: [document], status: 0 });

test('a damaged code is refused, or gives a session', async () => {
  const engagements = damagedBytes(...codes.map((code) => Buffer.from(code.slice(5), 'base64url')));
  const damaged = fc.oneof(
    damagedText(...codes),
    engagements.map((bytes) => `mdoc:${bytes.toString('base64url')}`),
  );
  await fuzz(damaged, async (code) => {
    const session = await orRefusal(() => startReaderSession(parseEngagementCode(code), requests));
    return !session || session.engagement.ble.every(({ service }) => /^[\da-f]{32}$/.test(service));
  });
});

test('damaged session messages and requests are read or refused', async () => {
  const { establishment } = startReaderSession(parseEngagementCode(codes[0]), requests);
  const request = encodeDeviceRequest(requests, Buffer.of(0xf6));
  expect(decodeDeviceRequest(request)).toEqual(requests);
  await fuzz(damagedBytes(establishment), (bytes) => orRefusal(() => decodeSessionEstablishment(bytes)));
  await fuzz(damagedBytes(request), (bytes) => orRefusal(() => decodeDeviceRequest(bytes)));
  await fuzz(damagedBytes(cbor({ data: Buffer.alloc(20), status: 20 })), async (bytes) => {
    const message = await orRefusal(() => decodeSessionData(bytes));
    return !message || message.data instanceof Uint8Array || typeof message.status === 'number';
  });
});

test('however a response is damaged, no element that was not asked for is kept', async () => {
  expect(keepRequested(response, requests).includes('age_over_21')).toBe(true);
  await fuzz(damagedBytes(response), async (bytes) => {
    const kept = await orRefusal(() => keepRequested(bytes, requests));
    // A damaged length can make the signature swallow any bytes, so only the elements are looked at.
    const documents = kept ? decodeCbor(kept).get('documents') : [];
    return !encodeCbor(documents.map((each) => each.get('issuerSigned').get('nameSpaces'))).includes('Haddad');
  });
});

test('a response with another kind of document, or with an error, brings nothing', () => {
  const reply = (changes) => () => keepRequested(cbor({ documents: [document], status: 0, ...changes }), requests);
  expect(reply({ documents: [{ ...document, docType: 'other' }] })).toThrow('did not ask for');
  expect(reply({ status: 10 })).toThrow('error 10');
  expect(reply({ documents: Array(21).fill(document) })).toThrow('over the limit');
});

test('only the very ciphertext opens, and only once', async () => {
  const keys = { reader: Buffer.alloc(32, 1), device: Buffer.alloc(32, 2) };
  const sealed = sessionCipher('device', keys).encrypt(Buffer.from('response'));
  await fuzz(damagedBytes(sealed), async (bytes) => {
    const opened = await orRefusal(() => sessionCipher('reader', keys).decrypt(bytes));
    return (opened !== undefined) === bytes.equals(sealed);
  });
  const reader = sessionCipher('reader', keys);
  reader.decrypt(sealed);
  expect(() => reader.decrypt(sealed)).toThrow('cannot be read');
});

test('chunks fit the MTU and give the message back, and any others are read or refused', async () => {
  const read = chunkReader();
  const messages = fc.uint8Array({ maxLength: 2000, size: 'max' });
  await fuzz(fc.tuple(messages, fc.integer({ min: 23, max: 517 })), ([message, mtu]) => {
    const chunks = toChunks(message, mtu);
    const whole = chunks.map(read).filter(Boolean);
    const fits = chunks.every(({ length }) => length <= Math.min(mtu - 3, 512));
    return fits && whole.length === 1 && whole[0].equals(message);
  });
  await fuzz(damagedBytes(Buffer.of(0, 7), Buffer.of(1)), (chunk) => orRefusal(() => read(chunk)));
});
