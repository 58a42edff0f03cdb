import { randomBytes } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { compactVerify, decodeJwt, EmbeddedJWK } from 'jose';
import { expect, test } from 'vitest';
import { signJwt } from '../../src/crypto/jws.ts';
import { matchKey } from '../../src/policy/match-key.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { recordOf } from '../../src/trust/record.ts';
import { testIssuer } from '../support/passes.ts';
import { file, testRules, testSite } from '../trust/support.ts';

const carry = (from, to, options?) => to.packs.import(from.packs.create(options), from.stationKey().fingerprint);
const idsAt = (rules) => rules.trust.issuers().map(({ id }) => id);

async function office() {
  const [site, rules] = [await testSite(), testRules()];
  await rules.add({ address: site.did, contextUrls: [site.contextUrl], statusUrls: [site.listUrl] });
  return { site, rules };
}

test('a pack moves to a second data folder and gives the same verdicts', async () => {
  const { site, rules } = await office();
  const [venue, door] = [testIssuer(), testRules()];
  const [pass, lost] = [await venue.pass(), await venue.pass()];
  rules.trust.setOwnIssuer(venue.trusted(lost));
  await site.revoke([9]);
  await rules.refresh();
  rules.policy.set(parsePolicy({ minimumAge: 18 }));
  rules.policy.setList('guestList', 'name', ['Amara Okafor', 'Zoë Müller'].map(matchKey));
  rules.policy.setList('blockList', 'name', [matchKey('Zoë Müller')]);
  const visitor = (fullName, dob = '1990-01-01', place = 0) => site.credential({ fullName, dob }, { place });
  const visitors = {
    accept: await visitor('Amara Okafor'),
    'reject under-age': await visitor('Amara Okafor', '2020-01-01'),
    'reject revoked': await visitor('Amara Okafor', '1990-01-01', 9),
    'reject not-on-guest-list': await visitor('Someone Else'),
    'reject on-block-list': await visitor('Zoe Muller'),
    'reject untrusted-issuer': await site.token({}),
  };
  await site.stop();

  const preview = door.packs.preview(rules.packs.create());
  expect(preview).toMatchObject({ knownSigner: false, issuers: [{ id: site.did }, { id: venue.issuer.id }] });
  expect([idsAt(door), door.entries()]).toEqual([[], []]);
  carry(rules, door);
  for (const station of [rules, door]) {
    for (const [outcome, credential] of Object.entries(visitors))
      expect(await station.outcome(credential)).toBe(outcome);
    expect(await station.outcome(pass.codes[0].text)).toBe('accept');
    expect(await station.outcome(lost.codes[0].text)).toBe('reject revoked');
  }
  expect(door.entries().map(({ action }) => action)).toEqual(['pack-imported', 'policy-changed']);
});

test('a pack is an ordinary JWS, and survives being wrapped by a mail program', async () => {
  const pack = testRules().packs.create();
  expect((await compactVerify(pack, EmbeddedJWK)).protectedHeader.typ).toBe('lintel-trust-pack+jwt');
  expect(testRules().packs.preview(pack.replace(/.{76}/g, '$&\r\n')).issuers).toEqual([]);
});

test('a pack with any one character altered, or cut short, is refused and changes nothing', () => {
  const [rules, door] = [testRules(), testRules()];
  const [pack, { fingerprint }] = [rules.packs.create(), rules.stationKey()];
  for (let at = 0; at < pack.length; at++) {
    const altered = pack.slice(0, at) + String.fromCharCode(pack.charCodeAt(at) + 1) + pack.slice(at + 1);
    for (const text of [altered, pack.slice(0, at)])
      expect(() => door.packs.import(text, fingerprint)).toThrow(/altered or damaged/);
  }
  expect(door.entries()).toEqual([]);
});

