// An answer that is slow to parse is read on another thread, by the same rules.
import { createPublicKey } from 'node:crypto';
import { CompactEncrypt } from 'jose';
import { expect, test } from 'vitest';
import { submissionIn } from '../../../src/channels/inji-verify-api/reading.ts';
import { digestOfPost, parseForm } from '../../../src/protocols/openid4vp/form.ts';
import { createRequest } from '../../../src/protocols/openid4vp/request.ts';
import { readAnswer } from '../../../src/protocols/openid4vp/response.ts';

const definition = { id: 'door', input_descriptors: [] };
const presentation_submission = '{"id":"s","definition_id":"door","descriptor_map":[{}]}';
const presentation = { type: ['VerifiablePresentation'], proof: { challenge: 'nonce', domain: 'client' } };
const [wide, long] = [{ numbers: Array(20_000).fill(1) }, { photo: 'a'.repeat(2 ** 20) }];

function requestWith(encryption: string) {
  const style = { dialect: 'draft-23', encryption };
  const template = { style, client: { scheme: 'redirect_uri' }, query: { definition }, baseUrl: 'https://a.example' };
  return { ...createRequest(template, new Date(), 1), state: 'the-state' };
}

const formOf = (more: object) => ({
  vp_token: JSON.stringify({ ...presentation, ...more }),
  presentation_submission,
  state: 'the-state',
});

test.each([wide, long])('a presentation that is slow to parse comes back whole, as text', async (more) => {
  const [form, request] = [formOf(more), requestWith('none')];
  expect((await readAnswer(form, request)).tokens).toEqual([form.vp_token]);
  await expect(readAnswer({ ...form, state: 'another' }, request)).rejects.toMatchObject({ code: 'wrong-state' });
  await expect(readAnswer(form, requestWith('P-256'))).rejects.toMatchObject({ code: 'not-encrypted' });

  const asked = { nonce: 'nonce', clientId: 'client', acceptsUnsigned: false };
  expect(await submissionIn(form, asked)).toMatchObject({ tokens: [form.vp_token], answersRequest: true });
  const refusal = { status: 400, cause: 'wrong-nonce', body: { errorCode: 'invalid_request' } };
  await expect(submissionIn(form, { ...asked, nonce: 'another' })).rejects.toMatchObject(refusal);
});

test('an ordinary one waits for no thread', async () => {
  expect((await readAnswer(formOf({}), requestWith('none'))).tokens).toEqual([presentation]);
});

test.each([[{}], [{ zip: 'DEF' }]])('a long encrypted answer is opened only by its own key (%o)', async (header) => {
  const [form, request] = [formOf(long), requestWith('X25519')];
  const response = await new CompactEncrypt(Buffer.from(JSON.stringify(form)))
    .setProtectedHeader({ alg: 'ECDH-ES', enc: 'A128GCM', ...header })
    .encrypt(createPublicKey(request.key.privateKey));
  expect((await readAnswer({ response }, request)).tokens).toEqual([form.vp_token]);
  await expect(readAnswer({ response }, requestWith('X25519'))).rejects.toMatchObject({ code: 'undecryptable' });
});

test('past 36 MiB of waiting answers, the next is told to try again', async () => {
  const [form, request] = [{ ...formOf({}), padding: 'a'.repeat(11 * 2 ** 20) }, requestWith('none')];
  const results = await Promise.allSettled([1, 2, 3, 4].map(() => readAnswer(form, request)));
  expect(results.map(({ reason }) => reason?.code)).toEqual([undefined, undefined, undefined, 'busy']);
  expect((await readAnswer(form, request)).kind).toBe('presentation');
});

test.each([digestOfPost, parseForm])('so is the next long post, while 36 MiB are being read (%#)', async (read) => {
  const long = Buffer.alloc(12 * 2 ** 20, 'a');
  const results = await Promise.allSettled([long, long, long, long, Buffer.from('state=a')].map((body) => read(body)));
  expect(results.map(({ reason }) => reason?.code)).toEqual([undefined, undefined, undefined, 'busy', undefined]);
  await expect(read(long)).resolves.toBeDefined();
});
