import { describe, expect, onTestFinished, test } from 'vitest';
import { createReporter } from '../../../src/channels/online/reporter.ts';
import { profiles } from '../../../src/protocols/openid4vp/profiles.ts';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { createHosted } from '../../../src/channels/inji-verify-host/hosted.ts';
import { requirementsOf } from '../../../src/channels/online/requirements.ts';
import { testIssuer } from '../../support/passes.ts';
import { coded, framework, hostPublicUrl, injiVerifyServer } from './inji-verify-server.ts';
import { scanWithInji } from '../online/inji-wallet.ts';
import { codesOf, onlineDoor, tunnel, until, visitor } from '../online/support.ts';

const [linked, selective] = await Promise.all([visitor('ldp_vc'), visitor('sd-jwt')]);
const quick = { callMs: 10_000, pollMs: 60_000, firstRetryMs: 5, longestRetryMs: 40 };

const nextVerdict = async (door, act: () => unknown) => {
  const count = door.verdicts().length;
  await act();
  await until(() => expect(door.verdicts()).toHaveLength(count + 1));
  return door.last();
};

/** The client on a real station, with short waits between its attempts. */
async function hostedDoor(version?: number, { timing = {}, publicUrl = undefined, ...options } = {}) {
  const host = await injiVerifyServer(version, publicUrl);
  const door = await onlineDoor(options);
  const { station } = door;
  const shown = [];
  const hosted = createHosted(
    station,
    createReporter(station, () => {}),
    (next) => shown.push(next),
    { ...quick, ...timing },
  );
  onTestFinished(() => hosted.close());
  const plan = { url: host.url, clientId: '', clientName: '', profile: profiles['inji-0.17'] };
  const offer = () => hosted.offer({ ...plan, requirements: requirementsOf(station, ['ldp_vc', 'sd-jwt']) });
  offer();
  const code = (old?: string) =>
    until(() => {
      expect(shown.at(-1).uri ?? old).not.toBe(old);
      return shown.at(-1).uri;
    });
  async function answer(submission) {
    const scanned = host.scan(await code());
    const given = typeof submission === 'function' ? await submission(scanned) : submission;
    return nextVerdict(door, () => scanned.submit(given));
  }
  const problem = (message: string) => until(() => expect(shown.at(-1).problem?.message).toContain(message));
  return { host, door, hosted, shown, offer, code, answer, problem };
}

describe.each([
  [12, `redirect_uri:${hostPublicUrl}/vp-submission/direct-post`, ['holder-proof']],
  [16, 'did:web:verify.example.org:v1:verify', ['holder-proof']],
  [18, 'did:web:verify.example.org:v1:verify', ['holder-proof', 'nonce']],
])('a host of version 0.%i', (version, clientId, attestedByHost) => {
  test('attests what only it can check, and its success alone admits nobody', async () => {
    const { door, code, answer } = await hostedDoor(version);
    expect(new URL(await code()).searchParams.get('client_id')).toBe(clientId);

    expect(await answer({ credentials: [linked.credential] })).toMatchObject({ decision: 'accept', holder: 'none' });
    expect(codesOf(door.last())).toContain('attested-by-host');
    expect(door.entries().at(-1).details).toMatchObject({ attestedByHost });

    const presenting = (changes?) => async (scanned) => ({ credentials: [await selective.present(scanned, changes)] });
    expect(await answer(presenting())).toMatchObject({ decision: 'accept', holder: 'subject' });
    expect(door.entries().at(-1).details.attestedByHost).toEqual([]);

    const altered = structuredClone(linked.credential);
    altered.credentialSubject.fullName = 'Someone Else';
    const stranger = await visitor('sd-jwt', { issuer: testIssuer('Unknown') });
    for (const [submission, reason] of [
      [{ credentials: [altered] }, 'bad-signature'],
      [async (scanned) => ({ credentials: [await stranger.present(scanned)] }), 'untrusted-issuer'],
      [presenting({ nonce: 'old' }), 'wrong-nonce'],
      [presenting({ audience: 'other' }), 'wrong-audience'],
      [{ credentials: [selective.credential] }, 'holder-proof-missing'],
      [{ credentials: [selective.credential, linked.credential] }, 'holder-proof-missing'],
      [{ credentials: [(await visitor('jwt_vc')).credential] }, 'holder-proof-missing'],
      [{ credentials: [linked.credential], holderValid: false }, 'holder-proof-invalid'],
      [{ credentials: [linked.credential], revoked: true }, 'revoked'],
      [{ credentials: [] }, 'malformed'],
      [{ error: 'access_denied' }, 'wallet-error'],
    ]) {
      const verdict = await answer(submission);
      expect([verdict.decision, codesOf(verdict)]).toEqual(['reject', expect.arrayContaining([reason])]);
    }
  });
});

