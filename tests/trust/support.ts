import dns from 'node:dns';
import { setDefaultCACertificates } from 'node:tls';
import { afterEach, expect, onTestFinished, vi } from 'vitest';
import { createKeyring } from '../../src/credentials/keyring.ts';
import { verifyPresented } from '../../src/credentials/verify.ts';
import { openDataFolder } from '../../src/runtime/data-folder.ts';
import { proposeIssuer } from '../../src/trust/add-issuer.ts';
import { refreshTrust } from '../../src/trust/refresh-store.ts';
import { openRules } from '../../src/packs/rules.ts';
import { siteAuthority, startIssuerSite } from '../support/issuer-site.ts';
import { scratchFolder } from '../support/station.ts';

// Samples name hosts of all kinds. A request for any but a test's own site is stopped here, and fails the test.
const strayRequests: string[] = [];
const realFetch = fetch;
vi.stubGlobal('fetch', (url, init) => {
  if (new URL(url).hostname === '127.0.0.1') return realFetch(url, init);
  strayRequests.push(String(url));
  return Promise.reject(new Error('Tests stay on loopback.'));
});
// CRLs are fetched without `fetch`, and start with a look-up of their host.
const realLookup = dns.lookup;
dns.lookup = (host, options, done) => {
  if (['127.0.0.1', 'localhost'].includes(host)) return realLookup(host, options, done);
  (done ?? options)(Object.assign(new Error('Tests stay on loopback.'), { code: 'ENOTFOUND' }));
};
afterEach(() => expect(strayRequests.splice(0)).toEqual([]));

export async function testSite() {
  setDefaultCACertificates([siteAuthority]);
  const site = await startIssuerSite();
  onTestFinished(site.stop);
  return site;
}

export const file = (content, address?: string) => ({
  name: 'given.txt',
  bytes: Buffer.from(typeof content === 'string' ? content : JSON.stringify(content)),
  address,
});

/** A data folder with its trust and policy, and a clock that a test can move. */
export function testRules(dataDir = scratchFolder(), options = {}) {
  let offsetMs = 0;
  const folder = openDataFolder({ dataDir, clock: () => new Date(Date.now() + offsetMs) });
  onTestFinished(folder.close);
  const rules = { ...folder, ...openRules(folder, options) };
  return {
    ...rules,
    passHours: (hours: number) => (offsetMs += hours * 3_600_000),
    propose: (request) => proposeIssuer(rules, request),
    add: async (request, details?) => (await proposeIssuer(rules, request)).accept(details),
    refresh: async (options?) => (await refreshTrust(rules, options)).issuers[0],
    /** The decision and its gravest cause: "reject revoked". */
    async outcome(credential: string) {
      const context = { keyring: createKeyring(rules.trust.issuers()), now: folder.clock() };
      const findings = await verifyPresented({ kind: 'file', bytes: Buffer.from(credential) }, context);
      const { decision, reasons } = rules.policy.judge(findings).verdict;
      return decision === 'accept' ? decision : `${decision} ${reasons[0].code}`;
    },
    entries: () =>
      folder.db
        .prepare('SELECT body FROM audit ORDER BY seq')
        .pluck()
        .all()
        .map((body) => JSON.parse(body)),
  };
}
