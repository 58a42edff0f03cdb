import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { describeSample } from '../../src/credentials/sample.ts';
import { Problem } from '../../src/base/problem.ts';
import { createFetcher } from '../../src/trust/fetch.ts';
import { gather } from '../../src/trust/gather.ts';
import { itemsOf, withoutItem } from '../../src/trust/items.ts';
import { isPublicAddress } from '../../src/trust/public-hosts.ts';
import { refreshIssuer } from '../../src/trust/refresh.ts';
import { warningsOf } from '../../src/trust/warnings.ts';
import { mdocToken, signMdoc } from '../support/issuers/cbor.ts';
import { newKey, now } from '../support/issuers/keys.ts';
import {
  authority,
  crlAt,
  crlOf,
  crlPem,
  identifierCwt,
  licenceSigner,
  party,
  signsLicences,
  statusCwt,
} from '../support/issuers/pki.ts';
import { testRules } from './support.ts';

const [crlUrl, listUrl] = ['http://a.example/root.crl', 'https://a.example/status'];
const root = authority({ extensions: [crlAt(crlUrl)] });
const signer = licenceSigner(root);
const licence = (by = signer, status = undefined) =>
  mdocToken(signMdoc(by, newKey('ES256'), { mso: status && { status } }));
const given = (content, address?: string) => ({ name: 'given', bytes: Buffer.from(content), address });

const serving = (files) => async (url, accept) => {
  const file = typeof files[url] === 'function' ? files[url](accept) : files[url];
  if (!file) throw new Problem('fetch-failed', 'The host was not found.');
  return Buffer.from(file);
};
async function gathered(roots, files, token = undefined) {
  const material = { keys: [], anchors: roots.map(({ pem }) => pem), decryptionKeys: [] };
  const [sample] = token ? await describeSample({ kind: 'tokens', tokens: [token] }) : [];
  const leads = { material, sample, aliases: [], contextUrls: [], statusUrls: [] };
  return (await gather(leads, () => undefined, serving(files), now)).issuer;
}
const refreshed = (issuer, files) => refreshIssuer(issuer, { fetcher: serving(files), now, pins: 'nothing' });
const warnings = (issuer) => warningsOf(issuer, 72, now);
const lists = (issuer) =>
  itemsOf(issuer)
    .slice(issuer.anchors.length)
    .map(({ kind, missing }) => (missing ? `no ${kind}` : kind));

describe("a root's CRL", () => {
  test('is a warning while it is missing, until a refresh finds it or the operator removes it', async () => {
    const issuer = await gathered([root], {});
    expect([lists(issuer), warnings(issuer)]).toEqual([
      ['no crl'],
      [expect.stringContaining(`of Root (${crlUrl}) is missing`)],
    ]);
    const found = await refreshed(issuer, { [crlUrl]: crlPem(crlOf(root)) });
    expect([lists(found), warnings(found)]).toEqual([['crl'], []]);
    const removed = await refreshed(withoutItem(issuer, crlUrl), { [crlUrl]: crlOf(root) });
    expect([lists(removed), warnings(removed)]).toEqual([[], []]);
  });

  test.each([
    ['older than', crlOf(root, [], { number: 1 })],
    ['not signed by', crlOf(authority(), [], { number: 3 })],
    ['in the future', crlOf(root, [], { number: 3, from: '2040-01-01' })],
    ['not a CRL', '<html>Sign in to the Wi-Fi</html>'],
  ])('is kept when its address serves one that is %s', async (cause, served) => {
    const issuer = await gathered([root], { [crlUrl]: crlOf(root, [signer], { number: 2 }) });
    const after = await refreshed(issuer, { [crlUrl]: served });
    expect(after.statusLists).toEqual(issuer.statusLists);
    expect(warnings(after)).toEqual([expect.stringContaining(cause)]);
  });

  test('is warned of when out of date', async () => {
    const issuer = await gathered([root], { [crlUrl]: crlOf(root, [], { until: '2030-01-01' }) });
    expect(warnings(issuer)).toEqual([expect.stringContaining('out of date')]);
  });

  test("neither stands in for a sibling's at the same address, nor is displaced by it", async () => {
    const sibling = authority({ extensions: [crlAt(crlUrl)] });
    const issuer = await gathered([root, sibling], { [crlUrl]: crlOf(root, [signer], { number: 9 }) });
    expect(warnings(issuer)).toEqual([expect.stringContaining('is missing')]);
    const after = await refreshed(issuer, { [crlUrl]: crlOf(sibling) });
    expect(warnings(after)).toEqual([]);
    expect(after.statusLists[0].content).toContain(issuer.statusLists[0].content);
  });

  test("is not displaced by a sibling's that a pack brings, nor by an earlier one of its own", async () => {
    const sibling = authority({ extensions: [crlAt(crlUrl)] });
    const [door, office, siblingSigner] = [testRules(), testRules(), licenceSigner(sibling)];
    const add = (rules, crl) =>
      rules.add({ issuer: 'x509:state', files: [given(root.pem + sibling.pem), given(crl, crlUrl)] });
    await add(door, crlOf(root, [signer], { number: 2 }));
    await add(office, crlOf(sibling, [siblingSigner], { from: '2021-01-01' }));
    for (const more of [undefined, crlOf(root, [], { number: 1 })]) {
      if (more) await add(office, more);
      const pack = office.packs.create();
      door.packs.import(pack, door.packs.preview(pack).fingerprint);
      expect([await door.outcome(licence()), await door.outcome(licence(siblingSigner))]).toEqual(
        Array(2).fill('reject revoked'),
      );
    }
  });

  test('is called empty when its file is', async () => {
    await expect(testRules().add({ files: [given(root.pem), given('', crlUrl)] })).rejects.toThrow('is empty');
  });

  test("is also found at the address in a sample's signer", async () => {
    const quiet = authority();
    const sample = licence(licenceSigner(quiet, { extensions: [signsLicences, crlAt(crlUrl)] }));
    const issuer = await gathered([quiet], {}, sample);
    expect([lists(issuer), lists(await refreshed(issuer, { [crlUrl]: crlOf(quiet) }))]).toEqual([['no crl'], ['crl']]);
  });

  test.each([crlUrl, undefined])('given as a file for %s revokes here, and where a pack takes it', async (address) => {
    const [rules, other] = [testRules(), testRules()];
    const { id } = await rules.add({ files: [given(root.pem)] });
    expect(await rules.outcome(licence())).toBe('accept');
    await rules.add({ issuer: id, files: [given(crlOf(root, [signer]), address)] });
    expect(await rules.outcome(licence())).toBe('reject revoked');
    const pack = rules.packs.create();
    other.packs.import(pack, other.packs.preview(pack).fingerprint);
    expect(await other.outcome(licence())).toBe('reject revoked');
    expect(warnings(other.trust.find(id))).toEqual([]);
  });
});

