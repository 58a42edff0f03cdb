import { createPrivateKey } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { decodeCbor, encodeCbor } from '../../../src/base/cbor.ts';
import { createKeyring } from '../../../src/credentials/keyring.ts';
import { trustedIssuer } from '../../../src/credentials/trust-material.ts';
import { verifyPresented } from '../../../src/credentials/verify.ts';
import { agreementKeyToCose } from '../../../src/crypto/key-agreement.ts';
import { identOf } from '../../../src/protocols/iso18013-5/ble/gatt.ts';
import { decodeDeviceRequest, readerAuthenticationBytes } from '../../../src/protocols/iso18013-5/device-request.ts';
import { keepRequested } from '../../../src/protocols/iso18013-5/device-response.ts';
import { decodeEngagement, parseEngagementCode } from '../../../src/protocols/iso18013-5/engagement.ts';
import { startReaderSession } from '../../../src/protocols/iso18013-5/reader-session.ts';
import { sessionCipher, sessionKeys, sessionTranscript } from '../../../src/protocols/iso18013-5/session-encryption.ts';
import * as messages from '../../../src/protocols/iso18013-5/session-messages.ts';
import * as holder from '../../peers/owf-holder/session.ts';
import { hasVectors, readVector, readVectorJson } from '../../support/vectors.ts';

const folder = 'mdoc-proximity';
const { engagements = [], sessions = [] } = hasVectors ? readVectorJson(folder, 'vectors.json') : {};
const bytes = (text) => Buffer.from(text, 'hex');
const hex = (data) => Buffer.from(data).toString('hex');
const privateKey = (key) => createPrivateKey({ key, format: 'jwk' });

function expectEngagement(engagement, { version, curve, peripheralServerUuid, centralClientUuid, ident }) {
  const offers = [
    { mode: 'peripheral-server', service: peripheralServerUuid },
    { mode: 'central-client', service: centralClientUuid },
  ];
  expect(engagement).toMatchObject({ version, deviceKey: { curve }, ble: offers.filter(({ service }) => service) });
  expect(hex(identOf(engagement))).toBe(ident);
}

const summary = (name, value) =>
  name === 'portrait'
    ? `${Buffer.from(value, 'base64url').length} bytes`
    : Array.isArray(value)
      ? `${value.length} entries`
      : value;

describe.skipIf(!hasVectors)('recorded ISO/IEC 18013-5 exchanges', () => {
  test.each(engagements)(
    'the code of $name',
    ({ qr, expect: expected, readerCoseKey, sessionTranscript: recorded }) => {
      const engagement = parseEngagementCode(qr);
      expectEngagement(engagement, expected);
      if (recorded) expect(hex(sessionTranscript(engagement.bytes, bytes(readerCoseKey)))).toBe(recorded);
    },
  );

  test.each(sessions)('the session $name', async ({ input, anchor, at, expect: expected }) => {
    const recorded = readVectorJson(folder, input);
    const engagement = recorded.qr
      ? parseEngagementCode(recorded.qr)
      : decodeEngagement(bytes(recorded.deviceEngagement));
    expectEngagement(engagement, expected.engagement);

    const readerKey = privateKey(recorded.readerKey);
    const readerKeyCbor = encodeCbor(agreementKeyToCose(readerKey));
    const handover = recorded.handover && decodeCbor(bytes(recorded.handover));
    const transcript = sessionTranscript(engagement.bytes, readerKeyCbor, handover);
    const keys = sessionKeys(readerKey, engagement.deviceKey, transcript);
    const cipher = sessionCipher('reader', keys);
    const data = cipher.encrypt(bytes(recorded.deviceRequest));
    const reply = messages.decodeSessionData(bytes(recorded.sessionData));
    expect(recorded).toMatchObject({
      sessionTranscript: hex(transcript),
      skReader: hex(keys.reader),
      skDevice: hex(keys.device),
      sessionEstablishment: hex(messages.encodeSessionEstablishment({ readerKeyCbor, data })),
      deviceResponse: hex(cipher.decrypt(reply.data)),
    });
    expect(reply.status ?? null).toBe(expected.sessionStatus);

    // Annex D was engaged by NFC, so only the others can pass through a whole reader session.
    const requests = decodeDeviceRequest(bytes(recorded.deviceRequest));
    const session = recorded.qr && startReaderSession(engagement, requests, { readerKey });
    if (session) expect(hex(session.establishment)).toBe(recorded.sessionEstablishment);
    const open = () => (session ? session.open(reply) : keepRequested(bytes(recorded.deviceResponse), requests));
    if (expected.documents.length === 0) return expect(open).toThrow('Nothing was shared');

    const findings = await verifyPresented(
      { kind: 'tokens', tokens: [open().toString('base64url')] },
      {
        keyring: createKeyring([
          trustedIssuer({ id: 'x', name: 'x', anchors: [readVector(folder, anchor).toString()] }),
        ]),
        now: new Date(at),
        binding: session?.binding ?? { mdocTranscripts: [transcript], mdocReaderKey: recorded.readerKey },
      },
    );
    expect(findings).toMatchObject({ status: 'valid', holder: 'subject' });
    const read = findings.credentials.map(({ types, claims }) => ({
      docType: types[0],
      elements: Object.fromEntries(Object.entries(claims).map(([name, value]) => [name, summary(name, value)])),
    }));
    expect(read).toEqual(expected.documents.map(({ docType, elements }) => ({ docType, elements })));
  });

  test("annex D's reader authentication and termination", () => {
    const recorded = readVectorJson(folder, 'annex-d.json');
    const items = decodeCbor(bytes(recorded.deviceRequest)).get('docRequests')[0].get('itemsRequest').value;
    expect(recorded).toMatchObject({
      readerAuthenticationBytes: hex(readerAuthenticationBytes(bytes(recorded.sessionTranscript), items)),
      sessionTermination: hex(messages.encodeSessionData({ status: 20 })),
    });
  });

  test("the tests' own holder encrypts as annex D does", () => {
    const recorded = readVectorJson(folder, 'annex-d.json');
    const establishment = holder.fromCbor(bytes(recorded.sessionEstablishment));
    const readerKey = holder.publicKeyOf(establishment.get('eReaderKey').value);
    const cipher = holder.deviceCipher(
      privateKey(recorded.deviceEphemeralKey),
      readerKey,
      bytes(recorded.sessionTranscript),
    );
    expect(hex(cipher.decrypt(establishment.get('data')))).toBe(recorded.deviceRequest);
    expect(hex(holder.cbor({ data: cipher.encrypt(bytes(recorded.deviceResponse)) }))).toBe(recorded.sessionData);
  });
});
