// Values produced by the shipped Vailix code.
import { describe, expect, test } from 'vitest';
import { formatCode, parseCode } from '../../../src/protocols/vailix/code.ts';
import { advertisedPrefix, offerOf } from '../../../src/protocols/vailix/gatt.ts';
import { displayName, identitiesBetween, identityAt, prefixOf } from '../../../src/protocols/vailix/identity.ts';
import { initiate } from '../../../src/protocols/vailix/initiator.ts';
import { DAY_MS } from '../../../src/protocols/vailix/options.ts';
import { perMinute } from '../../../src/protocols/vailix/rate-limit.ts';
import { download, upload } from '../../../src/protocols/vailix/reports/client.ts';
import { decryptMetadata, encryptMetadata } from '../../../src/protocols/vailix/reports/metadata.ts';
import { startResponder } from '../../../src/protocols/vailix/responder.ts';
import { hasVectors, readVectorJson } from '../../support/vectors.ts';
import { encodePage, startReportServer } from '../../contacts/report-server.ts';

const vectors = hasVectors && readVectorJson('vailix', 'vectors.json');
const service = 'a1b2c3d4e5f67890abcdef1234567890';
const hex = (bytes) => Buffer.from(bytes).toString('hex');

describe.runIf(hasVectors)('Vailix vectors', () => {
  test('derivation', () => {
    for (const { masterKey, rpiDurationMs, nowMs, ...expected } of vectors.derivation) {
      const identity = identityAt(masterKey, rpiDurationMs, nowMs);
      expect(expected).toMatchObject({
        ...identity,
        displayName: displayName(identity.rpi),
        qr: formatCode(identity, nowMs),
      });
    }
  });

  test('history', () => {
    const { masterKey, rpiDurationMs, nowMs, days, count, first, second, last } = vectors.history;
    const history = identitiesBetween(masterKey, rpiDurationMs, nowMs - days * DAY_MS + rpiDurationMs, nowMs);
    expect([history.length, history[0].rpi, history[1].rpi, history.at(-1).rpi]).toEqual([count, first, second, last]);
  });

  test('displayNames', () => {
    for (const { prefix, displayName: expected } of vectors.displayNames) expect(displayName(prefix)).toBe(expected);
  });

  test('advertisement', () => {
    const { rpi, advertisingData, scanResponse, cases } = vectors.advertisement;
    const offer = offerOf({ rpi, metadataKey: '' }, service);
    expect([hex(offer.advertisement), hex(offer.scanResponse)]).toEqual([advertisingData, scanResponse]);
    for (const { form, field, hex: value } of cases) {
      const data = Buffer.from(value, 'hex');
      const sighting =
        field === 'serviceData' ? { serviceData: { [service]: data } } : { serviceData: {}, [field]: data };
      // The other forms are there to show the shipped scanner giving a wrong name.
      expect(advertisedPrefix(sighting, service)).toBe(/^(planned|compatible)/.test(form) ? prefixOf(rpi) : undefined);
    }
  });

  test('exchange, from both sides', async () => {
    const { initiator, responder, steps, initiatorStores } = vectors.exchange;
    const [seen, received] = [[], []];
    let served, listener;
    const peripheral = { offer: (...given) => (([served, listener] = given), { close() {} }) };
    startResponder(peripheral, {
      service,
      own: () => responder,
      connections: perMinute(1, Date.now),
      received: (peer) => received.push(peer),
    });
    const link = {
      discover: async () => served.characteristics.map(({ uuid }) => uuid),
      async read(uuid) {
        const { value } = served.characteristics.find((each) => each.uuid === uuid);
        seen.push({ op: 'read', uuid, hex: hex(value) });
        return value;
      },
      async write(uuid, value, { withResponse }) {
        seen.push({ op: withResponse ? 'writeWithResponse' : 'write', uuid, hex: hex(value) });
        listener.written(uuid, value);
      },
      close() {},
    };
    const target = { peer: '', prefix: prefixOf(responder.rpi), service };
    expect(await initiate({ connect: async () => link }, target, initiator, new AbortController().signal)).toEqual(
      initiatorStores,
    );
    expect(seen).toEqual(steps.map((step) => ({ ...step, uuid: step.uuid.replaceAll('-', '') })));
    expect(received).toEqual([initiator]);
  });

  test('qrParse', () => {
    const [good, ...bad] = vectors.qrParse;
    expect(parseCode(good.input)).toEqual(good.shippedResult);
    // The shipped parser takes the last of these, which holds no RPI.
    for (const { input } of bad) expect(() => parseCode(input)).toThrow('not a Vailix code');
  });

  test('metadata', () => {
    const { metadataKey, iv, plaintext, encryptedMetadata } = vectors.metadata;
    expect(encryptMetadata(JSON.parse(plaintext), metadataKey, Buffer.from(iv, 'hex'))).toBe(encryptedMetadata);
    expect(decryptMetadata(encryptedMetadata, metadataKey)).toEqual(JSON.parse(plaintext));
  });

  test('server', async ({ onTestFinished }) => {
    const { reportBody, downloadHex, downloadParsed } = vectors.server;
    let time = downloadParsed[0].reportedAt;
    const server = await startReportServer({ now: () => time++ });
    onTestFinished(() => void server.close());
    const client = { url: server.url, secret: server.secret, signal: new AbortController().signal };
    await upload(client, reportBody.reports);
    // So the test server, which the other tests rely on, answers with the shipped one's bytes.
    expect(hex(encodePage([...server.entries.values()]))).toBe(downloadHex);
    const entries = [];
    await download(client, 0, (entry) => entries.push(entry));
    expect(entries).toEqual(downloadParsed.map((entry) => ({ metadata: '', ...entry })));
  });
});