test("the door's own policy applies", async () => {
  const { answer } = await hostedDoor(18, { policy: parsePolicy({ minimumAge: 99 }) });
  expect(codesOf(await answer({ credentials: [linked.credential] }))).toContain('under-age');
});

test('each error of the result routes ends in a logged refusal, and one that passes is retried', async () => {
  const { host, answer } = await hostedDoor();
  const submission = { credentials: [linked.credential] };
  const credentialResults = [
    { verifiableCredential: JSON.stringify(linked.credential), holderProofCheck: { valid: true } },
  ];
  for (const [fault, reason] of [
    [coded(404, 'INVALID_TRANSACTION_ID'), 'host-failed'],
    [coded(404, 'NO_VP_SUBMISSION'), 'host-failed'],
    [coded(400, 'TOKEN_MATCHING_FAILED'), 'malformed'],
    [coded(400, 'INVALID_VP_TOKEN'), 'malformed'],
    [coded(500, 'VP_WITHOUT_PROOF'), 'holder-proof-missing'],
    [coded(400, 'RESPONSE_CODE_NOT_USED'), 'host-failed'],
    [framework(500, 'STATUS_RETRIEVAL_ERROR - no list'), 'host-failed'],
    [[200, '<html>'], 'host-failed'],
    [[200, { transactionId: 'another', credentialResults }], 'host-failed'],
    [[200, 'x'.repeat(13 * 1024 * 1024)], 'over-limit'],
  ]) {
    host.faults.result = fault;
    expect(codesOf(await answer(submission))).toEqual([reason]);
  }
  host.faults.result = [framework(503), coded(404, 'NO_VP_SUBMISSION')].values();
  expect((await answer(submission)).decision).toBe('accept');
});

test('each error in making a request is shown, until the host works again', async () => {
  const { host, offer, code, problem } = await hostedDoor();
  await code();
  for (const [fault, message] of [
    [coded(400, 'BOTH_ID_AND_PD_CANNOT_BE_NULL'), 'BOTH_ID_AND_PD_CANNOT_BE_NULL'],
    [coded(404, 'NO_PRESENTATION_DEFINITION'), 'NO_PRESENTATION_DEFINITION'],
    [framework(400), 'does not answer as Inji Verify does (status 400)'],
    [framework(401), 'wants a valid token'],
    [[302, '', { location: `${host.url}/elsewhere` }], 'status 302'],
    [[502, 'Bad gateway'], 'is not working'],
  ]) {
    host.faults.create = fault;
    offer();
    await problem(message);
  }
  expect(host.calls.filter(({ name }) => !name)).toEqual([]);
  host.faults.did = coded(500, 'DID_CREATION_FAILED');
  offer();
  delete host.faults.create;
  expect(await code()).toContain('client_id=redirect_uri:');
});

