import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { carryOver } from '../../../src/backup/carry-over.ts';
import { proposeIssuer } from '../../../src/trust/add-issuer.ts';
import { openMenuStore } from '../../../src/trust/published/menu-store.ts';
import { sourceIdOf } from '../../../src/trust/published/source.ts';
import { describeEntries } from '../../../src/trust/published/summary.ts';
import { proposeTicked } from '../../../src/trust/published/ticked-issuers.ts';
import { getFromPublicHost } from '../../../src/trust/public-hosts.ts';
import { startTrustRefresh } from '../../../src/trust/refresh-schedule.ts';
import { lintel } from '../../support/cli.ts';
import { mdl } from '../../support/issuers/cbor.ts';
import { digest } from '../../support/issuers/keys.ts';
import { authority, crlAt, crlOf, party, statusCwt } from '../../support/issuers/pki.ts';
import { signJwtVc, signSdJwt } from '../../support/issuers/tokens.ts';
import {
  ageList,
  hoursAgo,
  pidEntities,
  sealer,
  signEntities,
  state,
  vical,
  vicalSigner,
} from '../../support/issuers/trust-lists.ts';
import { scratchFolder } from '../../support/station.ts';
import { testSite } from '../support.ts';
import { refusal, testLists } from './support.ts';

// A CRL is never fetched from loopback, so the tests answer in its host's place.
vi.mock('../../../src/trust/public-hosts.ts');

const [utah, ohio] = ['UT', 'OH'].map((code) => state(code));
const [signer, seal] = [vicalSigner(), sealer()];
const [first, second] = [
  vical(signer, [utah, ohio], { date: hoursAgo(3) }),
  vical(signer, [ohio], { date: hoursAgo(2) }),
];
const hashOf = ({ certificate }) => digest(certificate).toString('hex');
const untrusted = 'reject untrusted-issuer';

async function doorWith(list = first, choices = {}) {
  const door = testLists();
  door.policy.set({ ...door.policy.stored().policy, unprovenHolder: 'accept' });
  return { ...door, source: await door.addList(list, signer.parent, choices) };
}

async function servedList() {
  const site = await testSite();
  const publish = (list) => site.pages.set('/list', (response) => response.end(list));
  publish(first);
  return { site, publish, door: await doorWith(`${site.origin}/list`) };
}

describe("a list's entries", () => {
  test('let their licences in, until they are switched off or the list is removed', async () => {
    const door = await doorWith();
    const outcomes = () => Promise.all([utah, ohio, state('UT')].map(({ licence }) => door.outcome(licence())));
    expect(await outcomes()).toEqual(['accept', 'accept', untrusted]);
    door.sources.change('licence registry', { off: [hashOf(utah)] });
    await door.addList(second);
    await door.addList(vical(signer, [utah, ohio]));
    expect(await outcomes()).toEqual([untrusted, 'accept', untrusted]);
    expect(describeEntries(door.sources.choose(door.source.id))).toMatchObject([{ on: true }, { on: false }]);
    expect(door.sources.change(door.source.id, { on: [hashOf(utah)] }).entries).toBe(2);
    door.sources.remove(door.source.id);
    expect(await outcomes()).toEqual([untrusted, untrusted, untrusted]);
  });

  test('are told apart by key where they share a name', async () => {
    const siblings = [state('AZ'), state('AZ'), state('AZ')];
    const door = await doorWith(vical(signer, siblings.slice(0, 2)));
    expect(await Promise.all(siblings.map(({ licence }) => door.outcome(licence())))).toEqual([
      'accept',
      'accept',
      untrusted,
    ]);
  });

  test('are limited to the types that the list vouches for, which the door then asks for', async () => {
    const door = await doorWith();
    const pidRoot = authority();
    expect(door.requests.documents().flatMap(({ types }) => types)).toEqual([mdl.docType]);
    await door.addList(await signEntities(seal, pidEntities([pidRoot])), seal);
    expect(door.requests.documents().flatMap(({ types }) => types)).toContain('urn:eudi:pid:1');

    const x5c = ({ chain }) => ({ header: { x5c: chain.map((der) => der.toString('base64')) } });
    const token = (by, vct) => door.outcome(signSdJwt(by, { payload: { vct }, ...x5c(by) }));
    const pidSigner = party(pidRoot);
    expect(await token(pidSigner, 'urn:eudi:pid:fr:1')).toBe('accept');
    const vc = { type: ['VerifiableCredential', mdl.docType, 'Ticket'], credentialSubject: {} };
    const refused = [
      token(pidSigner, 'urn:eudi:pidgin'),
      token(utah.signer, mdl.docType),
      door.outcome(signJwtVc(utah.signer, { vc, ...x5c(utah.signer) })),
      door.outcome(utah.licence({ docType: 'eu.europa.ec.av.1' })),
    ];
    expect(await Promise.all(refused)).toEqual(refused.map(() => 'reject type-not-trusted'));
  });

  test('that are signers themselves vouch for nobody else under their authority', async () => {
    const door = await doorWith(second);
    await door.addList(await ageList(seal, [utah.signer]), seal);
    expect(await door.outcome(utah.licence({ docType: 'eu.europa.ec.av.1' }))).toBe('accept');
    await door.addList(await ageList(seal, [party(utah, { name: utah.signer.name })], { sequence: 2 }));
    expect(await door.outcome(utah.licence({ docType: 'eu.europa.ec.av.1' }))).toBe(untrusted);
  });
});

