import { request as httpRequest } from 'node:http';
import { inflateSync } from 'node:zlib';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { describe, expect, test } from 'vitest';
import { decodeBase45 } from '../../../src/base/base45.ts';
import { parsePolicy } from '../../../src/policy/schema.ts';
import { routes } from '../../../src/channels/inji-verify-api/http/routes.ts';
import { checkInOnline, postForm } from '../../support/online.ts';
import { presentOnline } from '../../support/openid4vp-wallet.ts';
import { testIssuer } from '../../support/passes.ts';
import { scratchFolder } from '../../support/station.ts';
import { apiDoor, asking, error, passType, presentationDefinition, submissionWith } from './api-door.ts';
import { until, venue, visitor } from '../online/support.ts';

const [linked, selective] = await Promise.all([visitor('ldp_vc'), visitor('sd-jwt')]);

describe('requests', () => {
  test('are made by value, with the parts of a definition that Inji Verify keeps', async () => {
    const { ask, walletUrl } = await apiDoor();
    const full = asking({ type: 'string', pattern: 'x', const: 'x' });
    full.input_descriptors[0].constraints.limit_disclosure = 'required';
    const { status, body } = await ask('/vp-request', { clientId: 'shop', nonce: null, presentationDefinition: full });
    expect(status).toBe(201);
    expect(body).toEqual({
      transactionId: expect.stringMatching(/^txn_[\da-f-]{36}$/),
      requestId: expect.stringMatching(/^req_[\da-f-]{36}$/),
      expiresAt: body.authorizationDetails.issuedAt + 300_000,
      authorizationDetails: {
        responseType: 'vp_token',
        responseMode: 'direct_post',
        issuedAt: expect.closeTo(Date.now(), -6),
        clientId: 'shop',
        presentationDefinition: asking({ type: 'string', pattern: 'x' }),
        nonce: expect.stringMatching(/^[\da-f]{32}$/),
        responseUri: `${walletUrl}/v1/verify/vp-submission/direct-post`,
        acceptVPWithoutHolderProof: false,
        responseCodeValidationRequired: false,
      },
    });

    expect(await ask('/vp-request', { clientId: 'shop' })).toMatchObject(error(400, 'BOTH_ID_AND_PD_CANNOT_BE_NULL'));
    const unknown = { clientId: 'shop', presentationDefinition, presentationDefinitionId: 'none' };
    expect(await ask('/vp-request', unknown)).toMatchObject(error(404, 'NO_PRESENTATION_DEFINITION'));
    for (const bad of ['{', { presentationDefinition }, { clientId: ' ', presentationDefinition }]) {
      expect(await ask('/vp-request', bad)).toMatchObject({ status: 400, body: { status: 400, error: 'Bad Request' } });
    }
    expect((await ask('/vp-request', '{}', { 'content-type': 'text/plain' })).status).toBe(415);
    expect((await ask('/vp-request')).status).toBe(405);
    expect(await ask('/vp-request/none/status')).toMatchObject(error(404, 'NO_AUTH_REQUEST'));
    expect((await ask('/vp-request/none')).status).toBe(404);
  });

  test('of a DID client are signed with the key in did.json, and an independent wallet answers them', async () => {
    const { ask, open } = await apiDoor();
    const { id: clientId } = (await ask('/did.json')).body;
    expect(clientId).toMatch(/^did:web:127\.0\.0\.1%3A\d+:v1:verify$/);
    const request = await open({ clientId, nonce: 'mine' });
    expect(request.authorizationDetails).toBeUndefined();
    const jwt = await (await fetch(request.requestUri)).text();
    expect(decodeProtectedHeader(jwt)).toEqual({ alg: 'EdDSA', typ: 'oauth-authz-req+jwt', kid: `${clientId}#key-0` });
    expect(decodeJwt(jwt)).toMatchObject({ iss: clientId, nonce: 'mine', state: request.requestId });
    const uri = `openid4vp://authorize?${new URLSearchParams({ client_id: clientId, request_uri: request.requestUri })}`;
    expect(await presentOnline(uri, selective.present)).toEqual({ status: 200, body: {} });
    expect((await request.v1()).body.vpResultStatus).toBe('SUCCESS');
  });

  test('can name a stored definition, which wallets fetch at an absolute address', async () => {
    const { ask, open, call } = await apiDoor();
    const file = Buffer.from(`\uFEFF${JSON.stringify(presentationDefinition)}`, 'utf16le').toString('base64');
    await call('online.addDefinition', { file });
    for (const id of ['ticket', 'door']) {
      const request = await open({ presentationDefinitionId: id, presentationDefinition: asking({ const: 'other' }) });
      expect(await (await fetch(request.authorizationDetails.presentationDefinitionUri)).json()).toMatchObject({ id });
      await request.answer(linked);
      expect((await request.v1()).body.vpResultStatus).toBe('SUCCESS');
    }
    await call('online.removeDefinition', { id: 'ticket' });
    expect(await ask('/vp-definition/ticket')).toEqual({ status: 404, body: '' });
  });

  test('can name a definition by a number, as Inji Verify reads it', async () => {
    const { open, call } = await apiDoor();
    await call('online.addDefinition', { file: btoa(JSON.stringify({ ...presentationDefinition, id: '12' })) });
    expect((await open({ presentationDefinitionId: 12 })).authorizationDetails.presentationDefinition.id).toBe('12');
    await call('online.removeDefinition', { id: '12' });
  });

  test('expire, and are forgotten later', async () => {
    const { open, advance } = await apiDoor();
    const request = await open();
    advance(299_700);
    expect(await request.status()).toBe('EXPIRED');
    expect(await request.answer(selective)).toMatchObject(error(400, 'invalid_request'));
    advance(600_000);
    await until(async () => expect(await request.v1()).toMatchObject(error(404, 'INVALID_TRANSACTION_ID')));
  });

  test('are kept in bounded numbers', async () => {
    const { station, open } = await apiDoor();
    const first = await open();
    const body = { clientId: 'shop', presentationDefinition: { id: 'd', input_descriptors: [] } };
    for (let count = 0; count < 2000; count++) await station.online.api.requests.create(body);
    expect(await first.v1()).toMatchObject(error(404, 'INVALID_TRANSACTION_ID'));
  });
});

