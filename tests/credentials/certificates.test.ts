import { generateKeyPairSync, X509Certificate } from 'node:crypto';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createKeyring } from '../../src/credentials/keyring.ts';
import { verifyPresented } from '../../src/credentials/verify.ts';
import { trustedIssuer } from '../../src/credentials/trust-material.ts';
import { map, mdl, mdocToken, signClaim169, signMdoc } from '../support/issuers/cbor.ts';
import { issuerId, newKey, now } from '../support/issuers/keys.ts';
import {
  alternativeNames,
  authority,
  constraints,
  der,
  extension,
  general,
  licenceSigner,
  onCurve,
  party,
  purposes,
} from '../support/issuers/pki.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';
import { outcome, outcomeOf, scan, town, verify } from './support.ts';

const refused = 'invalid: bad-certificate';
const registry = 'https://registry.example';
const device = newKey('ES256');
const root = authority();
const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
const { dns, uri, email, ip, directory } = general;

const entry = (anchor, changes = {}) => trustedIssuer({ id: 'x509:root', anchors: [anchor.pem], ...changes });
const licence = (signer, options = {}) => mdocToken(signMdoc(signer, device, options));
const badge = (signer) => mdocToken(signMdoc(signer, device, { mso: { docType: 'org.example.badge' } }).issuerSigned);
const sdJwt = (signer, { iss = registry, x5c = signer.chain.map((one) => one.toString('base64')) } = {}) =>
  signSdJwt(signer, { payload: { iss }, header: { x5c } });
const under = (anchor, token, changes = {}) => outcomeOf(token, { trust: entry(anchor, changes) });
const named = (parent, ...names) => party(parent, { extensions: names.length ? [alternativeNames(...names)] : [] });

describe('extended key usage', () => {
  const [reader, server, client] = ['1.0.18013.5.1.6', '1.3.6.1.5.5.7.3.1', '1.3.6.1.5.5.7.3.2'];
  test.each([
    [[reader], refused, refused],
    [[reader, '1.0.23220.4.1.6'], refused, refused],
    [[reader, client], refused, refused],
    [[server, client], refused, 'valid'],
    [[client, '1.0.18013.5.1.2'], 'valid', 'valid'],
    [['1.3.130.2.0.0.1.2'], 'valid', 'valid'],
    [[], 'valid', 'valid'],
  ])('%j gives %s for an mdoc and %s for an SD-JWT', async (ids, ...expected) => {
    const signer = party(root, { extensions: ids.length ? [purposes(...ids)] : [] });
    expect([await under(root, badge(signer)), await under(root, sdJwt(signer))]).toEqual(expected);
  });

  test('one that cannot be read refuses the signer', async () => {
    const signer = party(root, { extensions: [extension('2.5.29.37', der(0x30, [6, 9]))] });
    expect(await under(root, badge(signer))).toBe(refused);
  });
});

describe('a chain beside pinned keys', () => {
  const signer = licenceSigner(root);
  const keyring = (pinned) => createKeyring([town({}, pinned), entry(root)]);
  const check = (token, pinned) => verifyPresented({ kind: 'tokens', tokens: [token] }, { keyring: pinned, now });
  const issuerOf = async (...given) => (await check(...given)).credentials[0].proven?.issuer.id;

  test('spares the keys of other issuers a signature check', async () => {
    const trust = keyring(newKey('ES256'));
    const [pinned] = trust.issuers[0].keys;
    const used = vi.spyOn(pinned.key, 'material', 'get');
    expect(await issuerOf(licence(signer), trust)).toBe('x509:root');
    expect(used).not.toHaveBeenCalled();
  });

  test('leaves the first entry that holds the signer in front', async () => {
    expect(await issuerOf(licence(signer), keyring({ jwk: signer.pair.publicKey.export({ format: 'jwk' }) }))).toBe(
      issuerId,
    );
  });

  test('does not rule out a pinned key that made the signature', async () => {
    const pinned = newKey('ES256');
    expect(await issuerOf(licence({ ...pinned, chain: signer.chain }), keyring(pinned))).toBe(issuerId);
  });
});

