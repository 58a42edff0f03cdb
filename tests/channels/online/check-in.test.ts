import { expect, test } from 'vitest';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { checkInOnline, postForm, prepareOnline } from '../../support/online.ts';
import { declineOnline, presentOnline, scanOnline } from '../../support/openid4vp-wallet.ts';
import { testIssuer } from '../../support/passes.ts';
import { codesOf, onlineDoor, visitor } from './support.ts';

const [amara, linked] = await Promise.all([visitor('sd-jwt'), visitor('ldp_vc')]);
const refusal = (code: string, status = 400) => ({ status, body: { error: 'invalid_request', code } });
const acceptances = (door) => door.verdicts().filter(({ decision }) => decision === 'accept');

test('an independent wallet checks in, the code is replaced, and a replay is refused', async () => {
  const door = await onlineDoor();
  const uri = door.uri();
  expect(uri).toMatch(/^openid4vp:\/\/authorize\?client_id=redirect_uri:http:\/\/127\.0\.0\.1:/);
  const scanned = await scanOnline(uri);
  expect(scanned.request).toMatchObject({ response_mode: 'direct_post', presentation_definition: { id: 'door' } });
  expect([scanned.nonce, scanned.request.state].join()).toMatch(/^[\w-]{32},[\w-]{32}$/);

  const presentation = await amara.present(scanned);
  const form = await scanned.formFor(presentation);
  expect(await scanned.post(form)).toEqual({ status: 200, body: {} });
  expect(door.entries().at(-1)).toMatchObject({ kind: 'check-in', channel: 'online', decision: 'accept' });
  expect(door.events.findLast(({ event }) => event === 'invitation').uri).not.toBe(uri);

  expect(await scanned.post(form)).toMatchObject(refusal('request-used'));
  expect((await presentOnline(door.uri(), () => presentation)).status).toBe(400);
  expect(acceptances(door)).toHaveLength(1);
});

test('a wrong nonce, a wrong audience and a missing proof are refused, with the cause', async () => {
  const door = await onlineDoor();
  for (const { present } of [amara, linked]) {
    for (const [code, change] of [
      ['wrong-nonce', { nonce: 'another' }],
      ['wrong-audience', { audience: 'redirect_uri:https://other.example.org/r' }],
    ]) {
      expect(await presentOnline(door.uri(), (scanned) => present(scanned, change))).toMatchObject(refusal(code));
      expect(door.last()).toMatchObject({ decision: 'reject', status: 'invalid' });
      expect(door.state().lastRefusal.code).toBe(code);
    }
  }
  const unsigned = async (scanned) => ({ ...(await linked.present(scanned)), proof: undefined });
  for (const present of [() => amara.credential, () => linked.credential, unsigned]) {
    expect(await presentOnline(door.uri(), present)).toMatchObject(refusal('holder-proof-missing'));
  }
  expect(acceptances(door)).toEqual([]);
});

test('a request is replaced by itself, can still be answered for a while, and then expires', async () => {
  const door = await onlineDoor();
  const first = await scanOnline(door.uri());
  const shown = door.uri();
  door.advance(2 * 60_000);
  const second = await scanOnline(await door.nextUri(shown));
  door.advance(3 * 60_000);
  const now = new Date(Date.now() + 5 * 60_000);
  expect(await first.answer(await amara.present(first, { now }))).toMatchObject(refusal('request-expired'));
  expect(codesOf(door.last())).toEqual(['request-expired']);
  expect((await second.answer(await amara.present(second, { now }))).status).toBe(200);
  expect(door.last().decision).toBe('accept');
});

test('the first code stays on screen until the rules change', async () => {
  const { station, uri } = await onlineDoor({ own: true });
  const first = uri();
  station.announce();
  expect(uri()).toBe(first);
  station.trust.write({ remove: ['did:example:gone'] });
  expect(uri()).not.toBe(first);
});

test('setting the clock back ends the open requests', async () => {
  const door = await onlineDoor();
  const { url, form } = await prepareOnline(door.uri(), amara.present);
  door.advance(-3_600_000);
  expect(await postForm(url, form)).toMatchObject(refusal('request-expired'));
});

test('the second of two visitors who scanned one code is told to scan again', async () => {
  const door = await onlineDoor();
  const uri = door.uri();
  await checkInOnline(uri, amara.present);
  const second = await checkInOnline(uri, linked.present);
  expect(second).toMatchObject(refusal('request-used'));
  expect(second.body.error_description).toContain('Scan the new code');
  expect(door.last()).toMatchObject({ decision: 'reject', credentials: [] });
  await checkInOnline(door.uri(), linked.present);
  expect(acceptances(door).map(({ credentials }) => credentials[0].format)).toEqual(['sd-jwt', 'ldp_vc']);
});