describe('submissions', () => {
  test('wake every status call, are logged once, and give the same result each time', async () => {
    const door = await apiDoor();
    const request = await door.open();
    const waiting = [request.status(), request.status(), request.status()];
    expect(await request.v1()).toMatchObject(error(404, 'NO_VP_SUBMISSION'));
    const presentation = await linked.present(request);
    const replies = await Promise.all(Array.from({ length: 50 }, () => request.send(presentation)));
    expect(replies.filter(({ status }) => status === 200)).toEqual([{ status: 200, body: {} }]);
    expect(replies.filter(({ body }) => body.errorCode === 'invalid_request')).toHaveLength(49);
    expect(await Promise.all(waiting)).toEqual(Array(3).fill('VP_SUBMITTED'));

    const { transactionId } = request;
    const vc = JSON.stringify(linked.credential);
    const vcResults = [{ vc, verificationStatus: 'SUCCESS' }];
    expect((await request.v1()).body).toEqual({ transactionId, vpResultStatus: 'SUCCESS', vcResults });
    const passed = { valid: true, error: null };
    const checks = { holderProofCheck: passed, schemaAndSignatureCheck: passed, expiryCheck: { valid: true } };
    const statusCheck = [{ purpose: 'revocation', ...passed }];
    expect((await request.v2()).body).toEqual({
      transactionId,
      allChecksSuccessful: true,
      credentialResults: [{ verifiableCredential: vc, allChecksSuccessful: true, ...checks, statusCheck, claims: {} }],
    });
    expect((await request.v2({ includeClaims: true, includeVerdict: true })).body).toMatchObject({
      verdict: { decision: 'accept', holder: 'subject' },
      credentialResults: [{ claims: { fullName: 'Amara Okafor' } }],
    });
    expect(door.verdicts()).toHaveLength(1);
  });

  test('that are refused leave the request open', async () => {
    const { open } = await apiDoor();
    const [request, other] = [await open(), await open()];
    const { responseUri } = request.authorizationDetails;
    expect(await postForm(responseUri, { error: 'x' })).toMatchObject({ status: 400, body: { error: 'Bad Request' } });
    expect((await request.post({ state: '', error: 'x' })).status).toBe(400);
    expect(await request.post({ state: 'none', error: 'x' })).toEqual({ status: 404, body: '' });
    for (const form of [{}, { vp_token: 'x' }, { vp_token: 'x', presentation_submission: '{}', error: 'x' }]) {
      expect(await request.post(form)).toEqual({ status: 400, body: expect.stringContaining('either') });
    }
    const sending = (presentation_submission) => request.answer(linked, {}, { presentation_submission });
    expect(await sending('{')).toEqual({ status: 400, body: 'INVALID_PRESENTATION_SUBMISSION' });
    expect(await sending(submissionWith({ id: undefined }))).toEqual({ status: 400, body: expect.any(String) });
    expect(await request.send('nonsense')).toMatchObject(error(400, 'INVALID_VP_TOKEN'));
    for (const token of [
      await linked.present(other),
      await linked.present(request, { audience: 'other' }),
      { ...(await linked.present(request)), proof: undefined },
    ]) {
      expect(await request.send(token)).toMatchObject(error(400, 'invalid_request'));
    }
    expect(await request.send('a'.repeat(9 * 1024 * 1024))).toMatchObject(error(413, 'OVER_LIMIT'));
    expect(await request.v1()).toMatchObject(error(404, 'NO_VP_SUBMISSION'));

    const encoded = Buffer.from(JSON.stringify(await linked.present(request))).toString('base64url');
    expect((await request.send([encoded, await selective.present(request)])).status).toBe(200);
    expect((await request.v1()).body).toMatchObject({ vpResultStatus: 'SUCCESS', vcResults: { length: 2 } });
    expect(await other.v2()).toMatchObject(error(404, 'NO_VP_SUBMISSION'));
  });

  test('fail on what Inji Verify itself does not check', async () => {
    const { open } = await apiDoor({ policy: parsePolicy({ minimumAge: 18 }) });
    const stranger = await visitor('sd-jwt', { issuer: testIssuer('Unknown') });
    const child = await visitor('sd-jwt', { person: { fullName: 'Kit Moreau', dateOfBirth: '2020-01-01' } });
    const forged = {
      present: async (asked) => ({
        ...(await linked.present(asked)),
        id: 'urn:uuid:00000000-0000-4000-8000-000000000000',
      }),
    };
    const holder = (valid: boolean) => ({ holderProofCheck: { valid }, schemaAndSignatureCheck: { valid: true } });
    for (const [who, wrong, changes, checks] of [
      [selective, { nonce: 'old' }, {}, holder(false)],
      [selective, { audience: 'other' }, {}, holder(false)],
      [forged, {}, {}, holder(false)],
      [linked, {}, { presentationDefinition: asking({ type: 'object', pattern: 'Licence' }) }, holder(true)],
      [linked, {}, { presentationDefinition: asking({ const: 'Male' }, ['$..gender']) }, holder(true)],
      [child, {}, {}, holder(true)],
      [stranger, {}, {}, { schemaAndSignatureCheck: { valid: false }, expiryCheck: null, claims: {} }],
    ]) {
      const request = await open(changes);
      expect((await request.answer(who, wrong)).status).toBe(200);
      expect((await request.v1()).body).toMatchObject({
        vpResultStatus: 'FAILED',
        vcResults: [{ verificationStatus: 'INVALID' }],
      });
      const { body } = await request.v2({ includeClaims: true });
      expect(body).toMatchObject({
        allChecksSuccessful: false,
        credentialResults: [{ ...checks, allChecksSuccessful: false }],
      });
    }
  });

  test("report a wallet's error, an empty map and an unsigned presentation as Inji Verify does", async () => {
    const door = await apiDoor();
    const declined = await door.open();
    await declined.post({ error: 'access_denied', error_description: 'No' });
    expect(await declined.status()).toBe('VP_SUBMITTED');
    expect(await declined.v2()).toEqual({ status: 404, body: { errorCode: 'access_denied', errorMessage: 'No' } });

    const empty = await door.open();
    await empty.answer(linked, {}, { presentation_submission: submissionWith({ descriptor_map: [] }) });
    expect((await empty.v1()).body.vpResultStatus).toBe('FAILED');
    expect(await empty.v2()).toMatchObject(error(400, 'TOKEN_MATCHING_FAILED'));

    const relaxed = () => door.open({ acceptVPWithoutHolderProof: true });
    const [unsigned, stale, bare] = [await relaxed(), await relaxed(), await relaxed()];
    await unsigned.send({ ...(await linked.present(unsigned)), proof: undefined });
    expect((await unsigned.v2()).body).toMatchObject({
      allChecksSuccessful: true,
      credentialResults: [{ holderProofCheck: null }],
    });
    await stale.answer(linked, { nonce: 'old' });
    expect((await stale.v1()).body.vpResultStatus).toBe('SUCCESS');
    expect(door.last().holder).toBe('none');
    await bare.send(linked.credential);
    expect(await bare.v2()).toMatchObject(error(400, 'INVALID_VP_TOKEN'));
  });

  test('with no status list fail unless the caller skips that check', async () => {
    const { open } = await apiDoor({ extraTrust: [{ ...venue.trusted(), statusLists: [] }] });
    const request = await open();
    await request.answer(selective);
    expect(await request.v1()).toMatchObject({
      status: 500,
      body: { error: expect.stringMatching(/^STATUS_RETRIEVAL_ERROR - /) },
    });
    const statusCheck = [{ valid: false, error: { errorCode: 'STATUS_RETRIEVAL_ERROR' } }];
    expect((await request.v2()).body).toMatchObject({
      allChecksSuccessful: false,
      credentialResults: [{ statusCheck }],
    });
    expect((await request.v2({ skipStatusChecks: true })).body.allChecksSuccessful).toBe(true);

    const wrongKind = await open({ presentationDefinition: asking({ const: 'Licence' }) });
    await wrongKind.answer(selective);
    expect((await wrongKind.v2({ skipStatusChecks: true })).body.allChecksSuccessful).toBe(false);
  });

  test('with a slow pattern are refused or bounded, while another visitor is served', async () => {
    const door = await apiDoor();
    const exploding = { clientId: 'shop', presentationDefinition: asking({ pattern: '((a{100}){100}){100}' }) };
    expect((await door.ask('/vp-request', exploding)).body.message).toContain('repeat too much');
    const long = await visitor('sd-jwt', { person: { fullName: `${'a'.repeat(60)}!` } });
    const request = await door.open({ presentationDefinition: asking({ pattern: '^(a+)+$' }, ['$.fullName']) });
    const replies = await Promise.all([request.answer(long), checkInOnline(door.uri(), selective.present)]);
    expect(replies.map(({ status }) => status)).toEqual([200, 200]);
    expect((await request.v1()).body.vpResultStatus).toBe('FAILED');
    expect(
      door
        .verdicts()
        .map(({ decision }) => decision)
        .sort(),
    ).toEqual(['accept', 'reject']);
  });
});