describe('revocation', () => {
  const uri = 'https://dmv.example/status';
  const licence = (idx = 0) => utah.licence({ status: { status_list: { idx, uri } } });

  test("that is unknown is a Check, unless the operator accepts it and the policy doesn't reject it", async () => {
    const door = await doorWith();
    expect(await door.outcome(licence())).toBe('review revocation-unknown');
    door.sources.change(door.source.id, { acceptUnknownRevocation: true });
    expect(await door.outcome(licence())).toBe('accept');
    door.policy.set({ ...door.policy.stored().policy, unknownRevocation: 'reject' });
    expect(await door.outcome(licence())).toBe('reject revocation-unknown');
  });

  test('that is known from a status list added by hand is never waived', async () => {
    const door = await doorWith(first, { acceptUnknownRevocation: true });
    const files = [
      { name: 'root', bytes: utah.certificate },
      { name: 'list', bytes: statusCwt(utah.signer, uri, [1]), address: uri },
    ];
    await door.add({ files }, { types: ['Other'] });
    const outcomes = await Promise.all([0, 1, 99].map((idx) => door.outcome(licence(idx))));
    expect(outcomes).toEqual(['accept', 'reject revoked', 'review revocation-unknown']);
  });

  test("of a signer is learnt from its root's CRL, which is warned of while missing and is never wound back", async () => {
    const iowa = state('IA', { extensions: [crlAt('http://dmv.example/root.crl')] });
    let crl;
    vi.mocked(getFromPublicHost).mockImplementation(async () => ({
      status: crl ? 200 : 404,
      location: null,
      body: new Response(crl).body,
    }));
    const door = await doorWith(vical(signer, [iowa]), { acceptUnknownRevocation: true });
    expect(door.trust.warnings()).toEqual([
      { issuer: 'Licence Registry', message: expect.stringContaining('IA Motor Vehicles (US-IA) is missing') },
    ]);
    for (crl of [crlOf(iowa, [iowa.signer], { number: 2 }), crlOf(iowa, [], { number: 1 })]) {
      await door.refresh();
      expect([await door.outcome(iowa.licence()), door.trust.warnings()]).toEqual(['reject revoked', []]);
    }
  });
});

