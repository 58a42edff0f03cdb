import fc from 'fast-check';
import { expect, test } from 'vitest';
import { signJwt } from '../../src/crypto/jws.ts';
import { parseWith } from '../../src/base/schema.ts';
import { parseBirthDate } from '../../src/passes/birth-date.ts';
import { readAuthorizationRequest } from '../../src/protocols/openid4vci/authorization.ts';
import { requestedFormat, verifyProof } from '../../src/passes/download/credential-request.ts';
import { defaultPassType, passTypeSchema } from '../../src/passes/pass-type.ts';
import { readPeople } from '../../src/passes/import/people.ts';
import { eventDateSchema, validPeriod } from '../../src/passes/validity.ts';
import { decodeImage, encodePng, encodeWebp } from '../../src/media/image/codecs.ts';
import { generateSigningKey } from '../../src/crypto/signing-key.ts';
import { damagedBytes, damagedJson, damagedText, fuzz, orRefusal } from '../support/fuzz.ts';

const now = new Date('2026-06-01');

test('any day survives each way of writing it', () =>
  fuzz(fc.date({ min: new Date('1900-01-01'), max: now, noInvalidDate: true }), (date) => {
    const iso = date.toISOString().slice(0, 10);
    const [year, month, day] = iso.split('-');
    const spellings = [
      [iso],
      [year + month + day],
      [`${day}.${month}.${year}`, 'dmy'],
      [`${+month}/${+day}/${year}`, 'mdy'],
    ];
    return spellings.every(([text, order]) => parseBirthDate(text, now, order) === iso);
  }));

test('a damaged spreadsheet gives tidy people or a refusal', () =>
  fuzz(damagedText('ID,Full Name,DOB,Sex\n7,Ada King,15 May 1990,F\n8,Bo Li,25/04/1990,2'), (text) =>
    orRefusal(() => {
      const { rows } = readPeople(
        text.split('\n').map((row, at) => ({ line: at + 1, cells: row.split(',') })),
        { now },
      );
      for (const { values } of rows.filter(({ problem }) => !problem)) {
        const { fullName, dateOfBirth = '2000-01-01' } = values;
        expect(`${dateOfBirth} ${fullName}`).toMatch(/^\d{4}-\d\d-\d\d \P{Cc}+$/u);
      }
    }),
  ));

test('a damaged pass type has labels that are safe as file names, or is refused', () =>
  fuzz(damagedJson(defaultPassType), async (value) => {
    const type = await orRefusal(() => parseWith(passTypeSchema, value, 'The pass type'));
    return !type || type.codes.every(({ label }) => /^[\w-]+$/.test(label));
  }));

test('a damaged photo gives whole pixels or a refusal', async () => {
  const pixels = { width: 8, height: 8, data: Buffer.from(Array.from({ length: 256 }, (_, at) => at)) };
  await fuzz(damagedBytes(encodePng(pixels), await encodeWebp(pixels, 50)), async (bytes) => {
    const image = await orRefusal(() => decodeImage(bytes));
    return !image || image.data.length === image.width * image.height * 4;
  });
});

test('a damaged sign-in request has PKCE, or is refused', () => {
  const query = `response_type=code&client_id=w&redirect_uri=app:/back&code_challenge_method=S256&code_challenge=${'a'.repeat(43)}`;
  return fuzz(damagedText(query), async (text) => {
    const request = await orRefusal(() => readAuthorizationRequest(Object.fromEntries(new URLSearchParams(text))));
    return !request || request.codeChallenge.length === 43;
  });
});

test('a damaged credential request never proves another key or nonce', () => {
  const key = generateSigningKey('EdDSA');
  const jwt = signJwt(
    { typ: 'openid4vci-proof+jwt', jwk: key.publicKey.jwk },
    { aud: 'issuer', iat: 1, nonce: 'n' },
    key,
  );
  const request = (token) => ({ credential_configuration_id: 'Pass_ldp_vc', proofs: { jwt: [token] } });
  const requests = fc.oneof(
    damagedText(jwt).map(request),
    damagedJson(request(jwt), { format: 'ldp_vc', proof: { jwt } }),
  );
  return fuzz(requests, async (value) => {
    const proof = await orRefusal(() => verifyProof(value, 'issuer', requestedFormat(value, 'Pass')));
    return !proof || (proof.holder.thumbprint === key.publicKey.thumbprint && proof.nonce === 'n');
  });
});

test("an event's dates give a period that has yet to end, or are refused", () => {
  const date = damagedText('2027-03-14', '2027-03-14T18:00', '2026-06-01 00:00');
  return fuzz(fc.tuple(date, fc.oneof(date, fc.constant('2028-02-29'))), async (texts) => {
    const [validFrom, validUntil] = texts.map((text) => eventDateSchema.safeParse(text).data);
    const period = await orRefusal(() => validPeriod({ validDays: 1, validFrom, validUntil }, now));
    return !period || (period.from < period.until && now < period.until);
  });
});