test('a browser session finds its result by cookie, and a response code works once', async () => {
  const { ask, open, call, advance } = await apiDoor();
  const session = (changes = {}) => open(changes, '/vp-session-request');
  const results = (request, body = {}) => ask('/vp-session-results', body, { cookie: request.cookie.split(';')[0] });
  const plain = await session();
  expect(plain.cookie).toBe(
    `transaction_id=${btoa(plain.transactionId)}; Path=/v1/verify; Max-Age=300; Secure; HttpOnly; SameSite=Lax`,
  );
  await plain.answer(selective);
  const reply = await results(plain, { includeClaims: true });
  expect(reply.body.credentialResults[0].claims).toMatchObject({ vct: passType, fullName: 'Amara Okafor' });
  expect(Object.keys(reply.body.credentialResults[0].claims)).not.toContain('cnf');
  expect(reply.headers.get('set-cookie')).toContain('Max-Age=0');
  expect(await ask('/vp-session-results', {})).toMatchObject(error(401, 'VP_SESSION_INVALID'));
  expect(await results({ cookie: 'transaction_id=*' })).toMatchObject(error(400, 'MALFORMED_COOKIE'));

  const [coded, late] = await Promise.all([1, 2].map(() => session({ responseCodeValidationRequired: true })));
  expect(await coded.answer(selective)).toMatchObject(error(400, 'REDIRECT_URI_NOT_FOUND'));
  await call('online.changeApi', { redirectUri: 'https://shop.example.org/done' });
  const codeOf = async (request) => ({
    responseCode: (await request.answer(selective)).body.redirect_uri.replace(
      'https://shop.example.org/done#response_code=',
      '',
    ),
  });
  const [code, lateCode] = [await codeOf(coded), await codeOf(late)];
  for (const early of [coded.v1(), coded.v2(), results(coded)]) {
    expect(await early).toMatchObject(error(400, 'RESPONSE_CODE_NOT_USED'));
  }
  expect(await results(coded, { responseCode: 'x' })).toMatchObject(error(400, 'RESPONSE_CODE_NOT_MATCHING'));
  expect(await results(plain, code)).toMatchObject(error(400, 'RESPONSE_CODE_NOT_FOUND'));
  expect(await ask('/vp-session-results')).toMatchObject(error(401, 'VP_SESSION_INVALID'));
  expect(await results(coded, lateCode)).toMatchObject(error(400, 'RESPONSE_CODE_NOT_MATCHING'));
  expect((await results(coded, code)).body.allChecksSuccessful).toBe(true);
  expect(await results(coded, code)).toMatchObject(error(400, 'RESPONSE_CODE_USED'));
  expect([(await coded.v1()).status, (await results(coded)).status]).toEqual([200, 200]);
  advance(300_000);
  expect(await results(late, lateCode)).toMatchObject(error(400, 'RESPONSE_CODE_EXPIRED'));
});

