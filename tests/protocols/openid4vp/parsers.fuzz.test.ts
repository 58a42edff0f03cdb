import fc from 'fast-check';
import { CompactEncrypt, importJWK } from 'jose';
import { expect, test } from 'vitest';
import { readCertificate } from '../../../src/channels/own-certificate.ts';
import { findAll, parsePath, pathTo } from '../../../src/protocols/openid4vp/definition/json-path.ts';
import { matchDefinition } from '../../../src/protocols/openid4vp/definition/match.ts';
import { parseDefinition } from '../../../src/protocols/openid4vp/definition/schema.ts';
import { readResult } from '../../../src/channels/inji-verify-host/client/result.ts';
import { invitationText } from '../../../src/protocols/openid4vp/invitation.ts';
import { createRequest } from '../../../src/protocols/openid4vp/request.ts';
import { affordable } from '../../../src/protocols/openid4vp/affordable-json.ts';
import { digestOfPost, parseForm } from '../../../src/protocols/openid4vp/form.ts';
import { keyIdOf, readAnswer } from '../../../src/protocols/openid4vp/response.ts';
import { readVpToken } from '../../../src/protocols/openid4vp/vp-token.ts';
import { Refusal } from '../../../src/channels/inji-verify-api/refusal.ts';
import { readSubmission } from '../../../src/channels/inji-verify-api/submission.ts';
import { setupSchema } from '../../../src/channels/online/setup.ts';
import { damagedBytes, damagedJson, damagedText, fuzz, orRefusal } from '../../support/fuzz.ts';
import { leafFor } from '../../channels/online/test-ca.ts';

const fields = [
  { path: ['$.type[*]', "$['a']..b[0]"], filter: { type: 'string', pattern: '^(Ticket|Pass){1,2}$' } },
  { path: ['$.age'], filter: { minimum: 1, not: { const: 3 } }, optional: true },
];
const definition = { id: 'door', input_descriptors: [{ id: 'a', format: { ldp_vc: {} }, constraints: { fields } }] };
const presentation = { type: ['VerifiablePresentation'], proof: { challenge: 'nonce', domain: 'client' } };
const presentation_submission = '{"id":"s","definition_id":"door","descriptor_map":[{}]}';

const requestWith = (encryption: string) => {
  const style = { dialect: 'draft-23', encryption };
  const template = { style, client: { scheme: 'redirect_uri' }, query: { definition }, baseUrl: 'https://a.example' };
  return { ...createRequest(template, new Date(), 1), state: 'the-state' };
};

test('a damaged form is refused cleanly, or still names its request', async () => {
  const request = requestWith('none');
  const form = { vp_token: JSON.stringify([presentation, 'a.b.c~']), presentation_submission, state: 'the-state' };
  await fuzz(damagedText(new URLSearchParams(form).toString()), async (body) => {
    const answer = await orRefusal(async () => readAnswer(await parseForm(Buffer.from(body)), request));
    return answer?.kind !== 'presentation' || new URLSearchParams(body).get('state') === 'the-state';
  });
});

test('a form is read as URLSearchParams writes it', () =>
  fuzz(fc.dictionary(fc.string({ minLength: 1 }), fc.string({ unit: 'grapheme' }), { maxKeys: 5 }), async (fields) => {
    expect(
      Object.entries(await parseForm(Buffer.from(new URLSearchParams(Object.entries(fields)).toString()))),
    ).toEqual(Object.entries(fields));
  }));

test('brackets count towards the limit of parts only outside strings, whatever is escaped before them', () =>
  fuzz(fc.string({ unit: fc.constantFrom(...'"\\\na') }), (text) => {
    const lists = '[],'.repeat(50_001);
    expect(() => affordable(JSON.stringify([text.repeat(300) + lists]))).not.toThrow();
    expect(() => affordable(`[${JSON.stringify(text.repeat(300))},${lists}0]`)).toThrow('50,000');
  }));

test('a stray percent sign is read as URLSearchParams reads it', () =>
  fuzz(fc.string({ unit: fc.constantFrom(...'%%+aF3C9g=') }), async (value) => {
    expect((await parseForm(Buffer.from(`a=${value}`))).a).toBe(new URLSearchParams(`a=${value}`).get('a'));
  }));

test.each(['', 'a', 'ab'])('a long form is read whole, and other work is done meanwhile (%s)', async (start) => {
  const value = start + 'é'.repeat(200_000);
  const body = `value=${encodeURIComponent(value)}`;
  let served = false;
  setImmediate(() => (served = true));
  expect((await parseForm(Buffer.from(body))).value === value).toBe(true);
  expect(served).toBe(true);
  expect(await digestOfPost(Buffer.from(body))).not.toBe(await digestOfPost(Buffer.from(`${body}a`)));
});

