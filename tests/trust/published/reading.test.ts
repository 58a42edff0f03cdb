import { describe, expect, test } from 'vitest';
import { downloadList } from '../../../src/trust/published/download.ts';
import { Problem } from '../../../src/base/problem.ts';
import { cbor, map, sign1 } from '../../support/issuers/cbor.ts';
import { base64url, digest } from '../../support/issuers/keys.ts';
import { authority, party } from '../../support/issuers/pki.ts';
import {
  ageList,
  ageProvider,
  hoursAgo,
  pidEntities,
  rsaSealer,
  sealer,
  signEntities,
  signXml,
  state,
  unsignedAgeList,
  vical,
  vicalSigner,
} from '../../support/issuers/trust-lists.ts';
import { refusal, testLists } from './support.ts';

const [utah, ohio, forger] = ['UT', 'OH', 'XX'].map((code) => state(code));
const [signer, seal, rsaSeal] = [vicalSigner(), sealer(), rsaSealer()];
const hashOf = ({ certificate }) => digest(certificate).toString('hex');

async function expectRefused(list, pinned, code: string, words?: string) {
  const door = testLists();
  await expect(door.addList(Buffer.from(list), pinned)).rejects.toMatchObject(refusal(code, words));
  expect([door.trust.sources(), door.entries()]).toEqual([[], []]);
}

describe('a VICAL', () => {
  test('is read bare, tagged, as hex and as base64, with or without its root', async () => {
    const bare = vical(signer, [utah], { chain: signer.certificate });
    const door = testLists();
    for (const form of [
      bare,
      Buffer.concat([Buffer.of(0xd2), bare]),
      bare.toString('hex'),
      `${bare.toString('base64')}\r\n`,
    ]) {
      expect(await door.addList(Buffer.from(form), signer.parent)).toMatchObject({ kind: 'vical', entries: 1 });
    }
  });

  test('skips what cannot be used, and never trusts an entry for every type', async () => {
    const odd = [{ certificate: Buffer.of(1) }, { ...ohio, docType: [] }, { ...forger, docType: ['urn:*'] }];
    const door = testLists();
    expect(
      await door.addList(
        vical(signer, [utah, ...odd, { ...utah, docType: ['org.iso.23220.photoid.1'] }]),
        signer.parent,
      ),
    ).toMatchObject({
      ...{ entries: 1, skipped: 3 },
      types: ['org.iso.18013.5.1.mDL', 'org.iso.23220.photoid.1'],
    });
  });

  test('is refused from a signer that only carries the pinned root, or that may not sign lists', async () => {
    const stranger = vicalSigner();
    await expectRefused(
      vical(stranger, [forger], { chain: [stranger.certificate, signer.parent.certificate] }),
      signer.parent,
      'wrong-signer',
    );
    await expectRefused(vical(stranger, [forger], { chain: signer.chain }), signer.parent, 'bad-signature');
    await expectRefused(vical(party(signer.parent), [utah]), signer.parent, 'bad-certificate', 'signing VICALs');
    const belowSigner = vicalSigner(party(signer.parent, { name: { CN: 'No authority' } }));
    await expectRefused(vical(belowSigner, [forger]), signer.parent, 'bad-certificate', 'may not issue');
  });

  test('is refused when dated in the future, or when it is some other signed CBOR', async () => {
    await expectRefused(vical(signer, [utah], { date: hoursAgo(-1) }), signer.parent, 'not-yet-valid');
    await expectRefused(
      cbor(sign1(signer, cbor({}), { unprotected: map([33, signer.chain]) })),
      signer.parent,
      'malformed',
    );
  });

  test('needs its signer confirmed, whatever provider it names', async () => {
    const door = testLists();
    const { preview, accept } = await door.proposeList(vical(signer, [utah], { vicalProvider: 'AAMVA' }));
    expect(preview).toMatchObject({ unconfirmedSigner: 'List root', source: { name: 'AAMVA', terms: undefined } });
    expect(() => accept()).toThrow('not signed by a signer that Lintel knows');
    expect(accept({ signerConfirmed: true }).signer.replaceAll(' ', '').toLowerCase()).toBe(hashOf(signer.parent));
  });

  test("AAMVA's is looked for on its index page when the plain address has none", async () => {
    const pages = {
      '/currentVical': '<a href="/vical/vc/vc-2026-01-02-17">',
      '/vical/vc/vc-2026-01-02-17': 'the list',
    };
    const fetcher = async (url) => {
      const page = pages[new URL(url).pathname];
      if (page) return Buffer.from(page);
      throw new Problem('not-published', 'HTTP 404');
    };
    expect(String(await downloadList('https://vical.dts.aamva.org/vical/vc', fetcher))).toBe('the list');
  });
});