describe('a refresh', () => {
  test('replaces the entries on schedule, and logs what went', async () => {
    const { door, publish } = await servedList();
    vi.useFakeTimers({ toFake: ['setInterval'] });
    onTestFinished(() => vi.useRealTimers());
    const schedule = startTrustRefresh(door);
    onTestFinished(schedule.close);
    publish(second);
    for (const [hours, outcome] of [
      [1, 'accept'],
      [6, untrusted],
    ]) {
      door.passHours(hours);
      vi.advanceTimersByTime(60_000);
      await schedule.settled();
      expect(await door.outcome(utah.licence())).toBe(outcome);
    }
    expect(door.entries().at(-1)).toMatchObject({
      action: 'trust-list-refreshed',
      details: { added: [], removed: [expect.stringContaining(hashOf(utah))] },
    });
  });

  test('keeps what is held when the answer is older, forged, another list, or absent', async () => {
    const { door, publish, site } = await servedList();
    const answers = {
      'older-list': vical(signer, [], { date: hoursAgo(9), vicalIssueID: 999 }),
      'wrong-signer': vical(vicalSigner(), []),
      'wrong-type': vical(signer, [], { vicalProvider: 'Another' }),
      'not-yet-valid': vical(signer, [], { date: hoursAgo(-9) }),
      malformed: 'Down for maintenance',
    };
    for (const [code, list] of Object.entries(answers)) {
      publish(list);
      expect((await door.refresh()).failures).toMatchObject([{ code }]);
      expect(door.sources.list()).toMatchObject([
        { entries: 2, warnings: [expect.stringContaining('refresh failed')] },
      ]);
    }
    await site.stop();
    expect((await door.refresh()).failures).toMatchObject([{ code: 'fetch-failed' }]);
    expect(door.sources.list()).toMatchObject([{ entries: 2, warnings: [] }]);
    door.passHours(31 * 24);
    expect(door.trust.warnings()[0].message).toContain('30 days');
  });

  test('does not bring back a list that was removed meanwhile', async () => {
    const { door } = await servedList();
    const refreshing = door.refresh();
    door.sources.remove(door.source.id);
    expect((await refreshing).failures).toMatchObject([{ code: 'changed-meanwhile' }]);
    expect(door.listed()).toEqual([]);
  });

  test('that is overdue is a warning, and the door goes on', async () => {
    const door = await doorWith(vical(signer, [utah], { nextUpdate: hoursAgo(-1) }));
    door.passHours(2);
    expect([await door.outcome(utah.licence()), door.trust.warnings()[0].message]).toEqual([
      'accept',
      expect.stringContaining('was due'),
    ]);
  });
});

test('an older edition is refused from another signer too, and so is another one of the same date', async () => {
  const [date, other] = [hoursAgo(1), vicalSigner()];
  const door = await doorWith(vical(signer, [ohio], { date }));
  await expect(door.addList(vical(other, [utah], { date: hoursAgo(5) }), other.parent)).rejects.toMatchObject(
    refusal('older-list'),
  );
  await expect(door.addList(vical(signer, [utah], { date }))).rejects.toMatchObject(refusal('older-list'));
  await expect(door.addList(vical(other, [ohio], { date }))).rejects.toMatchObject(refusal('wrong-signer'));
});

describe('a trust pack', () => {
  const hand = (from, to) => to.packs.import(from.packs.create(), from.stationKey().fingerprint);

  test("carries a list with the operator's choices, and takes it away again", async () => {
    const [office, door] = [await doorWith(first, { off: [hashOf(ohio)], acceptUnknownRevocation: true }), testLists()];
    expect(hand(office, door).sources).toMatchObject([{ entries: 1, acceptUnknownRevocation: true, isNew: true }]);
    expect(await door.outcome(utah.licence())).toBe('accept');
    expect(door.trust.sources()[0].signed).toBe(first.toString('base64'));
    office.sources.remove(office.source.id);
    expect(hand(office, door).removed).toMatchObject([{ name: 'Licence Registry' }]);
    expect(door.listed()).toEqual([]);
  });

  test('does not switch on what the door switched off, though it does what the office did', async () => {
    const [office, door] = [await doorWith(first, { off: [hashOf(ohio)] }), testLists()];
    const { id } = office.source;
    hand(office, door);
    door.sources.change(id, { off: [hashOf(utah)] });
    office.sources.change(id, { on: [hashOf(ohio)] });
    hand(office, door);
    hand(office, door);
    expect(door.listed()).toEqual([hashOf(ohio)]);
    door.sources.change(id, { on: [hashOf(utah)] });
    hand(office, door);
    expect(door.listed()).toHaveLength(2);
  });

  test('neither winds back nor removes a list that the door has itself', async () => {
    const [office, door] = [await doorWith(first), await doorWith(second)];
    hand(office, door);
    expect(door.listed()).toEqual([hashOf(ohio)]);
    office.sources.remove(office.source.id);
    expect(hand(office, door).kept).toMatchObject([{ name: 'Licence Registry' }]);
  });
});

test('a restore does not bring back an entry that a later edition dropped', async () => {
  const [restored, replaced] = [await doorWith(first), await doorWith(second)];
  carryOver(restored, replaced.dataDir);
  expect(restored.listed()).toEqual([hashOf(ohio)]);
});

test('a restore names an entry that it switches on again', async () => {
  const [replaced, backup] = [await doorWith(first), scratchFolder()];
  cpSync(replaced.dataDir, backup, { recursive: true });
  replaced.sources.change(replaced.source.id, { off: [hashOf(utah)] });
  expect(carryOver(testLists(backup), replaced.dataDir).trustedAgain).toEqual(['UT Motor Vehicles (US-UT)']);
});