test('a pack that someone else has signed again does not have the fingerprint', () => {
  const [rules, forger, door] = [testRules(), testRules(), testRules()];
  expect(() => door.packs.import(forger.packs.create(), rules.stationKey().fingerprint)).toThrow(
    /not signed with that fingerprint/,
  );
  expect(door.entries()).toEqual([]);
});

test("other things that the station's key signs are no pack, and a later format is named", () => {
  const [rules, door] = [testRules(), testRules()];
  const [key, content] = [rules.stationKey(), decodeJwt(rules.packs.create())];
  const signed = (typ, changes) => () =>
    door.packs.preview(signJwt({ typ, jwk: key.publicKey.jwk }, { ...content, ...changes }, key));
  expect(signed('JWT', {})).toThrow(/not a trust pack/);
  expect(signed('lintel-trust-pack+jwt', { version: 2 })).toThrow(/newer Lintel/);
  expect(signed('lintel-trust-pack+jwt', { policy: { curfew: 22 } })).toThrow(/"curfew" is not a member/);
});

test("a later pack withdraws its signer's issuers and leaves the door's own, and the earlier one cannot be replayed", async () => {
  const { site, rules } = await office();
  const [door, local] = [testRules(), testIssuer().trusted()];
  door.trust.write({ put: [recordOf(local)] });
  const earlier = rules.packs.create();
  carry(rules, door);
  rules.trust.remove(site.did);
  expect(carry(rules, door)).toMatchObject({
    knownSigner: true,
    removed: [{ id: site.did }],
    kept: [{ id: local.id }],
  });
  expect(() => door.packs.import(earlier, rules.stationKey().fingerprint)).toThrow(/newer trust pack/);
  expect(idsAt(door)).toEqual([local.id]);
});

test('a pack never replaces a newer status list, nor makes an old one fresh', async () => {
  const { site, rules } = await office();
  const [door, late, ticket] = [testRules(), testRules(), await site.credential({ seat: 1 }, { place: 2 })];
  carry(rules, door);
  await site.revoke([2]);
  await door.refresh();
  carry(rules, door);
  expect(await door.outcome(ticket)).toBe('reject revoked');
  for (const station of [rules, late]) station.passHours(200);
  carry(rules, late);
  expect(await late.outcome(ticket)).toBe('review revocation-unknown');
});

test("a pack that comes back does not touch the station's own issuer, which is never stale at home", async () => {
  const [rules, door, venue] = [testRules(), testRules(), testIssuer()];
  const pass = await venue.pass();
  rules.trust.setOwnIssuer(venue.trusted());
  carry(rules, door);
  carry(door, rules);
  rules.passHours(200);
  expect([rules.trust.count(), rules.trust.warnings(), await rules.outcome(pass.codes[0].text)]).toEqual([
    0,
    [],
    'accept',
  ]);
});

test('a pack carries nothing that was given for one run, and decryption keys only when asked', async () => {
  const [k, { keys }] = [randomBytes(16).toString('base64url'), testIssuer().trusted()];
  const [rules, door] = [
    testRules(undefined, { extraTrust: [testIssuer().trusted()], policy: parsePolicy({ minimumAge: 5 }) }),
    testRules(),
  ];
  await rules.add({ issuer: 'urn:registry', files: [file({ keys: [{ kty: 'oct', k }, keys[0].jwk] })] });
  carry(rules, door);
  expect(door.trust.issuers()).toMatchObject([{ id: 'urn:registry', decryptionKeys: [] }]);
  expect(door.policy.current().policy.minimumAge).toBeUndefined();
  carry(rules, door, { withDecryptionKeys: true });
  carry(rules, door);
  expect(door.trust.issuers()[0].decryptionKeys).toEqual([k]);
});

test("a refresh says that it cannot renew another station's status lists", async () => {
  const [desk, door] = [testRules(), testRules()];
  desk.trust.setOwnIssuer(testIssuer().trusted());
  carry(desk, door);
  expect(JSON.stringify(await door.refresh())).toContain('Only a new trust pack');
});

