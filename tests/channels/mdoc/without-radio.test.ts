import QRCode from 'qrcode';
import { describe, expect, test } from 'vitest';
import { openReaderCertificate } from '../../../src/channels/mdoc/reader-certificate.ts';

import { parsePolicy } from '../../../src/policy/schema.ts';
import { startPresentation } from '../../../src/protocols/iso18013-5/holder.ts';
import { cbor, coseKey, map, tagged } from '../../support/issuers/cbor.ts';
import { authority, onCurve, party, purposes } from '../../support/issuers/pki.ts';
import { licensingAuthority } from '../../support/mdoc.ts';
import { testStation } from '../../support/station.ts';

const newCode = () => startPresentation('peripheral-server').code;
const key = coseKey(onCurve('P-256').publicKey.export({ format: 'jwk' }));
const codeOf = (version, suite, deviceKey) =>
  `mdoc:${cbor(map([0, version], [1, [suite, tagged(24, cbor(deviceKey))]])).toString('base64url')}`;
const readinessOf = async (call) => (await call('station.readiness')).find(({ title }) => title === 'ID on a phone');

test('a scan that cannot be served is answered at once, with the cause', async () => {
  const { call, station } = await testStation();
  async function reasonFor(content, operation = 'door.scan') {
    await call(operation, { bytes: Buffer.from(content).toString('base64') });
    const { channel, reasons } = station.topics.latest.door.result;
    return `${channel} ${reasons[0].code} ${reasons[0].message}`;
  }

  for (const code of [newCode(), `\ufeff${newCode()}\n`, `]Q1${newCode()}`]) {
    expect(await reasonFor(code)).toMatch(/^mdoc mdoc-no-bluetooth .*needs Bluetooth/);
  }
  expect(await reasonFor(await QRCode.toBuffer(newCode()), 'door.file')).toMatch(/^mdoc mdoc-no-bluetooth/);
  expect(await reasonFor(codeOf('1.0', 1, key))).toMatch(/^mdoc mdoc-wallet-unsupported/);
  expect(await reasonFor(codeOf('2.0', 1, key))).toMatch(/^mdoc unsupported .*version/);
  expect(await reasonFor(codeOf('1.0', 2, key))).toMatch(/^mdoc unsupported .*cipher suite/);
  expect(await reasonFor(codeOf('1.0', 1, map(...key, [-1, 256])))).toMatch(/^mdoc unsupported .*P-256/);
  expect(await reasonFor(codeOf('1.0', 1, map(...key, [-3, key.get(-2)])))).toMatch(/^mdoc malformed .*damaged/);
  expect(await reasonFor(newCode().toUpperCase())).toMatch(/^mdoc malformed .*changed the case/);
  expect(await reasonFor(newCode().slice(0, 100))).toMatch(/^mdoc malformed .*cut short/);
  expect(await reasonFor(`mdoc:${'A'.repeat(5000)}`)).toMatch(/^mdoc over-limit/);
  expect(await reasonFor('mdoc://example')).toMatch(/^qr not-a-credential/);
  station.policy.set(parsePolicy({ types: ['urn:eudi:pid:1'] }));
  expect(await reasonFor(newCode())).toMatch(/^mdoc wrong-type/);
});

test('a fifth visitor in line is told to try again', async () => {
  const { station } = await testStation();
  const checkIns = await Promise.all(Array.from({ length: 5 }, () => station.channels.mdoc.takeCode(newCode())));
  expect(checkIns.map(({ verdict }) => verdict.reasons[0].code)).toEqual([
    ...Array(4).fill('mdoc-no-bluetooth'),
    'busy',
  ]);
});

test('Readiness names the limits, and the door expects licences only from a trusted authority', async () => {
  const [plain, licensed] = await Promise.all([
    testStation(),
    testStation({ extraTrust: [licensingAuthority().trusted] }),
  ]);
  expect((await readinessOf(plain.call)).message).toMatch(
    /Apple Wallet needs NFC.*may refuse a venue.*Single-use copies/,
  );
  expect([plain, licensed].map(({ station }) => station.topics.latest.mdoc.expectsLicences)).toEqual([false, true]);
  licensed.station.policy.set(parsePolicy({ types: ['VenuePass'] }));
  expect(licensed.station.topics.latest.mdoc.expectsLicences).toBe(false);
});

describe('a reader certificate', () => {
  const registrar = authority();
  const extensions = [purposes('1.0.18013.5.1.6')];
  const filesOf = ({ pem, pair }) => [pem, pair.privateKey.export({ format: 'pem', type: 'pkcs8' })].map(btoa);

  test('that no wallet would take is refused, and the earlier one stays', async () => {
    const { call } = await testStation();
    const load = (reader) => call('mdoc.importCertificate', { files: filesOf(reader) });
    await load(party(registrar, { extensions, name: { CN: 'Riverside' } }));
    await expect(load(party(undefined, { extensions }))).rejects.toThrow('self-signed');
    await expect(load(party(registrar))).rejects.toThrow('extended key usage');
    await expect(load(party(registrar, { extensions, pair: onCurve('secp256k1') }))).rejects.toThrow('needs a P-256');
    await expect(load(party(registrar, { extensions, from: '2089-01-01' }))).rejects.toThrow('not valid until');
    expect((await call('mdoc.describe')).certificate.subject).toBe('Riverside');
  });

  test('signs nothing once it has expired', async () => {
    const { call, station } = await testStation();
    await call('mdoc.importCertificate', { files: filesOf(party(registrar, { extensions })) });
    expect(openReaderCertificate(station).identity().signer.algorithm).toBe('ES256');
    const later = openReaderCertificate({ ...station, clock: () => new Date('2091-01-01') });
    expect([later.identity(), later.describe().problem]).toEqual([undefined, 'The certificate expired on 2090-01-01.']);
  });
});