test('a host that hangs is given up on, and asked again', async () => {
  const { host, offer, code, problem } = await hostedDoor(18, { timing: { callMs: 300, pollMs: 300 } });
  host.faults.create = 'hang';
  offer();
  await problem('did not answer in time');
  host.faults.status = 'hang';
  delete host.faults.create;
  await code();
  await problem('did not answer in time');
  await code();
});

test('while the host is down the screen says so and other channels go on; after its restart a new code works', async () => {
  const { host, door, code, answer, problem } = await hostedDoor();
  const old = await code();
  host.stop();
  await problem('cannot be reached');
  await door.call('door.scan', { bytes: Buffer.from(linked.pass.codes[0].text).toString('base64') });
  expect(door.last().decision).toBe('accept');
  await host.restart();
  await code(old);
  expect((await answer({ credentials: [linked.credential] })).decision).toBe('accept');
});

test('a request is renewed when it expires, is forgotten or grows old, and an old one still counts in time', async () => {
  const { host, door, hosted, code } = await hostedDoor();
  const first = await code();
  const polls = () => host.calls.filter(({ name }) => name === 'status').length;
  await until(() => expect(polls()).toBe(1));
  host.faults.status = [coded(404, 'NO_AUTH_REQUEST')].values();
  host.scan(first).expire();
  await until(() => expect(polls()).toBe(3));

  for (const [minutes, decision] of [
    [2, 'accept'],
    [6, 'reject'],
  ]) {
    const old = await code(first);
    door.advance(minutes * 60_000);
    hosted.renewIfStale();
    await code(old);
    const verdict = await nextVerdict(door, () => host.scan(old).submit({ credentials: [linked.credential] }));
    expect(verdict.decision).toBe(decision);
  }
});

test('a code that would send phones to loopback is not shown', async () => {
  const { shown, problem } = await hostedDoor(18, { publicUrl: 'http://localhost:8080/v1/verify' });
  await problem('only to this computer');
  expect(shown.filter(({ uri }) => uri)).toEqual([]);
});

test("a host's token is never logged, nor sent to another host", async () => {
  const [one, other] = [await injiVerifyServer(), await injiVerifyServer()];
  const door = await onlineDoor({ host: undefined });
  await door.call('online.change', { reach: { way: 'hosted', url: one.url }, token: 'Bearer s3cret ' });
  await door.nextUri();
  await door.call('online.change', { reach: { way: 'hosted', url: other.url } });
  await door.nextUri();
  expect(new Set(one.calls.map(({ authorization }) => authorization))).toEqual(new Set(['Bearer s3cret']));
  expect(other.calls.filter(({ authorization }) => authorization)).toEqual([]);
  expect(JSON.stringify([door.entries(), await door.call('online.describe')])).not.toContain('s3cret');
  const plain = { reach: { way: 'hosted', url: 'http://verify.example.org' } };
  await expect(door.call('online.change', plain)).rejects.toThrow('over https');
});

test('a second Lintel serves as the host', async () => {
  const publicUrl = 'https://verify.example.org';
  const host = await onlineDoor({ publicUrl });
  const door = await onlineDoor({ host: undefined });
  const reach = { way: 'hosted', url: host.apiUrl };
  await door.call('online.change', { reach, token: 'wrong' });
  await expect(door.call('online.test')).rejects.toThrow('wants a valid token');

  for (const [profile, app, { present }, holder] of [
    ['inji-0.20', 20, selective, 'subject'],
    ['inji-0.17', 17, linked, 'none'],
    ['inji-0.16', 16, linked, 'none'],
  ]) {
    await door.call('online.change', { reach, wallet: { profile }, token: host.apiToken });
    expect(await door.call('online.test')).toMatch(/makes requests for this station\.$/);
    const scanned = await scanWithInji(await door.nextUri(), app, tunnel(publicUrl, host.walletUrl));
    const verdict = await nextVerdict(door, async () => scanned.answer(await present(scanned)));
    expect(verdict).toMatchObject({ decision: 'accept', holder });
  }
});