test('a root that is switched off in one list, and is on in another, is warned of', async () => {
  const door = await doorWith(first, { off: [hashOf(utah)] });
  expect(door.source.warnings).toEqual([]);
  await door.addList(vical(signer, [utah], { vicalProvider: 'Another' }), signer.parent);
  expect(door.sources.list()[0].warnings).toEqual([expect.stringMatching(/still trusted.*US-UT/)]);
});

test('a signer that has handed a list over stays retired, though it is still given', async () => {
  const [door, heir] = [testLists(), sealer('Heir')];
  await door.addList(await ageList(seal, [ohio], { next: [seal, heir] }), seal);
  await door.addList(await ageList(heir, [ohio], { sequence: 2, next: [heir] }), seal);
  const late = await ageList(seal, [utah], { sequence: 3 });
  await expect(door.addList(late, seal)).rejects.toMatchObject(refusal('wrong-signer', 'handed'));
});

test('a copy of a test list is still that test list', async () => {
  const door = testLists();
  const edition = (sequence) => ageList(seal, [ohio], { sequence });
  const { id } = await door.addList(await edition(2), seal);
  const [held] = door.trust.sources();
  door.trust.write({ putSources: [{ ...held, test: true, id: sourceIdOf(held.edition, true) }], removeSources: [id] });
  await expect(door.addList(await edition(1), seal)).rejects.toMatchObject(refusal('older-list'));
  await door.addList(await edition(3), seal);
  expect(door.sources.list()).toMatchObject([{ test: true, sequence: 3 }]);
});

test('what a visitor showed is never read as a key file', async () => {
  const file = { name: 'Shown', bytes: Buffer.from(utah.pem), isVisitors: true };
  await expect(proposeIssuer(testLists(), { files: [file] })).rejects.toThrow('Shown: ');
});

test("a wallet's list adds the ticked issuers and no other", async () => {
  const [site, door] = [await testSite(), testLists()];
  const offered = { protocol: 'OpenId4VCI', enabled: 'true', credential_issuer_host: site.origin };
  const issuers = [
    {
      ...offered,
      issuer_id: 'Town',
      credential_issuer_host: 'Town',
      wellknown_endpoint: `${site.origin}/.well-known/openid-credential-issuer`,
      display: [{ name: 'Town hall' }],
    },
    { ...offered, issuer_id: 'Unticked', credential_issuer_host: `${site.origin}/unticked` },
    { ...offered, issuer_id: 'Off', enabled: 'false' },
    { ...offered, issuer_id: 'Otp', protocol: 'OTP' },
  ];
  site.pages.set('/issuers', { response: { issuers }, errors: [] });
  const { menu } = await door.proposeList(`${site.origin}/issuers`);
  expect(menu.issuers.map(({ id }) => id)).toEqual(['Town', 'Unticked']);
  (await proposeTicked(door, menu, ['Town'])).accept();
  expect(door.trust.list()).toMatchObject([site.origin, site.did].map((id) => ({ id, name: 'Town hall' })));
  expect(site.requests.join()).not.toContain('unticked');

  const menus = openMenuStore(door);
  expect(menus.list()).toMatchObject([{ kind: 'mimoto', entries: 2 }]);
  menus.remove(menus.find(`${site.origin}/issuers`));
  expect([menus.list(), door.trust.list()]).toEqual([[], []]);
});

test('lintel trust source adds, lists and removes, and a refusal changes nothing', { timeout: 60_000 }, async () => {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ first, second, root: signer.parent.pem }))
    writeFileSync(join(folder, name), content);
  const source = (...words) => lintel(['trust', 'source', ...words, '--data', 'data'], { cwd: folder });
  expect(await source('add', 'second', '--yes')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--signer'),
  });
  expect((await source('add', 'second', '--signer', 'root', '--at', hoursAgo(1), '--yes')).code).toBe(0);
  expect(await source('add', 'first', '--signer', hashOf(signer.parent), '--yes')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no newer'),
  });
  expect((await source('list', '--json')).json()).toMatchObject({
    sources: [{ name: 'Licence Registry', kind: 'vical', entries: 1 }],
  });
  expect((await source('remove', 'Licence Registry')).code).toBe(0);
  expect(testLists(join(folder, 'data')).listed()).toEqual([]);
});