test.each([{}, { encryption: 'X25519' }, { client: 'pre-registered', encryption: 'P-256' }])(
  'a response for one request never completes another, and of 50 parallel posts one counts: %j',
  async (style) => {
    const door = await onlineDoor();
    await door.speak(style);
    const one = await scanOnline(door.uri());
    await door.speak(style);
    const other = await scanOnline(door.uri());
    const presentation = await amara.present(one);
    const form = await one.formFor(presentation);
    if (!style.client) {
      expect(await other.post(form)).toMatchObject(refusal(style.encryption ? 'undecryptable' : 'wrong-state'));
    }
    expect(await other.answer(presentation)).toMatchObject({ status: 400 });
    expect(acceptances(door)).toEqual([]);

    const before = door.verdicts().length;
    const replies = await Promise.all(Array.from({ length: 50 }, () => one.post(form)));
    expect(replies.filter(({ status }) => status === 200)).toHaveLength(1);
    expect(replies.filter(({ body }) => body.code === 'request-used')).toHaveLength(49);
    expect(door.verdicts().slice(before)).toMatchObject([{ decision: 'accept' }]);
  },
);

test("a wallet's error is shown and logged, and ends the request", async () => {
  const door = await onlineDoor();
  const uri = door.uri();
  expect(await declineOnline(uri)).toEqual({ status: 200, body: {} });
  const reasons = [{ code: 'wallet-error', message: 'The visitor declined to share a credential.' }];
  expect(door.station.topics.latest.door.result).toMatchObject({ decision: 'reject', reasons });
  expect(door.entries().at(-1)).toMatchObject({ reasons, details: { walletError: 'access_denied' } });
  expect(await checkInOnline(uri, amara.present)).toMatchObject(refusal('request-used'));
});

test('a damaged answer gets a precise error, leaves the request open, and cannot fill the log', async () => {
  const door = await onlineDoor();
  const { url, form } = await prepareOnline(door.uri(), amara.present);
  const { vp_token, presentation_submission, state } = form;
  for (const [sent, message] of [
    [{ state }, 'neither a vp_token nor an error'],
    [{ vp_token, state }, 'no presentation_submission'],
    [{ vp_token, presentation_submission }, 'another request'],
    [{ ...form, vp_token: '{"a":' }, 'not valid JSON'],
    [{ ...form, vp_token: '[]' }, 'holds no presentation'],
    [{ ...form, error: 'access_denied' }, 'both'],
    [{ ...form, presentation_submission: '{"definition_id":"x","descriptor_map":[]}' }, 'another presentation def'],
    [{ response: 'a.b.c.d.e' }, 'request for a plain one'],
    [`${new URLSearchParams(form)}&state=x`, 'repeats a field'],
  ]) {
    const { status, body } = await postForm(url, sent);
    expect([status, body.error_description]).toEqual([400, expect.stringContaining(message)]);
  }
  expect(door.verdicts()).toHaveLength(5);
  expect((await postForm(url, form)).status).toBe(200);
});

test('an answer that should be encrypted is refused in plain', async () => {
  const door = await onlineDoor();
  await door.speak({ client: 'did:key', delivery: 'get', encryption: 'X25519' });
  const scanned = await scanOnline(door.uri());
  const form = new URLSearchParams({ vp_token: await amara.present(scanned), state: scanned.request.state });
  expect(await scanned.post(form.toString())).toMatchObject(refusal('not-encrypted'));
});

test.each([{}, { dialect: '1.0', query: 'dcql' }])(
  'a wallet is told when it left out what the door needs: %j',
  async (style) => {
    const door = await onlineDoor({ policy: parsePolicy({ conditions: [{ claim: 'gender', test: 'present' }] }) });
    await door.speak(style);
    const showing = (claims) => presentOnline(door.uri(), (scanned) => amara.present(scanned, { claims }));
    expect(await showing(['fullName'])).toMatchObject(refusal('not-what-was-asked'));
    expect((await showing(['gender'])).status).toBe(200);
    expect(door.last().decision).toBe('accept');
  },
);

test('a format that was not asked for is judged like any other', async () => {
  const door = await onlineDoor();
  await door.call('online.change', { wallet: { profile: 'inji-0.16' } });
  expect((await checkInOnline(door.uri(), amara.present)).status).toBe(200);
  expect(door.last()).toMatchObject({ decision: 'accept', holder: 'subject' });
});

test('the wallet is not told whether its credential opens the door', async () => {
  const door = await onlineDoor();
  const stranger = await visitor('sd-jwt', { issuer: testIssuer('Unknown') });
  expect(await checkInOnline(door.uri(), stranger.present)).toEqual({ status: 200, body: {} });
  expect(door.last()).toMatchObject({ decision: 'reject', status: 'unknown-key' });
});

test('old requests are forgotten, but not one that a visitor may still answer', async () => {
  const door = await onlineDoor();
  const slow = await prepareOnline(door.uri(), amara.present);
  await door.speak({});
  const urls = [];
  for (let count = 0; count < 510; count++) {
    urls.push(new URL(door.uri()).searchParams.get('response_uri'));
    await door.station.online.routes.take(urls.at(-1).split('/').at(-1), Buffer.from('error=access_denied'));
  }
  expect(await postForm(urls[0], 'error=x')).toMatchObject(refusal('request-unknown', 404));
  expect((await postForm(slow.url, slow.form)).status).toBe(200);
});
