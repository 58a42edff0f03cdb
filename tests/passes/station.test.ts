import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { credentialFormats, signCredential } from '../../src/passes/issuer/credential.ts';
import { defaultPassType } from '../../src/passes/pass-type.ts';
import { encodePng } from '../../src/media/image/codecs.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { sampleFace, samplePerson } from '../support/passes.ts';
import { scratchFolder, testStation } from '../support/station.ts';

const photo = encodePng(sampleFace());

/** Every form in which one pass can come to a door. */
async function formsOf({ passes: { service } }, type = defaultPassType) {
  const pass = await service.issue(type, samplePerson, photo);
  const credentials = await Promise.all(
    credentialFormats.map((format) => signCredential(service.issuer(), pass, format)),
  );
  const forms = [
    ...pass.codes.map(({ text }) => ({ kind: 'code', bytes: Buffer.from(text) })),
    ...credentials.map((credential) => ({ kind: 'tokens', tokens: [credential] })),
  ];
  return { id: pass.id, forms };
}

async function outcomes({ door }, forms) {
  const all = [];
  for (const presented of forms) {
    const { decision, status, reasons } = (await door.checkIn({ channel: 'qr', presented })).verdict;
    all.push(decision === 'accept' ? 'accept' : status === 'valid' ? reasons[0].code : status);
  }
  return all;
}

const all = (outcome, count = 6) => Array(count).fill(outcome);

test.each([
  ['spec', 'EdDSA'],
  ['inji', 'ES256'],
])('revoking a pass (%s, %s) stops its credentials and codes, and no other pass', async (dialect, algorithm) => {
  const { station, call } = await testStation();
  const type = { ...defaultPassType, dialect, algorithm };
  const [revoked, kept] = [await formsOf(station, type), await formsOf(station, type)];
  expect(await outcomes(station, revoked.forms)).toEqual(all('accept'));
  await call('passes.revoke', { ids: [revoked.id] });
  expect(await outcomes(station, revoked.forms)).toEqual(all('revoked'));
  expect(await outcomes(station, kept.forms)).toEqual(all('accept'));
});

test('under a rule of one entry, all forms of a pass are one pass', async () => {
  const { station } = await testStation({ policy: parsePolicy({ reentry: 'reject' }) });
  const [one, other] = [await formsOf(station), await formsOf(station)];
  expect(await outcomes(station, one.forms)).toEqual(['accept', ...all('already-used', 5)]);
  expect(await outcomes(station, other.forms.slice(0, 1))).toEqual(['accept']);
});

test('a trust pack carries the issuer, and later its revocations, to another door', async () => {
  const [desk, { station: door }] = [await testStation(), await testStation()];
  const carryPack = () => door.packs.import(desk.station.packs.create(), desk.station.stationKey().fingerprint);
  const { id, forms } = await formsOf(desk.station);
  expect(await outcomes(door, forms)).not.toContain('accept');
  carryPack();
  expect(await outcomes(door, forms)).toEqual(all('accept'));
  await desk.call('passes.revoke', { ids: [id] });
  carryPack();
  expect(await outcomes(door, forms)).toEqual(all('revoked'));
});

test('an erased pass leaves no name behind and stays revoked after a restart; others stay valid for months', async () => {
  const dataDir = scratchFolder();
  const first = await testStation({ dataDir });
  const erased = await formsOf(first.station);
  const kept = await first.station.passes.service.issue(defaultPassType, {
    fullName: 'José Núñez',
    dateOfBirth: '1971-02-03',
  });
  await first.call('passes.erase', { ids: [erased.id] });
  await first.close();
  const stored = readdirSync(dataDir)
    .map((name) => readFileSync(join(dataDir, name), 'latin1'))
    .join();
  expect(['amara', 'Amara', '1971-02-03', kept.codes[0].text].filter((secret) => stored.includes(secret))).toEqual([]);

  const { station, call } = await testStation({ dataDir, clock: () => new Date(Date.now() + 200 * 86_400_000) });
  expect(await outcomes(station, erased.forms)).toEqual(all('revoked'));
  expect(await outcomes(station, [{ kind: 'code', bytes: Buffer.from(kept.codes[0].text) }])).toEqual(['accept']);
  expect(await call('passes.list', { search: 'JOSE nunez' })).toMatchObject({ total: 1, passes: [{ id: kept.id }] });
});

test('a revocation that cannot be logged changes nothing', async () => {
  const { station, call } = await testStation();
  const { id, forms } = await formsOf(station);
  station.db.exec("CREATE TRIGGER full BEFORE INSERT ON audit BEGIN SELECT RAISE(ABORT, 'full'); END");
  await expect(call('passes.revoke', { ids: [id] })).rejects.toThrow(/Nothing was changed/);
  station.db.exec('DROP TRIGGER full');
  expect((await call('passes.get', { id })).state).toBe('valid');
  expect(await outcomes(station, forms.slice(0, 1))).toEqual(['accept']);
});

test('a pass type sets the labels of the codes and the order of their attributes', async () => {
  const { call, station } = await testStation();
  const type = { id: 'StaffPass', name: 'Staff', codes: [{ label: 'badge', attributes: ['Email', 'full name'] }] };
  await call('passes.addType', type);
  await expect(call('passes.addType', type)).rejects.toThrow(/already/);
  const { id } = await call('passes.issue', { type: 'StaffPass', person: { ...samplePerson, email: 'a@example.org' } });
  const { codes } = await call('passes.get', { id });
  const { credentials } = await station.verifier.verify({ kind: 'code', bytes: Buffer.from(codes[0].text) });
  expect(codes.map(({ label }) => label)).toEqual(['badge']);
  expect(Object.keys(credentials[0].claims).filter((name) => name !== 'iss')).toEqual(['email', 'fullName']);
});

test('a guessed encoding is told of, and a mixed one is refused', async () => {
  const { call } = await testStation();
  const issue = (...parts) => call('passes.issueMany', { bytes: Buffer.concat(parts).toString('base64') });
  const western = Buffer.from('Name\nZoë\n', 'latin1');
  expect((await issue(western)).notes[0]).toMatch(/read as windows-1252/);
  await expect(issue(western, Buffer.from('José\n'))).rejects.toThrow(/mixes encodings: see line 3/);
  expect((await call('passes.list')).passes).toMatchObject([{ name: 'Zoë' }]);
});

test("a rehearsal's entries are marked and use up no pass; locking ends it", async () => {
  const { call, entries, station } = await testStation({ policy: parsePolicy({ reentry: 'reject' }) });
  const { id, forms } = await formsOf(station);
  await expect(call('wallet.cards')).rejects.toMatchObject({ code: 'no-rehearsal' });
  await call('lock.setPin', { pin: '1234' });
  await call('passes.rehearse', { on: true });
  const card = await call('wallet.download', { pass: id, format: 'ldp_vc' });
  await call('wallet.showCode', { card: card.id, label: 'age' });
  await call('lock.lock');
  await outcomes(station, forms.slice(0, 1));
  const checkIns = entries().filter(({ kind }) => kind === 'check-in');
  expect(checkIns.map(({ mode, decision }) => [mode, decision])).toEqual([
    ['rehearsal', 'accept'],
    [undefined, 'accept'],
  ]);
});
