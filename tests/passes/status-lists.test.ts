// A download names its status list by an address, and a printed code by a name. Both are one list and one admission.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, inflateSync } from 'node:zlib';
import { decodeJwt, importJWK, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { inspectStatusList } from '../../src/credentials/status/list.ts';
import { passListAddress, passListName } from '../../src/credentials/status/pass-list.ts';
import { issuerOfDownload } from '../../src/passes/download/status-lists.ts';
import { credentialFormats, signCredential } from '../../src/passes/issuer/credential.ts';
import { trustRecordOf } from '../../src/passes/issuer/issuer.ts';
import { samplePerson } from '../support/passes.ts';
import { scratchFolder, testStation } from '../support/station.ts';

async function withPass() {
  const host = await testStation();
  const { id } = await host.call('passes.issue', { person: samplePerson });
  const { service } = host.station.passes;
  const pass = service.register.get(id);
  const download = (format, baseUrl = host.walletUrl) =>
    signCredential(issuerOfDownload(service.issuer(), baseUrl, format), pass, format);
  return { ...host, pass, service, download };
}

async function outcomeAt({ station }, credential) {
  const bytes = Buffer.from(typeof credential === 'string' ? credential : JSON.stringify(credential));
  const { verdict } = await station.door.checkIn({ channel: 'qr', presented: { kind: 'file', bytes } });
  return verdict.decision === 'accept' ? 'accept' : verdict.reasons[0].code;
}

test('each format points to a list of its own kind, signed for that address, which shows a revocation at once', async () => {
  const { download, pass, service, call } = await withPass();
  const key = await importJWK(service.issuer().keys.EdDSA.publicKey.jwk, 'EdDSA');
  const { uri, idx } = decodeJwt((await download('sd-jwt')).split('~')[0]).status.status_list;
  const jwtUrl = decodeJwt(await download('jwt_vc')).vc.credentialStatus.statusListCredential;
  const linkedUrl = (await download('ldp_vc')).credentialStatus.statusListCredential;
  expect(Buffer.from(await download('mso_mdoc'), 'base64url').includes(uri)).toBe(true);

  async function served(url, mediaType) {
    const response = await fetch(url);
    expect(response.headers.get('content-type')).toBe(mediaType);
    const content = await response.text();
    // Throws unless the issuer signed it for this address.
    await inspectStatusList({ url, content }, trustRecordOf(service.issuer(), 'Hall'), new Date());
    return content;
  }
  async function bits() {
    const token = await served(uri, 'application/statuslist+jwt');
    const { lst } = (await jwtVerify(token, key, { typ: 'statuslist+jwt', subject: uri })).payload.status_list;
    const { vc } = (await jwtVerify(await served(jwtUrl, 'application/jwt'), key)).payload;
    const linked = JSON.parse(await served(linkedUrl, 'application/ld+json'));
    expect([vc.id, linked.id, linked.proof.type]).toEqual([jwtUrl, linkedUrl, 'Ed25519Signature2020']);
    const bitstrings = [vc, linked].map((list) =>
      Buffer.from(list.credentialSubject.encodedList.slice(1), 'base64url'),
    );
    return [
      (inflateSync(Buffer.from(lst, 'base64url'))[idx >> 3] >> (idx & 7)) & 1,
      ...bitstrings.map((bytes) => (gunzipSync(bytes)[idx >> 3] >> (7 - (idx & 7))) & 1),
    ];
  }
  expect(await bits()).toEqual([0, 0, 0]);
  await call('passes.revoke', { ids: [pass.id] });
  expect(await bits()).toEqual([1, 1, 1]);
});

test('only the lists that the station keeps are served, those of a series begun after a restore too', async () => {
  const { walletUrl, service } = await withPass();
  const name = service.issuer().statusListUrl;
  const statusOf = async (list, form = 'token') => (await fetch(passListAddress(walletUrl, list, form))).status;
  expect([await statusOf('urn:lintel:0123456789'), await statusOf(name, 'cwt')]).toEqual([404, 404]);
  expect(await statusOf(`${name}-z`)).toBe(404);
  service.continueIn(35);
  expect([await statusOf(name), await statusOf(`${name}-z`)]).toEqual([200, 200]);
});

test.each([
  ['https://door.example.org/hall/issuer/status/lintel-0123456789/token', 'urn:lintel:0123456789'],
  ['http://[::1]:8480/issuer/status/lintel-0123456789-z1/ld', 'urn:lintel:0123456789-z1#vc'],
  ['urn:lintel:0123456789#vc', 'urn:lintel:0123456789#vc'],
  ['https://town.example/issuer/status/1/token', undefined],
  ['https://town.example/?next=/issuer/status/lintel-0123456789/token', undefined],
])('%s is the list %s', (url, name) => expect(passListName(url)).toBe(name));

test('this door and a packed one take every form of a pass for one admission, and see it revoked, with no network', async () => {
  const office = await withPass();
  const gate = await testStation();
  async function sendPack() {
    const { fingerprint } = await office.call('trust.list');
    await gate.call('trust.importPack', {
      file: Buffer.from(await office.station.packs.inSteps.export({})).toString('base64'),
      fingerprint,
    });
  }
  await office.call('policy.set', { policy: { reentry: 'reject' } });
  await sendPack();
  const addresses = ['https://gone.invalid', 'http://gone.invalid:8480/hall'];
  const downloads = await Promise.all(
    addresses.flatMap((baseUrl) => credentialFormats.map((format) => office.download(format, baseUrl))),
  );
  const [first, ...others] = [...downloads, ...office.pass.codes.map(({ text }) => text)];
  for (const door of [office, gate]) {
    expect(await outcomeAt(door, first)).toBe('accept');
    for (const form of others) expect(await outcomeAt(door, form)).toBe('already-used');
  }

  await office.call('passes.revoke', { ids: [office.pass.id] });
  await sendPack();
  for (const door of [office, gate]) for (const form of downloads) expect(await outcomeAt(door, form)).toBe('revoked');
});

test('a download of a pass from the first release is the admission that its code has used, and can be revoked', async () => {
  const fixture = join(import.meta.dirname, '../fixtures/format-1');
  const { madeAt, codes } = JSON.parse(readFileSync(join(fixture, 'about.json'), 'utf8'));
  const dataDir = scratchFolder();
  cpSync(join(fixture, 'data'), dataDir, { recursive: true });
  const door = await testStation({ dataDir, clock: () => new Date(Date.parse(madeAt) + 60_000) });
  const { service } = door.station.passes;
  const passOf = (code) => service.register.page({}).passes.find((pass) => pass.codes[0].text === code);
  const download = (code) =>
    signCredential(issuerOfDownload(service.issuer(), door.walletUrl, 'sd-jwt'), passOf(code), 'sd-jwt');

  expect(await outcomeAt(door, await download(codes.used))).toBe('already-used');
  expect(await outcomeAt(door, await download(codes.revoked))).toBe('revoked');
  expect(await outcomeAt(door, await download(codes.unused))).toBe('accept');
  service.revoke([passOf(codes.unused).id]);
  for (const form of [codes.unused, await download(codes.unused)]) expect(await outcomeAt(door, form)).toBe('revoked');
});