describe('a driving licence', () => {
  const state = authority({ name: { ST: 'NL-UT' } });
  const country = (issuing_country) => ({ elements: { issuing_country } });
  test.each([
    ['a signer with no usage', party(state), {}, 'not one for signing driving'],
    ['a signer of another country', licenceSigner(state, { name: { C: 'BE' } }), {}, 'authority is of another country'],
    ['a signer of no country', licenceSigner(state, { name: { C: '' } }), {}, 'authority is of another country'],
    ['a signer of another state', licenceSigner(state, { name: { ST: 'NL-GR' } }), {}, 'another state'],
    ['another issuing country', licenceSigner(state), country('BE'), 'names another country'],
    [
      'a signature older than its signer',
      licenceSigner(state, { from: '2025-01-01' }),
      {},
      'when the licence was signed',
    ],
  ])('is refused for %s', async (_, signer, options, cause) => {
    const { reasons } = await verify(licence(signer, options), { trust: entry(state) });
    expect(reasons).toEqual([{ code: 'bad-certificate', message: expect.stringContaining(cause) }]);
  });

  test('needs no state, and the rules spare other documents and a signer that is the anchor', async () => {
    expect(await under(state, licence(licenceSigner(state, { name: { C: 'nl' } }), country('NL')))).toBe('valid');
    const foreign = party(state, { name: { C: 'NO' } });
    expect(await under(state, badge(foreign))).toBe('valid');
    expect(await under(foreign, licence(foreign, country('DK')))).toBe('valid');
  });
});

describe('a signer under the anchor of a named issuer', () => {
  test.each([
    ['no alternative name', [], 'valid'],
    ['its host', [dns('other.example'), dns('Registry.Example')], 'valid'],
    ['its address', [uri(`${registry}/`)], 'valid'],
    ['a wildcard', [dns('*.example')], 'valid'],
    ['another host', [dns('mallory.example')], refused],
    ['a host that starts like it', [uri(`${registry}.mallory.example`)], refused],
    ["another tenant's path", [uri(`${registry}/mallory`)], refused],
    ["another's mailbox", [email('a@mallory.example')], refused],
    ['another host and its mailbox', [dns('mallory.example'), email('a@registry.example')], refused],
  ])('with %s', async (_, names, expected) => {
    expect(await under(root, sdJwt(named(root, ...names)), { id: registry })).toBe(expected);
  });

  test('is held to its name under an alias, a did:web, and in a document that names no issuer', async () => {
    const [mallory, did] = [named(root, dns('mallory.example')), 'did:web:registry.example'];
    expect(await under(root, sdJwt(mallory), { aliases: [registry] })).toBe(refused);
    expect(await under(root, sdJwt(mallory, { iss: did }), { id: did })).toBe(refused);
    expect(await under(root, sdJwt(named(root, dns('registry.example')), { iss: did }), { id: did })).toBe('valid');
    expect(await under(root, badge(mallory), { id: registry })).toBe(refused);
  });
});