test('single credentials are checked on all three routes, and logged without reaching the door', async () => {
  const [expired, revoked] = [await visitor('ldp_vc', { now: new Date('2021-01-01') }), await visitor('sd-jwt')];
  const door = await apiDoor({ extraTrust: [venue.trusted(revoked.pass)] });
  const json = JSON.stringify(linked.credential);
  const cose = inflateSync(decodeBase45(linked.pass.codes[0].text)).toString('hex');
  const cwt = cose.startsWith('d83d') ? cose : `d83d${cose}`;
  const signature = (errorCode: string) => ({ schemaAndSignatureCheck: { valid: false, error: { errorCode } } });
  const cases = [
    [json, 'vc+ld+json', 'SUCCESS', { claims: { fullName: 'Amara Okafor' } }],
    [selective.credential, 'dc+sd-jwt', 'SUCCESS', { claims: { fullName: 'Amara Okafor' } }],
    [cwt, 'vc+cwt', 'SUCCESS', { claims: { fullName: 'Amara Okafor' } }],
    [
      JSON.stringify(expired.credential),
      'json',
      'EXPIRED',
      { schemaAndSignatureCheck: { valid: true }, expiryCheck: { valid: false } },
    ],
    [
      revoked.credential,
      'vc+sd-jwt',
      'REVOKED',
      { statusCheck: [{ purpose: 'revocation', valid: false, error: null }] },
    ],
    [json.replace('Amara', 'Tamara'), 'json', 'INVALID', signature('ERR_SIGNATURE_VERIFICATION_FAILED')],
    [JSON.stringify(await linked.present({ nonce: 'n', audience: 'a' })), 'json', 'INVALID', signature('ERR_GENERIC')],
    ['nonsense', 'json', 'INVALID', signature('ERR_GENERIC')],
  ];
  for (const [vc, type, verificationStatus, checks] of cases) {
    const reply = await door.ask('/vc-verification', vc, { 'content-type': `application/${type}` });
    expect(reply).toEqual({ status: 200, body: { verificationStatus } });
    const { body } = await door.ask('/v2/vc-verification', { verifiableCredential: vc, includeClaims: true });
    expect(body).toMatchObject({ allChecksSuccessful: verificationStatus === 'SUCCESS', ...checks });
    const { transactionId } = (await door.ask('/vc-submission', { vc })).body;
    expect((await door.ask(`/vp-result/${transactionId}`)).body).toEqual({ vc, verificationStatus });
  }
  expect((await door.ask('/vc-verification', selective.credential)).body.verificationStatus).toBe('INVALID');
  const skipping = { verifiableCredential: revoked.credential, skipStatusChecks: true };
  expect((await door.ask('/v2/vc-verification', skipping)).body).toMatchObject({
    allChecksSuccessful: true,
    statusCheck: [],
  });
  expect(door.verdicts()).toEqual([]);
  expect(door.entries().filter(({ action }) => action === 'api-credential-checked')).toHaveLength(3 * cases.length + 2);
});

