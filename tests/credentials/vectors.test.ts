import { describe, expect, test } from 'vitest';
import { namedAttributes } from '../../src/credentials/formats/claim169/attributes.ts';
import { decodeBitstring, decodeTokenList } from '../../src/credentials/status/bits.ts';
import { isPicture } from '../../src/media/image/type.ts';
import { findCredentialCode } from '../../src/credentials/input/picture.ts';
import { readKeyFile } from '../../src/trust/key-file.ts';
import { readDocument, runIssuers } from '../../src/trust/run-material.ts';
import { hasVectors, readVector, readVectorJson } from '../support/vectors.ts';
import { verifyAs } from './support.ts';

const sets = [
  'claim169',
  'pixelpass',
  'inji-presentations',
  'ldp',
  'sd-jwt',
  'mdoc',
  'jwt-vc',
  'status',
  'trust-lists',
  'field',
];
const casesOf = (set, file = 'cases.json') => (hasVectors ? readVectorJson(set, file) : [{}]);

async function check(set, { input, keys = [], documents = {}, at, nonce, audience, session }) {
  const trust = runIssuers(
    keys.map((file) => readKeyFile(readVector(set, file))),
    Object.entries(documents).map(([id, file]) => readDocument(id, readVector(set, file))),
  );
  const { sessionTranscriptHex, readerEphemeralKey } = session ? readVectorJson(set, session) : {};
  const mdoc = session && {
    mdocTranscripts: [Buffer.from(sessionTranscriptHex, 'hex')],
    mdocReaderKey: readerEphemeralKey,
  };
  const binding = nonce || session ? { nonce, audience, ...mdoc } : undefined;
  const bytes = readVector(set, input);
  const presented = isPicture(bytes)
    ? { kind: 'code', bytes: await findCredentialCode(bytes).catch(() => Buffer.of()) }
    : { kind: 'file', bytes };
  return verifyAs(presented, { trust, binding, at });
}

describe.skipIf(!hasVectors)("other people's credentials", () => {
  describe.each(sets)('%s', (set) => {
    test.each(casesOf(set))('$name is $expect', async (vector) => {
      const { status, holder, credentials } = await check(set, vector);
      expect(status).toBe(vector.expect);
      if (status !== 'valid') return;
      const [{ claims, checks, unsigned }] = credentials;
      const { iss, issuer, sub, vct, ...expected } = vector.claims ?? {};
      expect(claims).toMatchObject(expected);
      expect(unsigned).toEqual(expect.arrayContaining(vector.unsigned ?? []));
      expect(holder).toBe(vector.session ? 'subject' : (vector.holder ?? holder));
      expect(checks.revocation).toBe(vector.revocation ?? checks.revocation);
    });
  });

  const named = (set, name) =>
    check(
      set,
      casesOf(set).find((vector) => vector.name === name),
    );

  test("Certify's face is shown as the PNG that it is, not as the JPEG that it is called", async () => {
    expect((await named('claim169', 'certify-face')).credentials[0].proven.face).toMatch(/^data:image\/png;base64,/);
  });

  test("the farmer context's claims are known to be exchangeable", async () => {
    expect(
      (await named('ldp', 'certify-ed25519-2018')).credentials[0].proven.interchangeable.flat().length,
    ).toBeGreaterThan(1);
  });

  test('a MAC under another transcript is refused', async () => {
    const vector = casesOf('mdoc').find(({ name }) => name === 'iso-annex-d-device-mac');
    const { readerEphemeralKey } = readVectorJson('mdoc', vector.session);
    const trust = runIssuers([readKeyFile(readVector('mdoc', vector.keys[0]))], []);
    const binding = { mdocTranscripts: [Buffer.from('83f6f6f6', 'hex')], mdocReaderKey: readerEphemeralKey };
    const { reasons } = await verifyAs(
      { kind: 'file', bytes: readVector('mdoc', vector.input) },
      { trust, binding, at: vector.at },
    );
    expect(reasons[0].code).toBe('holder-proof-invalid');
  });

  test.each(casesOf('status', 'encodings.json'))(
    'a $kind of $bits bits',
    ({ kind, bits = 1, encoded, entries, nonZero }) => {
      const valueAt = kind === 'token-status-list' ? decodeTokenList(encoded) : decodeBitstring(encoded);
      const found = {};
      for (let index = 0; index < entries; index++) if (valueAt(index, bits) !== 0) found[index] = valueAt(index, bits);
      expect(found).toEqual(Object.fromEntries(Object.entries(nonZero).filter(([, value]) => value)));
      expect(valueAt(entries, bits)).toBeUndefined();
    },
  );
});

test('Claim 169 attributes have their names, and a text key cannot replace a numbered one', () => {
  const face = new Map([[0, Buffer.from('hi')]]);
  expect(
    namedAttributes(
      new Map([
        [4, 'Ada'],
        ['fullName', 'Eve'],
        [9, '1'],
        [62, face],
        [99, true],
        ['8', '1990'],
      ]),
    ),
  ).toEqual({
    fullName: 'Ada',
    gender: 1,
    face: [{ data: 'aGk' }],
    99: true,
    dateOfBirth: '1990',
  });
});