describe("an intermediate authority's CRL", () => {
  const [top, url] = [authority(), 'http://a.example/middle.crl'];
  const middle = authority({ parent: top });
  const by = licenceSigner(middle, { extensions: [signsLicences, crlAt(url)] });

  test('is missed, and then found, at the address in a sample', async () => {
    const issuer = await gathered([top], {}, licence(by));
    expect([lists(issuer), lists(await refreshed(issuer, { [url]: crlOf(middle) }))]).toEqual([['no crl'], ['crl']]);
  });

  test('revokes, and the authority does not become an anchor', async () => {
    const rules = testRules();
    const { id } = await rules.add({ files: [given(top.pem), given(licence(by)), given(crlOf(middle, [by]), url)] });
    expect(await rules.outcome(licence(by))).toBe('reject revoked');
    expect(rules.trust.find(id).anchors).toEqual([top.pem]);
  });

  test('is not looked for under another root', async () => {
    const issuer = await gathered([authority()], { [url]: crlOf(middle) }, licence(by));
    expect([lists(issuer), issuer.intermediates]).toEqual([[], undefined]);
  });
});

describe('lists as CWT', () => {
  const quiet = authority();
  const by = licenceSigner(quiet);

  test('are gathered from a sample, from a server that wants its exact type', async () => {
    const onlyFor = (accept) => {
      if (accept === 'application/identifierlist+cwt') return identifierCwt(by, listUrl);
      throw new Problem('not-published', 'a.example answered with HTTP 406.');
    };
    const issuer = await gathered(
      [quiet],
      { [listUrl]: onlyFor },
      licence(by, { identifier_list: { id: Buffer.of(1), uri: listUrl } }),
    );
    expect([lists(issuer), warnings(issuer)]).toEqual([['status-list'], []]);
  });

  test('are stored under the certificate that a sample names, and then revoke', async () => {
    const [rules, lister] = [testRules(), authority({ name: { CN: 'Lists' } })];
    const sample = licence(by, { status_list: { idx: 3, uri: listUrl, certificate: lister.certificate } });
    await rules.add({
      files: [given(quiet.pem), given(sample), given(statusCwt(party(lister), listUrl, [3]), listUrl)],
    });
    expect(await rules.outcome(sample)).toBe('reject revoked');
  });
});

describe("a certificate's address", () => {
  test('never reaches this computer, by number or by name', async () => {
    let connections = 0;
    const server = createServer((_, response) => response.end()).on('connection', () => connections++);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    for (const host of ['127.0.0.1', 'localhost']) {
      const url = `http://${host}:${server.address().port}/root.crl`;
      await expect(createFetcher()(url, '*/*', 'public-web')).rejects.toThrow('private network');
    }
    expect(connections).toBe(0);
  });

  test('is told from a private one', () => {
    const others = [
      '10.1.2.3',
      '172.31.0.1',
      '192.168.1.1',
      '169.254.1.1',
      '100.64.0.1',
      '::1',
      '::ffff:10.0.0.1',
      'fd00::1',
      'fe80::1',
    ];
    expect([...others, '192.0.2.1', '2001:db8::1'].filter(isPublicAddress)).toEqual(['192.0.2.1', '2001:db8::1']);
  });
});
