// Certificates and CRLs written byte by byte and signed by OpenSSL, for the forms that no certificate library will make.
import { constants, generateKeyPairSync, randomBytes, sign, X509Certificate } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { cbor, map, sign1, tagged } from './cbor.ts';
import { seconds, validity } from './keys.ts';

export function der(tag: number, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const size = body.length;
  const digits = [size >> 16, size >> 8, size].filter(Boolean);
  return Buffer.concat([Buffer.of(tag, ...(size < 128 ? [size] : [0x80 + digits.length, ...digits])), body]);
}
export const sequence = (...parts) => der(0x30, ...parts);
const base128 = (arc) => (arc < 128 ? [arc] : [...base128(arc >> 7).map((byte) => byte | 128), arc & 127]);
function oid(text) {
  const [first, second, ...rest] = text.split('.').map(Number);
  return der(6, [first * 40 + second, ...rest].flatMap(base128));
}
const time = (date) => der(0x18, new Date(date).toISOString().replace(/[-:T]|\.\d+/g, ''));
const attributes = { C: '2.5.4.6', ST: '2.5.4.8', O: '2.5.4.10', CN: '2.5.4.3' };
const nameOf = (name) =>
  sequence(
    ...Object.entries(name)
      .filter(([, text]) => text)
      .map(([type, text]) => der(0x31, sequence(oid(attributes[type]), der(0x0c, text)))),
  );

export const extension = (id, value, critical = false) =>
  sequence(oid(id), critical ? der(1, [255]) : [], der(4, value));
export const general = {
  email: (text) => der(0x81, text),
  dns: (text) => der(0x82, text),
  uri: (text) => der(0x86, text),
  ip: (...bytes) => der(0x87, bytes),
  directory: (name) => der(0xa4, nameOf(name)),
};
export const purposes = (...ids) => extension('2.5.29.37', sequence(...ids.map(oid)), true);
export const alternativeNames = (...names) => extension('2.5.29.17', sequence(...names));
export const crlAt = (url) => extension('2.5.29.31', sequence(sequence(der(0xa0, der(0xa0, general.uri(url))))));
const subtrees = (tag, names) => (names.length ? der(tag, ...names.map((name) => sequence(name))) : []);
export const constraints = ({ permitted = [], excluded = [] }) =>
  extension('2.5.29.30', sequence(subtrees(0xa0, permitted), subtrees(0xa1, excluded)), true);
export const signsLicences = purposes('1.0.18013.5.1.2');

export const onCurve = (namedCurve, options = {}) => generateKeyPairSync('ec', { namedCurve, ...options });
const sha256 = sequence(oid('2.16.840.1.101.3.4.2.1'));
const pss = sequence(
  der(0xa0, sha256),
  der(0xa1, sequence(oid('1.2.840.113549.1.1.8'), sha256)),
  der(0xa2, der(2, [20])),
);
const schemes = {
  ecdsa: [sequence(oid('1.2.840.10045.4.3.2')), 'sha256'],
  'ecdsa-sha1': [sequence(oid('1.2.840.10045.4.1')), 'sha1'],
  'ecdsa-sha512': [sequence(oid('1.2.840.10045.4.3.4')), 'sha512'],
  ed25519: [sequence(oid('1.3.101.112')), null],
  'rsa-sha384': [sequence(oid('1.2.840.113549.1.1.12'), der(5)), 'sha384'],
  'pss-salt-20': [
    sequence(oid('1.2.840.113549.1.1.10'), pss),
    'sha256',
    { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 20 },
  ],
};

function signedBy({ pair, scheme }, fields) {
  const [algorithm, digest, options] = schemes[scheme];
  const body = sequence(...fields(algorithm));
  return sequence(body, algorithm, der(3, [0], sign(digest, body, { key: pair.privateKey, ...options })));
}

/** A key with its certificate and its `chain` short of the root. It signs credentials as `alg`, and certificates by `scheme`. */
export function party(
  parent,
  { name = {}, extensions = [], pair = onCurve('P-256'), scheme = 'ecdsa', alg = 'ES256', from = validity.from } = {},
) {
  const self = { pair, scheme, name: { C: 'NL', CN: 'Signer', ...name }, serial: Buffer.of(0x40, ...randomBytes(8)) };
  const certificate = signedBy(parent ?? self, (algorithm) => [
    ...[der(0xa0, der(2, [2])), der(2, self.serial), algorithm, nameOf((parent ?? self).name)],
    ...[sequence(time(from), time(validity.until)), nameOf(self.name)],
    pair.publicKey.export({ format: 'der', type: 'spki' }),
    extensions.length ? der(0xa3, sequence(...extensions)) : [],
  ]);
  return {
    ...{ ...self, parent, alg, certificate },
    pem: new X509Certificate(certificate).toString(),
    chain: [certificate, ...(parent?.parent ? parent.chain : [])],
    sign: (data) => sign(`sha${alg.slice(-3)}`, Buffer.from(data), { key: pair.privateKey, dsaEncoding: 'ieee-p1363' }),
  };
}

export const authority = ({ parent = undefined, name = {}, extensions = [], ...options } = {}) =>
  party(parent, {
    name: { CN: parent ? `Under ${parent.name.CN}` : 'Root', ...name },
    extensions: [extension('2.5.29.19', sequence(der(1, [255])), true), ...extensions],
    ...options,
  });

export const licenceSigner = (parent, options = {}) => party(parent, { extensions: [signsLicences], ...options });

export function crlOf(
  issuer,
  revoked = [],
  { number = 1, from = validity.from, until = validity.until, extensions = [] } = {},
) {
  const entries = revoked.map(({ serial }) => sequence(der(2, serial), time(from)));
  return signedBy(issuer, (algorithm) => [
    ...[der(2, [1]), algorithm, nameOf(issuer.name), time(from), time(until)],
    entries.length ? sequence(Buffer.concat(entries)) : [],
    der(0xa0, sequence(extension('2.5.29.20', der(2, [number])), ...extensions)),
  ]);
}

export const crlPem = (crl) => `-----BEGIN X509 CRL-----\n${crl.toString('base64')}\n-----END X509 CRL-----\n`;

function listCwt(signer, url, list, { type, until = validity.until }) {
  const payload = cbor(map([2, url], [6, seconds(validity.from)], [4, seconds(until)], list));
  return cbor(tagged(18, sign1(signer, payload, { header: map([1, -7], [16, type], [33, signer.chain]) })));
}

/** One bit an entry, for indexes below 8. */
export function statusCwt(signer, url, set = [], options = {}) {
  const lst = deflateSync(Buffer.of(set.reduce((byte, index) => byte | (1 << index), 0)));
  return listCwt(signer, url, [65533, { bits: 1, lst }], { type: 'application/statuslist+cwt', ...options });
}

export const identifierCwt = (signer, url, ids = []) =>
  listCwt(signer, url, [65530, { identifiers: map(...ids.map((id) => [id, {}])) }], {
    type: 'application/identifierlist+cwt',
  });