test.each([
  ['X25519', 'A256GCM'],
  ['P-256', 'A128GCM'],
])('no damaged JWE is read (%s, %s)', async (curve, enc) => {
  const request = requestWith(curve);
  const answer = { vp_token: JSON.stringify(presentation), presentation_submission, state: 'the-state' };
  const jwe = await new CompactEncrypt(Buffer.from(JSON.stringify(answer)))
    .setProtectedHeader({ alg: 'ECDH-ES', enc, kid: 'k' })
    .setKeyManagementParameters({ apu: Buffer.from('wallet'), apv: Buffer.from('door') })
    .encrypt(await importJWK(request.key.publicJwk));
  expect(await readAnswer({ response: jwe }, request)).toMatchObject({ kind: 'presentation' });

  // The bytes are damaged, since two spellings in base64 can mean the same ones.
  const parts = jwe.split('.').map((part) => Buffer.from(part, 'base64url'));
  const withPart = (at: number) => (part: Buffer) =>
    parts
      .with(at, part)
      .map((it) => it.toString('base64url'))
      .join('.');
  const damaged = fc.oneof(
    ...parts.map((part, at) => damagedBytes(part).map(withPart(at))),
    damagedJson(JSON.parse(String(parts[0]))).map((header) => withPart(0)(Buffer.from(JSON.stringify(header)))),
    fc.nat(parts[4].length - 1).map((length) => withPart(4)(parts[4].subarray(0, length))),
    fc.string(),
  );
  await fuzz(
    damaged.filter((response) => response !== jwe),
    async (response) => {
      keyIdOf({ response });
      expect(await orRefusal(() => readAnswer({ response }, request))).toBeUndefined();
    },
  );
});

test('a vp_token gives presentations or a refusal', () =>
  fuzz(
    fc.tuple(fc.oneof(fc.json(), damagedText('{"a":["x.y.z~"]}', 'eyJ0eXBlIjoxfQ')), fc.boolean()),
    async ([text, dcql]) => {
      const tokens = await orRefusal(() => readVpToken(text, dcql ? ['a'] : undefined));
      return tokens === undefined || tokens.length > 0;
    },
  ));

test('the API takes no presentation that names another nonce or client', () =>
  fuzz(damagedJson(presentation), (damaged) => {
    const form = { vp_token: JSON.stringify(damaged), presentation_submission };
    try {
      readSubmission(form, { nonce: 'nonce', clientId: 'client' });
    } catch (error) {
      return error instanceof Refusal;
    }
    return damaged.proof.challenge === 'nonce' && damaged.proof.domain === 'client';
  }));

test('a damaged definition is refused or evaluated', async () => {
  const candidate = { format: 'ldp_vc', types: [], document: { type: ['Ticket'], age: 2 } };
  const texts = damagedText(fields[0].filter.pattern, ...fields[0].path).chain((text) =>
    fc.constantFrom({ path: [text] }, { path: ['$.type'], filter: { pattern: text } }),
  );
  const asking = texts.map((field) => ({
    id: 'd',
    input_descriptors: [{ id: 'a', constraints: { fields: [field] } }],
  }));
  await fuzz(fc.oneof(damagedJson(definition), asking), async (value) => {
    const result = await orRefusal(() => matchDefinition(parseDefinition(value), [candidate]));
    return result === undefined || typeof result.satisfied === 'boolean';
  });
});

test('a path to any claim name finds that claim', () =>
  fuzz(fc.array(fc.string({ unit: 'binary-ascii' }), { minLength: 1, maxLength: 3 }), (names) => {
    const document = names.reduceRight((inner, name) => ({ [name]: inner }), 1);
    expect(findAll(parsePath(pathTo(names)), document, () => {})).toEqual([{ path: names, value: 1 }]);
  }));

test('any text stays text in a QR code, also for a wallet that decodes before it splits', () =>
  fuzz(fc.string({ unit: 'binary' }), (name) => {
    const pairs = decodeURIComponent(invitationText({ metadata: { name } }).split('?')[1]).split(/[&=]/);
    expect(pairs.slice(1).map((value) => JSON.parse(value))).toEqual([{ name }]);
  }));

test("a host's damaged result attests no holder unless it says so", () => {
  const credentialResults = [{ verifiableCredential: '{}', holderProofCheck: { valid: false }, statusCheck: [] }];
  return fuzz(damagedJson({ transactionId: 't', credentialResults }), async (body) => {
    const result = await orRefusal(() => readResult({ host: 'h', status: 200, body }, 2, 't'));
    return !result?.credentials?.[0].holderProven || body.credentialResults[0].holderProofCheck.valid === true;
  });
});

test('a damaged set-up is refused, or holds a web address', () =>
  fuzz(fc.tuple(fc.constantFrom('hosted', 'domain', 'proxy'), damagedText('https://a.example:8/b')), ([way, url]) => {
    const { data } = setupSchema.safeParse({ reach: { way, url } });
    return data === undefined || /^https?:$/.test(new URL(data.reach.url).protocol);
  }));

test('damaged certificate files are refused, or give a key that fits', async () => {
  const leaf = await leafFor('door.example.org');
  await fuzz(damagedBytes(Buffer.from(leaf.pem + leaf.keyPem), leaf.der), async (file) => {
    const certificate = await orRefusal(() => readCertificate([file]));
    return certificate?.leaf.checkPrivateKey(certificate.key);
  });
});