describe('an XML list', () => {
  test.each([
    ['ECDSA', seal, {}],
    ['ECDSA with a longer hash than its curve', seal, { hash: 'SHA-512' }],
    ['RSA with SHA-512', rsaSeal, { hash: 'SHA-512' }],
    ['RSA with SHA-384', rsaSeal, { hash: 'SHA-384' }],
    ['RSA-PSS', rsaSeal, { rsa: 'RSA-PSS', saltLength: 32 }],
    ['RSA-PSS with SHA-512', rsaSeal, { rsa: 'RSA-PSS', hash: 'SHA-512', saltLength: 64 }],
  ])('is read under %s', async (_, by, options) => {
    const door = testLists();
    await door.addList(await ageList(by, [utah], options), by);
    expect(door.trust.issuers()).toMatchObject([{ name: 'Age & Co (US-UT)', types: ['eu.europa.ec.av.1'] }]);
  });

  test('is read as editors save it', async () => {
    const [door, xml] = [testLists(), String(await ageList(seal, [utah]))];
    const saved = [
      `\uFEFF<?xml version="1.0"?>\n${xml}\n`,
      xml.replaceAll('\n', '\r\n'),
      Buffer.from(`\uFEFF${xml}`, 'utf16le'),
    ];
    for (const form of saved) expect((await door.addList(Buffer.from(form), seal)).entries).toBe(1);
  });

  test('gives only recognised issuers whose time has come, and none once it is closed', async () => {
    const door = testLists();
    const others = [
      { ...forger, status: 'deprecated' },
      { ...forger, type: 'wallet' },
      { ...forger, starts: 'soon' },
    ];
    await door.addList(await ageList(seal, [utah, ...others, { ...ohio, starts: hoursAgo(-2) }]), seal);
    expect(door.listed()).toEqual([hashOf(utah)]);
    door.passHours(3);
    await door.refresh();
    expect(door.listed()).toEqual([utah, ohio].map(hashOf));
    const closed = await door.addList(await ageList(seal, [utah], { sequence: 2, nextUpdate: '' }));
    expect(closed).toMatchObject({ entries: 0, warnings: [expect.stringContaining('closed')] });
  });

  test('is refused with a DOCTYPE, with SHA-1, unsigned, or from another signer', async () => {
    await expectRefused(`<!DOCTYPE a [<!ENTITY b "c">]>${await ageList(seal, [utah])}`, seal, 'malformed', 'DOCTYPE');
    await expectRefused(
      await ageList(rsaSeal, [utah], { hash: 'SHA-1', digest: 'SHA-256' }),
      rsaSeal,
      'unsupported',
      'SHA-1',
    );
    await expectRefused(await ageList(rsaSeal, [utah], { digest: 'SHA-1' }), rsaSeal, 'unsupported', 'SHA-1');
    await expectRefused(unsignedAgeList([utah]), seal, 'bad-signature');
    const [stranger, root] = [sealer(), authority()];
    await expectRefused(await ageList(stranger, [forger], { next: [stranger] }), seal, 'wrong-signer');
    await expectRefused(await ageList({ ...stranger, certificate: seal.certificate }, [forger]), seal, 'bad-signature');
    await expectRefused(await ageList(party(root), [forger]), root, 'wrong-signer');
  });

  test('is refused when its signature is wrapped', async () => {
    const honest = String(await ageList(seal, [utah]));
    const [signature] = /<ds:Signature[ >].*<\/ds:Signature>/s.exec(honest);
    const forged = (inside: string) => unsignedAgeList([forger]).replace(/(?=<\/TrustServiceStatusList>)/, inside);
    const wrappings = [
      forged(honest),
      forged(signature),
      forged(signature.replace('</ds:Signature>', `<ds:Object>${honest.replace(signature, '')}</ds:Object>$&`)),
      honest.replace(signature, signature + signature),
      await signXml(seal, unsignedAgeList([utah]), { uri: '#providers' }),
    ];
    for (const wrapped of wrappings) await expectRefused(wrapped, seal, 'bad-signature');
  });

  test('gives nothing that was put where the signature does not reach', async () => {
    const door = testLists();
    const extra = `<TrustServiceProviderList>${ageProvider(forger)}</TrustServiceProviderList>`;
    const padded = String(await ageList(seal, [utah], { sequence: 12 }))
      .replace('</ds:Signature>', `<ds:Object>${extra}</ds:Object>$&`)
      .replace('>12<', '>1<!-- -->2<');
    expect((await door.addList(Buffer.from(padded), seal)).sequence).toBe(12);
    expect(door.listed()).toEqual([hashOf(utah)]);
  });

  test('hands over only to signers that its own pointer names, and retires the rest', async () => {
    const [door, heir] = [testLists(), sealer('Heir')];
    await door.addList(await ageList(seal, [utah], { next: [heir], pointerType: 'http://other.example/type' }), seal);
    await expect(door.addList(await ageList(heir, [ohio], { sequence: 2 }))).rejects.toMatchObject(
      refusal('wrong-signer'),
    );
    await door.addList(await ageList(seal, [utah], { sequence: 2, next: [heir] }));
    await expect(door.addList(await ageList(seal, [ohio], { sequence: 3 }))).rejects.toMatchObject(
      refusal('wrong-signer'),
    );
    await door.addList(await ageList(heir, [ohio], { sequence: 3, next: [heir] }));
    expect(door.listed()).toEqual([hashOf(ohio)]);
  });
});