describe('name constraints', () => {
  test.each([
    [{ permitted: [dns('registry.example')] }, [dns('id.registry.example')], 'valid'],
    [{ permitted: [dns('registry.example')] }, [dns('notregistry.example')], refused],
    [{ permitted: [dns('example')], excluded: [dns('bad.example')] }, [dns('a.bad.example')], refused],
    [{ excluded: [dns('bad.example')] }, [dns('*.example')], refused],
    [{ permitted: [uri('.example')] }, [uri(registry)], 'valid'],
    [{ permitted: [uri('.example')] }, [uri('urn:registry')], refused],
    [{ permitted: [email('registry.example')] }, [email('a@mallory.example')], refused],
    [{ permitted: [ip(192, 0, 2, 0, 255, 255, 255, 0)] }, [ip(192, 0, 2, 7)], 'valid'],
    [{ permitted: [ip(192, 0, 2, 0, 255, 255, 255, 0)] }, [ip(192, 0, 3, 7)], refused],
    [{ permitted: [directory({ C: 'nl' })] }, [], 'valid'],
    [{ permitted: [directory({ C: 'BE' })] }, [], refused],
  ])('count in an anchor and in an authority below it: case %#', async (limits, names, expected) => {
    const extensions = [constraints(limits)];
    const [anchor, middle] = [authority({ extensions }), authority({ parent: root, extensions })];
    expect(await under(anchor, badge(named(anchor, ...names)))).toBe(expected);
    expect(await under(root, badge(named(middle, ...names)))).toBe(expected);
  });

  test('also hold for the name that a signer with none of its own claims', async () => {
    const anchor = authority({ extensions: [constraints({ permitted: [dns('gov.example')] })] });
    expect(await under(anchor, sdJwt(named(anchor)))).toBe(refused);
    expect(await under(anchor, sdJwt(named(anchor), { iss: 'https://id.gov.example' }))).toBe('valid');
  });
});

test('one authority in two entries, each limited to a type, works in either order', async () => {
  const entries = [
    entry(root, { id: 'x509:a', types: [mdl.docType] }),
    entry(root, { id: 'x509:b', types: ['Ticket'] }),
  ];
  const signer = licenceSigner(root);
  for (const trust of [entries, entries.toReversed()]) {
    const entryOf = async (token) => (await verify(token, { trust })).credentials[0].proven.issuer.id;
    expect([await entryOf(licence(signer)), await entryOf(sdJwt(signer))]).toEqual(['x509:a', 'x509:b']);
    expect(await outcomeOf(badge(signer), { trust })).toBe('unknown-key: type-not-trusted');
    expect(await outcomeOf(licence(party(root)), { trust })).toBe(refused);
  }
});

describe('a chain', () => {
  const middle = authority({ parent: root });
  const signer = party(middle);
  const x5cOf = (parties) => parties.map(({ certificate }) => certificate.toString('base64'));

  test('may come in any order, with repeats, or as PEM text', async () => {
    const chains = [
      [root, middle, signer],
      [middle, signer],
      [root, signer, middle, signer],
    ].map(x5cOf);
    for (const x5c of [...chains, [signer.pem, middle.pem], [middle.pem + signer.pem]]) {
      expect(await under(root, sdJwt(signer, { x5c }))).toBe('valid');
    }
    expect(await under(root, badge({ ...signer, chain: [root.certificate, ...signer.chain.toReversed()] }))).toBe(
      'valid',
    );
  });

  test('is followed past a cross-certificate that leads elsewhere', async () => {
    const cross = authority({ parent: authority({ name: { CN: 'Elsewhere' } }), name: middle.name, pair: middle.pair });
    expect(await under(root, sdJwt(signer, { x5c: x5cOf([signer, cross, middle]) }))).toBe('valid');
  });

  test("lends no trust to a stranger's certificate beside it", async () => {
    const stranger = party(undefined, { name: { CN: 'Stranger' } });
    for (const parties of [
      [stranger, signer, middle],
      [signer, middle, stranger],
    ]) {
      expect(await under(root, sdJwt(stranger, { x5c: x5cOf(parties) }))).not.toBe('valid');
    }
  });
});

