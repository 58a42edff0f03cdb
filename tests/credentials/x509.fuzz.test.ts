// Certificates and revocation lists: damaged on the way, and well signed with damaged content.
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { readDocument } from '../../src/trust/run-material.ts';
import { damagedBytes, fuzz, orRefusal } from '../support/fuzz.ts';
import { cbor, map, mdocToken, sign1, signMdoc, tagged } from '../support/issuers/cbor.ts';
import { newKey } from '../support/issuers/keys.ts';
import * as pki from '../support/issuers/pki.ts';
import { verify } from './support.ts';

const listUrl = 'https://a.example/status';
const root = pki.authority();
const signer = pki.licenceSigner(root);
const device = newKey('ES256');
const status = { status_list: { idx: 3, uri: listUrl } };
const licence = mdocToken(signMdoc(signer, device, { mso: { status } }));
const slow = { share: 0.2 };

async function check(token, list?) {
  const stored = list && (await orRefusal(() => readDocument(listUrl, Buffer.from(list))));
  if (list && !stored) return 'refused';
  const statusLists = list ? [{ url: listUrl, content: stored.content }] : [];
  const trust = trustedIssuer({ id: 'x509:root', anchors: [root.pem], statusLists });
  const { status, credentials } = await verify(token, { trust });
  return `${status} ${credentials[0]?.checks.revocation}`;
}

test.each([
  ['CRL', pki.crlOf(root, [signer])],
  ['status list', pki.statusCwt(signer, listUrl, [3])],
  ['identifier list', pki.identifierCwt(signer, listUrl, [Buffer.of(1)])],
])('a damaged %s is refused with a cause, or clears nobody whom it revoked', (_, list) =>
  fuzz(
    damagedBytes(list),
    async (damaged) => expect(['refused', 'valid unknown', 'revoked fail']).toContain(await check(licence, damaged)),
    slow,
  ),
);

test('whatever a signer puts in a status list, the licence gets a finding', () => {
  const claims = map([2, listUrl], [6, 1_700_000_000], [65533, { bits: 1, lst: deflateSync(Buffer.of(8)) }]);
  const header = map([1, -7], [16, 'application/statuslist+cwt'], [33, signer.chain]);
  const checked = (payload) => check(licence, cbor(tagged(18, sign1(signer, payload, { header }))));
  return fuzz(
    damagedBytes(cbor(claims)),
    async (payload) => expect(await checked(payload)).toMatch(/^(refused|valid unknown|revoked fail)$/),
    slow,
  );
});

const { general } = pki;
const names = [general.dns('a.example'), general.uri(listUrl), general.email('a@a.example'), general.ip(10, 0, 0, 1)];
const extensions = [
  pki.alternativeNames(...names, general.directory({ C: 'NL' })),
  pki.constraints({ permitted: [general.directory({ C: 'NL' })], excluded: names }),
  pki.crlAt('http://a.example/root.crl'),
];

test('no extension of a CRL makes it clear a signer whom it names', () =>
  fuzz(
    damagedBytes(...extensions, pki.extension('2.5.29.28', pki.sequence(pki.der(0x81, [255])), true)),
    async (extension) =>
      expect(await check(licence, pki.crlOf(root, [signer], { extensions: [extension] }))).toMatch(
        /^(refused|revoked)/,
      ),
    slow,
  ));

test('no extension of a signer makes it trusted under an authority that excludes it', () => {
  const excluding = pki.authority({
    parent: root,
    extensions: [pki.constraints({ excluded: [general.directory({ C: 'NL', CN: 'Signer' })] })],
  });
  const inputs = fc.tuple(damagedBytes(...extensions), fc.constantFrom(root, excluding));
  return fuzz(
    inputs,
    async ([extension, parent]) => {
      let damaged;
      try {
        damaged = pki.party(parent, { pair: signer.pair, extensions: [pki.signsLicences, extension] });
      } catch {
        // OpenSSL does not read it either, and the test's issuer needs that.
        return true;
      }
      const found = await check(mdocToken(signMdoc(damaged, device)));
      return parent === root || !found.startsWith('valid');
    },
    slow,
  );
});
