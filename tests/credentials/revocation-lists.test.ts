import { describe, expect, test } from 'vitest';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { readDocument } from '../../src/trust/run-material.ts';
import { mdocToken, signMdoc } from '../support/issuers/cbor.ts';
import { newKey } from '../support/issuers/keys.ts';
import {
  authority,
  crlOf,
  crlPem,
  der,
  extension,
  identifierCwt,
  licenceSigner,
  onCurve,
  party,
  sequence,
  statusCwt,
} from '../support/issuers/pki.ts';
import { verify } from './support.ts';

const [listUrl, idsUrl, crlUrl] = ['https://a.example/status', 'https://a.example/ids', 'http://a.example/root.crl'];
const root = authority();
const signer = licenceSigner(root);
const listSigner = party(root, { name: { CN: 'Lists' } });
const device = newKey('ES256');

async function check(files, { status = undefined, by = signer, anchors = [root] } = {}) {
  const statusLists = Object.entries(files).map(([url, bytes]) => ({
    url,
    content: readDocument(url, Buffer.from(bytes)).content,
  }));
  const trust = trustedIssuer({ id: 'x509:root', anchors: anchors.map(({ pem }) => pem), statusLists });
  const [found] = (await verify(mdocToken(signMdoc(by, device, { mso: status && { status } })), { trust })).credentials;
  return `${found.status} ${found.checks.revocation}`;
}

describe('a CRL', () => {
  const revoking = crlOf(root, [listSigner, signer]);

  test('revokes its signers, as DER, PEM or pasted text, and is not missed at the door', async () => {
    const pem = crlPem(revoking);
    for (const file of [
      revoking,
      pem,
      `Issuer: Root\r\n${pem}`,
      Buffer.from(`\uFEFF${pem}`, 'utf16le'),
      revoking.toString('base64'),
    ]) {
      expect(await check({ [crlUrl]: file })).toBe('revoked fail');
    }
    expect(await check({ [crlUrl]: crlOf(root, [listSigner]) })).toBe('valid none');
    expect(await check({})).toBe('valid none');
  });

  test('revokes when outdated, with padded serial numbers, and under a Brainpool root', async () => {
    expect(await check({ [crlUrl]: crlOf(root, [signer], { until: '2021-01-01' }) })).toBe('revoked fail');
    expect(await check({ [crlUrl]: crlOf(root, [{ serial: [0, ...signer.serial] }]) })).toBe('revoked fail');
    const anchor = authority({ pair: onCurve('brainpoolP256r1') });
    const by = licenceSigner(anchor);
    expect(await check({ [crlUrl]: crlOf(anchor, [by]) }, { by, anchors: [anchor] })).toBe('revoked fail');
  });

  test('revokes all below a revoked authority, and a signer that is stored beside its root', async () => {
    const middle = authority({ parent: root });
    expect(await check({ [crlUrl]: crlOf(root, [middle]) }, { by: licenceSigner(middle) })).toBe('revoked fail');
    expect(await check({ [crlUrl]: revoking }, { anchors: [signer, root] })).toBe('revoked fail');
  });

  test('of a sibling with the same name says nothing', async () => {
    const sibling = authority();
    expect(await check({ [crlUrl]: crlOf(sibling, [signer]) }, { anchors: [root, sibling] })).toBe('valid none');
  });

  test.each([
    ['delta', extension('2.5.29.27', der(2, [1]), true)],
    ['indirect', extension('2.5.29.28', sequence(der(0x84, [255])), true)],
    ['critical extension', extension('1.2.3.4', sequence(), true)],
  ])('is refused by name: %s', (cause, added) => {
    expect(() => readDocument(crlUrl, crlOf(root, [], { extensions: [added] }))).toThrow(cause);
  });
});

describe('a list as a CWT', () => {
  const id = Buffer.from('0a0b', 'hex');
  const status = { status_list: { idx: 3, uri: listUrl } };
  const identified = { identifier_list: { id, uri: idsUrl } };

  test('gives the status at an index, as bytes or hex', async () => {
    expect(await check({ [listUrl]: statusCwt(listSigner, listUrl, [3]) }, { status })).toBe('revoked fail');
    expect(await check({ [listUrl]: statusCwt(signer, listUrl, [2, 4]).toString('hex') }, { status })).toBe(
      'valid pass',
    );
  });

  test('names revoked identifiers', async () => {
    const listing = (...ids) => check({ [idsUrl]: identifierCwt(listSigner, idsUrl, ids) }, { status: identified });
    expect(await listing(Buffer.of(1), id)).toBe('revoked fail');
    expect(await listing(Buffer.of(10), Buffer.of(10, 11, 0))).toBe('valid pass');
  });

  test('of either kind is enough, and a revocation in either wins', async () => {
    const both = { status: { ...status, ...identified } };
    const clear = { [listUrl]: statusCwt(signer, listUrl) };
    expect(await check({}, both)).toBe('valid unknown');
    expect(await check(clear, both)).toBe('valid pass');
    expect(await check({ ...clear, [idsUrl]: identifierCwt(signer, idsUrl, [id]) }, both)).toBe('revoked fail');
  });

  const other = authority({ name: { CN: 'Other' } });
  test.each([
    ['made for another address', { [listUrl]: statusCwt(signer, idsUrl) }],
    ['of the other kind', { [listUrl]: identifierCwt(signer, listUrl) }],
    ['expired', { [listUrl]: statusCwt(signer, listUrl, [], { until: '2021-01-01' }) }],
    ['signed by a stranger', { [listUrl]: statusCwt(party(authority()), listUrl) }],
    ['signed under another trusted root', { [listUrl]: statusCwt(party(other), listUrl) }],
    ['signed by a revoked signer', { [listUrl]: statusCwt(listSigner, listUrl), [crlUrl]: crlOf(root, [listSigner]) }],
  ])('clears nobody when %s', async (_, files) => {
    expect(await check(files, { status, anchors: [root, other] })).toBe('valid unknown');
  });

  test('may be signed under the certificate that the credential names', async () => {
    const files = { [listUrl]: statusCwt(party(other), listUrl) };
    const naming = { status_list: { ...status.status_list, certificate: other.certificate } };
    expect(await check(files, { status: naming })).toBe('valid pass');
    expect(await check(files, { status })).toBe('valid unknown');
  });

  test('must be signed as a list', () => {
    expect(() => readDocument(listUrl, statusCwt(signer, listUrl, [], { type: 'application/cwt' }))).toThrow('neither');
  });
});