describe('algorithms', () => {
  afterEach(() => vi.restoreAllMocks());

  test.each([
    ['secp256k1', onCurve('secp256k1'), 'ecdsa'],
    ['brainpoolP256r1', onCurve('brainpoolP256r1'), 'ecdsa-sha512'],
    ['brainpoolP384r1', onCurve('brainpoolP384r1'), 'ecdsa'],
    ['P-256 with explicit parameters', onCurve('P-256', { paramEncoding: 'explicit' }), 'ecdsa'],
    ['Ed25519', generateKeyPairSync('ed25519'), 'ed25519'],
    ['RSA', rsa, 'rsa-sha384'],
    ['RSA-PSS with a short salt', rsa, 'pss-salt-20'],
  ])('an authority on %s needs nothing that BoringSSL lacks', async (_, pair, scheme) => {
    const uses = [
      vi.spyOn(X509Certificate.prototype, 'verify'),
      vi.spyOn(X509Certificate.prototype, 'publicKey', 'get'),
    ];
    const anchor = authority({ pair, scheme });
    const signer = party(anchor);
    expect(await under(anchor, badge(signer))).toBe('valid');
    const altered = Buffer.from(signer.certificate);
    altered.write('Singer', altered.indexOf('Signer'));
    expect(await under(anchor, badge({ ...signer, chain: [altered] }))).toBe('unknown-key: untrusted-issuer');
    for (const use of uses) expect(use).not.toHaveBeenCalled();
  });

  test('SHA-1, and a curve that is not supported, are named', async () => {
    const weak = authority({ scheme: 'ecdsa-sha1' });
    expect((await verify(badge(party(weak)), { trust: entry(weak) })).reasons[0].message).toContain('SHA-1');
    expect(await under(root, badge(party(root, { pair: onCurve('brainpoolP320r1') })))).toBe('invalid: unsupported');
  });

  test.each([
    ['brainpoolP256r1', 'ES256', -7, 'valid'],
    ['brainpoolP384r1', 'ES384', -35, 'valid'],
    ['brainpoolP512r1', 'ES512', -36, 'valid'],
    ['brainpoolP256r1', 'ES256', -265, 'valid'],
    ['P-256', 'ES256', -9, 'valid'],
    ['P-384', 'ES384', -51, 'valid'],
    ['P-521', 'ES512', -52, 'valid'],
    ['brainpoolP256r1', 'ES256', -9, 'invalid: bad-signature'],
  ])('a signer on %s, hashing as %s, under COSE algorithm %i is %s', async (curve, alg, id, expected) => {
    const signer = party(root, { pair: onCurve(curve), alg });
    const code = signClaim169(signer, { header: map([1, id]), unprotected: map([33, signer.chain]) });
    expect(outcome(await scan(code, { trust: town({ keys: [], anchors: [root.pem] }) }))).toBe(expected);
  });

  test.each(['RS384', 'RS512', 'PS384', 'PS512'])('%s, as jose signs it', async (alg) => {
    const { SignJWT } = await import('jose');
    const trust = town({}, newKey('RS256', rsa));
    const jwt = await new SignJWT({ iss: trust.id, vct: 'Ticket' })
      .setProtectedHeader({ alg, typ: 'dc+sd-jwt' })
      .sign(rsa.privateKey);
    expect(await outcomeOf(`${jwt}~`, { trust })).toBe('valid');
  });
});

test.each([
  [4, 'valid'],
  [6, refused],
])('a signer whose certificate starts in %i minutes gives %s', async (minutes, expected) => {
  const signer = party(root, { from: new Date(+now + minutes * 60_000).toISOString() });
  expect(await under(root, sdJwt(signer))).toBe(expected);
});

test.each([
  ['http://registry.example', 'valid'],
  ['http://mallory.example', refused],
  ['urn:registry', 'valid'],
])('name constraints hold for an issuer with a host under any scheme: %s', async (iss, expected) => {
  const limited = authority({ extensions: [constraints({ permitted: [dns('registry.example')] })] });
  expect(await under(limited, sdJwt(party(limited), { iss }))).toBe(expected);
});

test('an authority that inhibits anyPolicy still leads to the anchor', async () => {
  const middle = authority({ parent: root, extensions: [extension('2.5.29.54', der(2, [0]), true)] });
  expect(await under(root, sdJwt(party(middle)))).toBe('valid');
});
