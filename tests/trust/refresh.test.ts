import { gzipSync } from 'node:zlib';
import { setDefaultCACertificates } from 'node:tls';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { refreshHours, startTrustRefresh } from '../../src/trust/refresh-schedule.ts';
import { createFetcher } from '../../src/trust/fetch.ts';
import { leafFor } from '../channels/online/test-ca.ts';
import { anotherKey } from '../support/issuer-site.ts';
import { testRules, testSite } from './support.ts';

const amara = { fullName: 'Amara Okafor' };

async function trusting() {
  const [site, rules] = [await testSite(), testRules()];
  await rules.add({ address: site.did, contextUrls: [site.contextUrl], statusUrls: [site.listUrl] });
  return { site, rules, ticket: await site.credential(amara, { place: 5 }) };
}

describe('status lists', () => {
  test('a revocation arrives with a refresh, and an older list never takes it back', async () => {
    const { site, rules, ticket } = await trusting();
    const older = site.pages.get('/status/1');
    await site.revoke([5]);
    expect(await rules.outcome(ticket)).toBe('accept');
    expect((await rules.refresh()).changes).toEqual([`Updated the status list ${site.listUrl}.`]);
    expect(await rules.outcome(ticket)).toBe('reject revoked');
    expect(rules.entries().at(-1).action).toBe('trust-refreshed');

    site.pages.set('/status/1', older);
    expect((await rules.refresh()).failures).toMatchObject([{ code: 'older-list' }]);
    expect(await rules.outcome(ticket)).toBe('reject revoked');
    expect(rules.trust.warnings()[0].message).toMatch(/older than the one that is held/);
  });

  test('a token status list likewise', async () => {
    const [site, rules] = [await testSite(), testRules()];
    await rules.add({ address: site.origin, statusUrls: [site.tokenListUrl] });
    const older = site.pages.get('/status/token');
    await site.revoke([3]);
    await rules.refresh();
    site.pages.set('/status/token', older);
    await rules.refresh();
    expect(await rules.outcome(await site.token(amara, { place: 3 }))).toBe('reject revoked');
    expect(await rules.outcome(await site.token(amara, { place: 4 }))).toBe('accept');
  });

  test("a list that the issuer's key did not sign replaces nothing", async () => {
    const { site, rules, ticket } = await trusting();
    await site.revoke([5]);
    await rules.refresh();
    await site.revoke([], await anotherKey(site));
    expect((await rules.refresh()).failures).toMatchObject([{ code: 'bad-signature' }]);
    expect(await rules.outcome(ticket)).toBe('reject revoked');
  });

  test('a list from the future is refused, since no later one could replace it', async () => {
    const { site, rules } = await trusting();
    rules.passHours(-24);
    await site.revoke([]);
    expect((await rules.refresh()).failures[0].message).toMatch(/dated in the future/);
  });

  test('a refresh pins no context that only a list names', async () => {
    const { site, rules } = await trusting();
    const list = JSON.parse(site.pages.get('/status/1'));
    site.pages.set('/extra.json', { '@context': { alias: 'https://issuer.example/terms#fullName' } });
    site.pages.set('/status/1', { ...list, '@context': [...list['@context'], `${site.origin}/extra.json`] });
    await rules.refresh();
    expect(rules.trust.records()[0].contextUrls).toEqual([site.contextUrl]);
  });

  test('the operator is warned before a list goes stale, and the door then asks the attendant', async () => {
    const { rules, ticket } = await trusting();
    expect(rules.trust.warnings()).toEqual([]);
    rules.passHours(150);
    expect([rules.trust.warnings()[0].message, await rules.outcome(ticket)]).toEqual([
      expect.stringMatching(/goes stale in 18 h/),
      'accept',
    ]);
    rules.passHours(20);
    expect(rules.trust.warnings()[0].message).toMatch(/older than the policy's 168 hours/);
    expect(await rules.outcome(ticket)).toBe('review revocation-unknown');
    await rules.refresh();
    expect([rules.trust.warnings(), await rules.outcome(ticket)]).toEqual([[], 'accept']);
  });
});

test('a failed refresh keeps what was there, with its age', async () => {
  const { site, rules, ticket } = await trusting();
  const { failures, ...held } = rules.trust.records()[0];
  for (const path of site.pages.keys()) site.pages.set(path, '<html>Sign in to the Wi-Fi</html>');
  expect((await rules.refresh()).failures).toHaveLength(3);
  await site.stop();
  expect((await rules.refresh()).failures.map(({ code }) => code)).toEqual(Array(3).fill('fetch-failed'));
  expect(rules.trust.records()[0]).toMatchObject(held);
  expect(await rules.outcome(ticket)).toBe('accept');
});

describe('keys', () => {
  test('a new key is taken and a withdrawn one dropped', async () => {
    const { site, rules, ticket } = await trusting();
    const signer = await anotherKey(site);
    site.publishKeys(signer);
    await site.revoke([], signer);
    expect((await rules.refresh()).changes.join()).toMatch(/^Added the key .*Withdrew the key/);
    expect(await rules.outcome(ticket)).toBe('reject unknown-key');
    expect(await rules.outcome(await site.credential(amara, { signer }))).toBe('accept');
    site.publishKeys();
    await rules.refresh();
    expect(rules.trust.warnings()[0].message).toMatch(/A key .* is missing/);
  });

  test('a key that the operator removed does not come back', async () => {
    const { site, rules, ticket } = await trusting();
    rules.trust.removeItem(site.did, rules.trust.list()[0].items[0].fingerprint.toLowerCase());
    await rules.refresh();
    expect(await rules.outcome(ticket)).toBe('reject unknown-key');
  });

  test('nor does an issuer that was removed during the refresh', async () => {
    const { site, rules } = await trusting();
    const refreshing = rules.refresh();
    rules.trust.remove(site.did);
    await refreshing;
    expect(rules.trust.issuers()).toEqual([]);
  });
});

test('a context that is edited in place is pinned beside the old one, but only by hand', async () => {
  const { site, rules, ticket } = await trusting();
  site.publishContext('https://issuer.example/v2#');
  const newer = await site.credential(amara);
  expect((await rules.refresh({ scheduled: true })).failures).toMatchObject([{ code: 'context-changed' }]);
  expect(await rules.outcome(newer)).toMatch(/^reject/);
  await rules.refresh();
  expect([await rules.outcome(ticket), await rules.outcome(newer), rules.trust.warnings()]).toEqual([
    'accept',
    'accept',
    [],
  ]);
});

test('the schedule refreshes what is due, unless it is switched off', async () => {
  const { site, rules, ticket } = await trusting();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const schedule = startTrustRefresh(rules);
  async function after(hours: number) {
    rules.passHours(hours);
    vi.advanceTimersToNextTimer();
    await schedule.settled();
    return rules.outcome(ticket);
  }
  await site.revoke([5]);
  expect(await after(5)).toBe('accept');
  refreshHours(rules).set(0);
  expect(await after(2)).toBe('accept');
  refreshHours(rules).set(6);
  expect(await after(0)).toBe('reject revoked');
  await schedule.close();
});

describe('fetching', () => {
  const limits = { timeMs: 30_000, bytes: 1024, redirects: 2 };
  const redirect = (location) => (response) => response.writeHead(302, { location }).end();

  test.each([
    ['a redirect to HTTP', (site) => redirect(site.origin.replace('https', 'http')), /not HTTPS/],
    ['a redirect loop', () => redirect('/page'), /redirects more than 2 times/],
    ['too much', () => 'x'.repeat(1025), /limit of 1 KiB/],
    [
      'too much once unpacked',
      () => (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(99_999))),
      /limit of 1 KiB/,
    ],
    ['an error', () => (response) => response.writeHead(503).end(), /HTTP 503/],
  ])('%s is refused', async (_, pageFor, message) => {
    const site = await testSite();
    site.pages.set('/page', pageFor(site));
    await expect(createFetcher(undefined, limits)(`${site.origin}/page`, '*/*')).rejects.toThrow(message);
  });

  test('a redirect is followed, and an answer that never ends is given up', async () => {
    const site = await testSite();
    site.pages
      .set('/moved', redirect('/here'))
      .set('/here', 'found')
      .set('/slow', (response) => response.write('x'));
    expect(String(await createFetcher()(`${site.origin}/moved`, '*/*'))).toBe('found');
    await expect(createFetcher(undefined, { ...limits, timeMs: 100 })(`${site.origin}/slow`, '*/*')).rejects.toThrow(
      /within 0.1 seconds/,
    );
  });

  test('only HTTPS with a trusted certificate is spoken', async () => {
    const site = await testSite();
    await expect(createFetcher()(site.origin.replace('https', 'http'), '*/*')).rejects.toThrow(/not an HTTPS address/);
    setDefaultCACertificates([(await leafFor('other.example')).pem]);
    await expect(createFetcher()(site.contextUrl, '*/*')).rejects.toThrow(/no certificate that this computer trusts/);
    expect(site.requests).toEqual([]);
  });
});