describe('access', () => {
  /** By node:http, because fetch does not let a caller set Host. */
  const statusOf = (url: string, headers = {}, method = 'GET') =>
    new Promise((resolve, reject) => {
      httpRequest(url, { method, headers }, (reply) => resolve(reply.resume().statusCode))
        .on('error', reject)
        .end();
    });

  test('all but the four wallet routes need the token, and stay off the network until they are opened', async () => {
    const { apiUrl, apiToken, walletUrl, call } = await apiDoor();
    const guarded = routes.filter(({ forWallets }) => !forWallets);
    expect(routes.length - guarded.length).toBe(4);
    const statuses = async (base: string, token = '') => {
      const headers = { authorization: `Bearer ${token}` };
      return [...new Set(await Promise.all(guarded.map(({ path, method }) => statusOf(base + path, headers, method))))];
    };
    const network = `${walletUrl}/v1/verify`;
    expect(await statuses(apiUrl)).toEqual([401]);
    expect(await statuses(apiUrl, `${apiToken}x`)).toEqual([401]);
    expect(await statuses(network, apiToken)).toEqual([404]);
    expect([await statusOf(`${apiUrl}/did.json`), await statusOf(`${network}/did.json`)]).toEqual([200, 200]);

    await call('online.changeApi', { onNetwork: true, openToLoopback: true });
    expect(await statuses(network), 'a tunnel comes from loopback too').toEqual([401]);
    expect(await statusOf(`${network}/openapi.json`, { authorization: `Bearer ${apiToken}` })).toBe(200);
    const document = `${apiUrl}/openapi.json`;
    expect(await statusOf(document)).toBe(200);
    for (const headers of [
      { origin: 'https://page.example' },
      { host: 'page.example' },
      { 'x-forwarded-for': '192.0.2.1' },
    ]) {
      expect(await statusOf(document, headers)).toBe(401);
    }
  });

  test('the token outlives a restart, until the operator replaces it', async () => {
    const dataDir = scratchFolder();
    const first = await apiDoor({ own: true, dataDir });
    await first.close();
    const second = await apiDoor({ own: true, dataDir });
    expect(second.apiToken).toBe(first.apiToken);
    await second.call('online.renewApiToken');
    expect((await second.ask('/openapi.json')).status).toBe(401);
  });

  test('strangers are slowed down, while wallets behind the same address answer', async () => {
    const { open, walletUrl } = await apiDoor({ own: true });
    const stranger = () => postForm(`${walletUrl}/v1/verify/vp-submission/direct-post`, { state: 'none', error: 'x' });
    let reply;
    do reply = await stranger();
    while (reply.status === 404);
    expect(reply).toMatchObject(error(429, 'TOO_MANY_REQUESTS'));
    for (let count = 0; count < 10; count++) {
      const request = await open();
      await Promise.all(Array.from({ length: 5 }, stranger));
      expect((await request.post({ error: 'access_denied' })).status).toBe(200);
    }
  });
});
