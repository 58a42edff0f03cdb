// Whatever is done to a signed credential, it is refused, or everything that counts is as it was signed.
import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createKeyring } from '../../src/credentials/keyring.ts';
import { verifyPresented } from '../../src/credentials/verify.ts';
import { damagedBytes, damagedJson, damagedText, fuzz } from '../support/fuzz.ts';
import { cbor, signCwt, signMdoc, toCode } from '../support/issuers/cbor.ts';
import { asAuthority, certified } from '../support/issuers/certificates.ts';
import { base64url, newKey, now, person } from '../support/issuers/keys.ts';
import { presentLinked, signLinked, ticket, ticket2 } from '../support/issuers/linked-data.ts';
import { bindSdJwt, presentJwt, signJwtVc, signSdJwt } from '../support/issuers/tokens.ts';
import { key, request, town } from './support.ts';

const root = await certified('Root', { extensions: asAuthority() });
const holder = newKey();
const keyring = createKeyring([town({ anchors: [root.pem] }), town({ id: 'did:web:town.exampl' }, newKey())]);
const subject = { credentialSubject: { id: holder.did, ...person } };
const linked = await signLinked(ticket(subject), key);
const [jwt, sdJwt] = [signJwtVc(key), signSdJwt(key, { holder })];

const token = (value) => ({ kind: 'tokens', tokens: [value] });
const code = (bytes) => ({ kind: 'code', bytes: Buffer.from(toCode(bytes)) });
const file = (bytes) => ({ kind: 'file', bytes });
const asIs = (value) => fc.oneof(damagedJson(value), damagedText(JSON.stringify(value)));

/** Edits inside each base64 part too, where they change the meaning and not only the spelling. */
function damagedCompact(text: string) {
  const parts = text.split(/([.~])/);
  // A random signature can start like JSON.
  const isJson = (part) => /^(eyJ|Wy)/.test(part) && isUtf8(Buffer.from(part, 'base64url'));
  const inside = parts.flatMap((part, at) =>
    isJson(part)
      ? [
          damagedJson(JSON.parse(Buffer.from(part, 'base64url'))).map((json) =>
            parts.with(at, base64url(JSON.stringify(json))).join(''),
          ),
        ]
      : [],
  );
  return fc.oneof(damagedText(text), ...inside);
}

/** RFC 9901 §8.2. */
function inJsonForm(compact: string) {
  const [signed, ...disclosures] = compact.split('~').filter(Boolean);
  const [header, payload, signature] = signed.split('.');
  return { protected: header, payload, signature, header: { disclosures } };
}

const samples = [
  ['JSON-LD', linked, asIs, token],
  ['Data Integrity', await signLinked(ticket2(subject), key, { cryptosuite: 'eddsa-rdfc-2022' }), asIs, token],
  ['JCS', await signLinked(ticket2(subject), key, { cryptosuite: 'eddsa-jcs-2022' }), asIs, token],
  ['JSON-LD presentation', await presentLinked([linked], holder, request), asIs, token, request],
  ['JWT VC', jwt, damagedCompact, token],
  ['JWT presentation', presentJwt([jwt], holder, request), damagedCompact, token, request],
  ['SD-JWT', sdJwt, damagedCompact, token],
  ['SD-JWT with key binding', bindSdJwt(sdJwt, holder, request), damagedCompact, token, request],
  ['SD-JWT in JSON', inJsonForm(sdJwt), damagedJson, (value) => file(Buffer.from(JSON.stringify(value)))],
  ['mdoc', cbor(signMdoc(await certified('Signer', { parent: root }), newKey('ES256'))), damagedBytes, file],
  ['Claim 169', signCwt(key), damagedBytes, code],
  ['QR text', Buffer.from(toCode(signCwt(key))), damagedBytes, (bytes) => ({ kind: 'code', bytes })],
];

describe.each(samples)('%s', (_, sample, damage, present, binding) => {
  const check = (value, at = now) => verifyPresented(present(value), { keyring, now: at, binding });

  test('is never accepted with a changed claim, date or issuer', async () => {
    const [original] = (await check(sample)).credentials;
    expect(original.status).toBe('valid');
    await fuzz(damage(sample), async (changed) => {
      const { status, credentials } = await check(changed);
      if (status !== 'valid') return;
      const [{ claims, types, proven }] = credentials;
      expect([proven.issuer, proven.identity, types]).toEqual([
        original.proven.issuer,
        original.proven.identity,
        original.types,
      ]);
      // A holder may withhold a claim, or write it as a list of one.
      for (const [name, value] of Object.entries(claims)) expect([value].flat()).toEqual([original.claims[name]]);
      expect((await check(changed, new Date('2091-01-01'))).status).not.toBe('valid');
      expect((await check(changed, new Date('2019-01-01'))).status).not.toBe('valid');
    });
  });
});

test('noise is refused with a reason', () =>
  fuzz(
    fc.oneof(
      fc.uint8Array().map(code),
      fc.uint8Array().map(file),
      fc.jsonValue().map((json) => token(JSON.parse(JSON.stringify(json)))),
    ),
    async (presented) => {
      const { status, reasons } = await verifyPresented(presented, { keyring, now });
      expect([status === 'valid', reasons.length > 0]).toEqual([false, true]);
    },
  ));
