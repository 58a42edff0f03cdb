import { deflateSync } from 'node:zlib';
import { decodeJwt, UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import { signJwt } from '../../src/crypto/jws.ts';
import { markingMore } from '../../src/trust/marked-revocations.ts';
import { recordOf } from '../../src/trust/record.ts';
import { testIssuer } from '../support/passes.ts';
import { testRules, testSite } from '../trust/support.ts';

const take = (to, from, pack = from.packs.create()) => to.packs.import(pack, from.stationKey().fingerprint);
const idsAt = (rules) => rules.trust.issuers().map(({ id }) => id);
const trustAt = (issuer, ...stations) => stations.forEach(({ trust }) => trust.write({ put: [recordOf(issuer)] }));

/** A pack with another number and date, as a station with another history would sign it. */
function numbered(rules, sequence: number, hoursFromNow: number) {
  const [key, createdAt] = [rules.stationKey(), new Date(Date.now() + hoursFromNow * 3_600_000).toISOString()];
  const content = { ...decodeJwt(rules.packs.create()), sequence, createdAt };
  return signJwt({ typ: 'lintel-trust-pack+jwt', jwk: key.publicKey.jwk }, content, key);
}

test('a pack does not remove an issuer that the door added itself, before the pack or after it', async () => {
  const [site, office, before, after] = [await testSite(), testRules(), testRules(), testRules()];
  for (const station of [office, before]) await station.add({ address: site.did });
  for (const door of [before, after]) take(door, office);
  await after.add({ address: site.did });
  office.trust.remove(site.did);
  for (const door of [before, after]) {
    expect(take(door, office)).toMatchObject({ removed: [], kept: [{ id: site.did }] });
    expect(idsAt(door)).toEqual([site.did]);
  }
});

test('an issuer that two signers brought stays until both have dropped it', () => {
  const [one, two, door, issuer] = [testRules(), testRules(), testRules(), testIssuer().trusted()];
  trustAt(issuer, one, two);
  for (const signer of [one, two]) take(door, signer);
  const afterDropBy = (signer) => (signer.trust.remove(issuer.id), take(door, signer), idsAt(door));
  expect([afterDropBy(two), afterDropBy(one)]).toEqual([[issuer.id], []]);
});

test('an issuer that is dropped and brought again with an older list keeps its revocations', async () => {
  const [site, office, other, door] = [await testSite(), testRules(), testRules(), testRules()];
  const ticket = await site.credential({ seat: 1 }, { place: 2 });
  for (const station of [office, other])
    await station.add({ address: site.did, contextUrls: [site.contextUrl], statusUrls: [site.listUrl] });
  take(door, office);
  await site.revoke([2]);
  await door.refresh();
  office.trust.remove(site.did);
  take(door, office);
  expect(await door.outcome(ticket)).toBe('reject untrusted-issuer');
  take(door, other);
  expect(await door.outcome(ticket)).toBe('reject revoked');
});

test("a revocation arrives though the signer's clock has gone back, and the pack before it is refused", async () => {
  const [desk, door, venue] = [testRules(), testRules(), testIssuer()];
  const lost = await venue.pass();
  const ahead = venue.trusted();
  for (const list of ahead.statusLists) list.fetchedAt = new Date(Date.now() + 3_600_000).toISOString();
  desk.passHours(1);
  desk.trust.setOwnIssuer(ahead);
  const older = desk.packs.create();
  take(door, desk, older);
  desk.passHours(-1);
  desk.trust.setOwnIssuer(venue.trusted(lost));
  take(door, desk);
  expect(await door.outcome(lost.codes[0].text)).toBe('reject revoked');
  expect(() => take(door, desk, older)).toThrow(/newer trust pack/);
});

test('packs that are numbered by a plain count go by their dates, unless a date is in the future', () => {
  const [desk, door] = [testRules(), testRules()];
  take(door, desk, numbered(desk, 5, -1));
  expect(() => take(door, desk, numbered(desk, 10, -2))).toThrow(/newer trust pack/);
  take(door, desk, numbered(desk, 6, 100));
  expect(() => take(door, desk, numbered(desk, 5, -1))).toThrow(/newer trust pack/);
  expect(take(door, desk, numbered(desk, 7, 0)).knownSigner).toBe(true);
});

test('a signer whose clock was a year ahead, and which has lost its counter, is not shut out', () => {
  const [desk, door] = [testRules(), testRules()];
  take(door, desk, numbered(desk, Date.now() + 8760 * 3_600_000, 8760));
  expect(() => take(door, desk, numbered(desk, Date.now() - 3_600_000, -1))).toThrow(/newer trust pack/);
  expect(take(door, desk, numbered(desk, Date.now(), 0.1)).knownSigner).toBe(true);
});

test('a door passes on the revocations of an issuer that it has stopped trusting', async () => {
  const [desk, relay, door, venue] = [testRules(), testRules(), testRules(), testIssuer()];
  const lost = await venue.pass();
  desk.trust.setOwnIssuer(venue.trusted());
  take(door, desk);
  desk.trust.setOwnIssuer(venue.trusted(lost));
  take(relay, desk);
  relay.trust.remove(venue.issuer.id);
  take(door, relay);
  expect(await door.outcome(lost.codes[0].text)).toBe('reject revoked');
});

test("no pack clears another issuer's revocation, and only a refresh at the door does", async () => {
  const [site, office, door] = [await testSite(), testRules(), testRules()];
  const tickets = [await site.credential({ seat: 1 }, { place: 2 }), await site.token({}, { place: 2 })];
  await office.add({ address: site.did, contextUrls: [site.contextUrl], statusUrls: [site.listUrl] });
  await office.add({ address: site.origin, statusUrls: [site.tokenListUrl] });
  const outcomes = (station) => Promise.all(tickets.map(station.outcome));
  for (const revoked of [[2], [3], [3, 4], [3, 4, 5]]) {
    await site.revoke(revoked);
    await office.refresh();
    take(door, office);
    expect(await outcomes(door)).toEqual(['reject revoked', 'reject revoked']);
  }
  expect(door.trust.keptLists(site.did)).toHaveLength(1);
  await door.refresh();
  expect([await outcomes(office), await outcomes(door)].flat()).toEqual(Array(4).fill('accept'));
});

test('a list is not kept for a suspension, which its issuer may lift', () => {
  const token = (byte: number) => {
    const status_list = { bits: 2, lst: deflateSync(Buffer.of(byte)).toString('base64url') };
    return { url: 'https://town.example/1', content: new UnsecuredJWT({ status_list }).encode() };
  };
  const [clear, suspended, revoked] = [0b0000, 0b1000, 0b0100].map(token);
  expect(markingMore(clear, [suspended, revoked])).toEqual([revoked]);
  expect(markingMore(suspended, [revoked])).toEqual([revoked]);
});