/** An office whose pack is long enough to be opened aside and stored in steps, and a door with lists of its own. */
async function longPack() {
  const [office, door] = [testRules(), testRules()];
  const keys = (word: string) => Array.from({ length: 10_001 }, (_, at) => `${word} ${at}`);
  office.policy.setList('guestList', 'name', [...keys('guest'), 'zoe roe']);
  office.policy.setList('blockList', 'name', ['new foe']);
  const guests = ['Zoë Roe', 'Bo Li'].map((name) => ({ key: matchKey(name), mark: '', name, extras: {} }));
  await door.policy.importList('guestList', 'name', { keys: guests.map(({ key }) => key), guests });
  door.policy.setList('blockList', 'name', ['old foe']);
  const listed = () =>
    ['bo li', 'guest 0', 'guest 9999', 'old foe', 'new foe']
      .filter((key) => ['guestList', 'blockList'].some((list) => door.policy.lookup(list)?.has(key)))
      .join();
  return { office, door, listed, text: await office.packs.inSteps.create(), signer: office.stationKey().fingerprint };
}

test('while a long pack is stored, the door sees both old lists or both new ones', async () => {
  const { office, door, listed, text, signer } = await longPack();
  expect(decodeJwt(text).lists).toEqual(decodeJwt(office.packs.create()).lists);
  const seen = new Set();
  let done = false;
  const importing = door.packs.inSteps.import(text, signer).finally(() => (done = true));
  for (; !done; await nextTurn()) seen.add(listed());
  await importing;
  expect([...seen]).toEqual(['bo li,old foe', 'guest 0,guest 9999,new foe']);
  expect(door.db.prepare('SELECT count(*) FROM list_values').pluck().get()).toBe(10_003);
  expect(door.db.prepare('SELECT name FROM list_guests').pluck().all()).toEqual(['Zoë Roe']);
});

test('a long pack that is altered, unconfirmed or called off changes nothing', async () => {
  const { door, listed, text, signer } = await longPack();
  const { inSteps } = door.packs;
  const altered = `${text.slice(0, 5000)}${text[5000] === 'A' ? 'B' : 'A'}${text.slice(5001)}`;
  await expect(inSteps.import(altered, signer)).rejects.toMatchObject({ code: 'bad-pack' });
  await expect(inSteps.import(text, door.stationKey().fingerprint)).rejects.toMatchObject({ code: 'wrong-signer' });
  await expect(inSteps.import(text, signer, () => expect.fail('Called off'))).rejects.toThrow('Called off');
  expect(listed()).toBe('bo li,old foe');
  door.policy.removeGuest(door.policy.guests.withKey('zoe roe')[0]);
  expect(door.db.prepare('SELECT name FROM list_guests').pluck().all()).toEqual(['Bo Li']);
});

test('each guest who is erased is also erased from the copy that a pack called off has left', async () => {
  const [office, door] = [testRules(), testRules()];
  const guests = ['ann', 'bo'].map((key) => ({ key, mark: '', name: key, extras: {} }));
  office.policy.setList('guestList', 'name', ['ann', 'bo']);
  await door.policy.importList('guestList', 'name', { keys: ['ann', 'bo'], guests });
  const importing = door.packs.inSteps.import(office.packs.create(), office.stationKey().fingerprint, () =>
    expect.fail('Called off'),
  );
  await expect(importing).rejects.toThrow('Called off');
  door.policy.setList('blockList', 'name', ['bo']);
  for (const guest of guests) door.policy.removeGuest(guest);
  expect(door.db.prepare('SELECT name FROM list_guests').all()).toEqual([]);
  expect(door.db.prepare('SELECT * FROM list_values').all()).toEqual([{ list: 'blockList', value: 'bo' }]);
});

test('a pack has the list of its own version, though that changes while the pack is made', async () => {
  const { office } = await longPack();
  const making = office.packs.inSteps.create();
  office.policy.setList('guestList', 'name', ['bo li']);
  expect(decodeJwt(await making).lists.guestList).toEqual(['bo li']);
});