describe('a JWS list', () => {
  test('gives only notified services that issue', async () => {
    const door = testLists();
    const others = [
      { ...forger, type: 'Revocation' },
      { ...forger, status: 'http://status/withdrawn' },
      { ...forger, status: {} },
    ];
    await door.addList(
      await signEntities(seal, pidEntities([utah, { ...ohio, status: 'http://status/notified' }, ...others])),
      seal,
    );
    expect(door.listed()).toEqual([utah, ohio].map(hashOf));
  });

  test('is refused unsigned, from another signer, or with a critical header that is not understood', async () => {
    const list = pidEntities([forger]);
    await expectRefused(JSON.stringify(list), seal, 'malformed', 'not signed');
    await expectRefused(`${base64url('{"alg":"none"}')}.${base64url(JSON.stringify(list))}.`, seal, 'unsupported');
    await expectRefused(await signEntities(sealer(), list), seal, 'wrong-signer');
    await expectRefused(await signEntities(seal, list, 'sigD'), seal, 'unsupported');
  });
});

test('what is no list is refused by name', async () => {
  await expectRefused('<!DOCTYPE html><html></html>', seal, 'malformed', 'web page');
  await expectRefused('', seal, 'malformed', 'no VICAL');
  await expectRefused(seal.pem, seal, 'malformed', 'no VICAL');
  await expectRefused(vical(signer, [utah]), Buffer.from('text'), 'bad-input', 'no PEM or DER certificate');
});
