import { describe, expect, test } from 'vitest';
import { toDidKey } from '../../src/crypto/did.ts';
import { signJwt } from '../../src/crypto/jws.ts';
import { didKeyMethod, generateSigningKey } from '../../src/crypto/signing-key.ts';
import { WalletError } from '../../src/wallet/errors.ts';
import { openRequest } from '../../src/wallet/openid4vp/answer.ts';
import { createExchange } from '../../src/wallet/openid4vp/exchange.ts';
import { definition, disclosedNames, heldPass, invitationOf, testVerifier } from './test-verifier.ts';

const held = await heldPass();
const [key, otherKey] = [generateSigningKey('EdDSA'), generateSigningKey('EdDSA')];
const did = toDidKey(key.publicKey);
const failsWith = (work, code) => expect(work).rejects.toMatchObject({ code });

async function setUp(options = {}) {
  const verifier = await testVerifier();
  const exchange = createExchange(options);
  const parameters = (changes = {}) => ({
    client_id: `redirect_uri:${verifier.responseUri}`,
    response_type: 'vp_token',
    response_mode: 'direct_post',
    response_uri: verifier.responseUri,
    nonce: 'nonce-1',
    state: 'state-1',
    presentation_definition: definition,
    ...changes,
  });
  const requestObject = (changes = {}, signer = key, kid = didKeyMethod(key.publicKey)) =>
    signJwt({ typ: 'oauth-authz-req+jwt', kid }, parameters({ client_id: did, ...changes }), signer);
  const invitation = (changes?) => invitationOf(parameters(changes));
  async function readyToShare() {
    await exchange.authenticateVerifier(invitation());
    const [{ signingInput }] = await exchange.constructVerifiablePresentation({ age: [held] });
    return [held.key.sign(signingInput)];
  }
  return { ...verifier, ...exchange, invitation, requestObject, readyToShare };
}

test('the four calls carry a presentation, signed by the caller, to the verifier once', async () => {
  const it = await setUp();
  const signatures = await it.readyToShare();
  expect(await it.shareVerifiablePresentation(signatures)).toEqual({ status: 200, body: {} });
  expect(disclosedNames(it.received[0].vp_token)).toContain('fullName');
  expect(JSON.parse(it.received[0].presentation_submission)).toMatchObject({
    definition_id: 'door',
    descriptor_map: [{ id: 'age', format: 'dc+sd-jwt', path: '$' }],
  });
  await failsWith(it.shareVerifiablePresentation(signatures), 'MissingInput');
  expect(it.received).toHaveLength(1);
});

describe('named errors', () => {
  test.each([
    ['DecodingException', { presentation_definition: '{"id":' }],
    ['InvalidQueryParams', { presentation_definition: undefined }],
    ['InvalidQueryParams', { presentation_definition_uri: 'http://127.0.0.1/definition' }],
    ['MissingInput', { nonce: undefined }],
    ['InvalidInput', { nonce: '' }],
    ['InvalidInput', { nonce: 'null' }],
    ['InvalidInput', { response_type: 'code' }],
    ['InvalidInput', { transaction_data: ['e30'] }],
    ['InvalidInput', { presentation_definition: { id: 'no descriptors' } }],
  ])('%s for %j, which the verifier is told of', async (code, changes) => {
    const it = await setUp();
    await failsWith(it.authenticateVerifier(it.invitation(changes)), code);
    expect(it.received).toEqual([
      { error: 'invalid_request', error_description: expect.any(String), state: 'state-1' },
    ]);
  });

  test.each([
    ['InvalidQueryParams', 'openid4vp://authorize'],
    ['InvalidQueryParams', 'openid4vp://authorize?client_id=a&client_id=b'],
    ['DecodingException', 'openid4vp://authorize?client_id=%E0%A4%A'],
    ['DecodingException', 'openid4vp://authorize?client_id=a&request=not.a.token'],
    ['MissingInput', 'openid4vp://authorize?nonce=1'],
    ['InvalidVerifier', 'openid4vp://authorize?client_id=x509_san_dns:door.example'],
  ])('%s for %s', (code, invitation) => failsWith(createExchange().authenticateVerifier(invitation), code));

  test('InvalidVerifier for a client or an address that is not listed, who hears nothing', async () => {
    const it = await setUp();
    const invitation = it.invitation({ client_id: 'hall-a' });
    await failsWith(it.authenticateVerifier(invitation), 'InvalidVerifier');
    const elsewhere = [{ clientId: 'hall-a', responseUris: [`${it.url}/other`] }];
    await failsWith(it.authenticateVerifier(invitation, elsewhere), 'InvalidVerifier');
    await failsWith(
      it.authenticateVerifier(it.invitation({ client_id: `redirect_uri:${it.url}/other` })),
      'InvalidVerifier',
    );
    const request = it.requestObject();
    await failsWith(
      it.authenticateVerifier(invitationOf({ client_id: toDidKey(otherKey.publicKey), request })),
      'InvalidVerifier',
    );
    expect(it.received).toEqual([]);
    expect((await it.authenticateVerifier(invitation, [], false)).client.name).toBe('hall-a');
  });

  test("JWTVerification for a request that the DID's key did not sign, or that has expired", async () => {
    const it = await setUp();
    const open = (request) => it.authenticateVerifier(invitationOf({ client_id: did, request }));
    await failsWith(open(it.requestObject({}, otherKey)), 'JWTVerification');
    await failsWith(open(it.requestObject({}, otherKey, didKeyMethod(otherKey.publicKey))), 'JWTVerification');
    await failsWith(open(it.requestObject({}, { algorithm: 'none', sign: () => Buffer.of() })), 'JWTVerification');
    await failsWith(open(it.requestObject({ exp: 1 })), 'JWTVerification');
    await failsWith(it.authenticateVerifier(it.invitation({ client_id: did })), 'JWTVerification');
    expect(it.received).toEqual([]);
    expect((await open(it.requestObject())).client.name).toBe(did);
  });

  test('JWTVerification for a pre-registered client whose key did not sign', async () => {
    const it = await setUp();
    it.routes['/jwks'] = () => JSON.stringify({ keys: [{ ...key.publicKey.jwk, kid: 'one' }] });
    const trusted = [{ clientId: 'hall-a', responseUris: [it.responseUri], jwksUri: `${it.url}/jwks` }];
    const signedBy = (signer) =>
      invitationOf({ client_id: 'hall-a', request: it.requestObject({ client_id: 'hall-a' }, signer, 'one') });
    await failsWith(it.authenticateVerifier(signedBy(otherKey), trusted), 'JWTVerification');
    await failsWith(it.authenticateVerifier(it.invitation({ client_id: 'hall-a' }), trusted), 'JWTVerification');
    expect((await it.authenticateVerifier(signedBy(key), trusted)).nonce).toBe('nonce-1');
  });

  test('JsonEncodingFailed for a credential that cannot be written, which the verifier is told of', async () => {
    const it = await setUp();
    await it.authenticateVerifier(it.invitation());
    const credential = { '@context': ['https://unknown.example/context'], type: 'VerifiableCredential' };
    await failsWith(
      it.constructVerifiablePresentation({ age: [{ ...held, format: 'ldp_vc', credential }] }),
      'JsonEncodingFailed',
    );
    expect(it.received).toMatchObject([{ error: 'invalid_request' }]);
  });

  test('InvalidInput for a signature by another key, and nothing is shared', async () => {
    const it = await setUp();
    await it.readyToShare();
    await failsWith(it.shareVerifiablePresentation([otherKey.sign(Buffer.of(1))]), 'InvalidInput');
    expect(it.received.map(({ vp_token }) => vp_token)).toEqual([undefined]);
  });

  test('InterruptedIOException for a verifier that does not answer', async () => {
    const it = await setUp({ timeoutMs: 50 });
    it.routes['/response'] = () => new Promise(() => {});
    await failsWith(it.shareVerifiablePresentation(await it.readyToShare()), 'InterruptedIOException');
    await it.authenticateVerifier(it.invitation());
    await failsWith(it.sendErrorToVerifier(new Error()), 'InterruptedIOException');
  });

  test('NetworkRequestFailed for a verifier that redirects, which is not followed, or is gone', async () => {
    const it = await setUp();
    it.routes['/elsewhere'] = it.routes['/response'];
    it.routes['/response'] = (_form, response) => void response.writeHead(307, { location: '/elsewhere' });
    await failsWith(it.shareVerifiablePresentation(await it.readyToShare()), 'NetworkRequestFailed');
    expect(it.received).toEqual([]);
    await it.authenticateVerifier(it.invitation());
    it.close();
    await failsWith(it.sendErrorToVerifier(new WalletError('AccessDenied', 'No.')), 'NetworkRequestFailed');
  });

  test('AccessDenied when nothing matches', async () => {
    const it = await setUp();
    await failsWith(openRequest(it.invitation(), [{ ...held, document: {} }], {}), 'AccessDenied');
    expect(it.received).toMatchObject([
      { error: 'access_denied', error_description: expect.stringMatching(/^No matching/) },
    ]);
  });
});

test('a holder who declines shares nothing, then or later', async () => {
  const it = await setUp();
  const request = await openRequest(it.invitation(), [held], {});
  expect(request.consent.purpose).toBe('Entry to Hall A');
  await request.decline();
  await failsWith(request.share(), 'MissingInput');
  expect(it.received).toEqual([
    { error: 'access_denied', error_description: 'The holder declined to share.', state: 'state-1' },
  ]);
});

test("an error that is not the wallet's own does not reach the verifier", async () => {
  const it = await setUp();
  await it.authenticateVerifier(it.invitation());
  await it.sendErrorToVerifier(new Error('Amara Okafor'));
  expect(it.received[0].error_description).toBe('The wallet failed.');
});

describe('by reference', () => {
  test('a definition is fetched', async () => {
    const it = await setUp();
    it.routes['/definition'] = () => JSON.stringify(definition);
    const changes = { presentation_definition: undefined, presentation_definition_uri: `${it.url}/definition` };
    expect((await it.authenticateVerifier(it.invitation(changes))).query.definition.id).toBe('door');
  });

  test("a request fetched by POST must repeat the wallet's nonce", async () => {
    const it = await setUp();
    const invitation = invitationOf({ client_id: did, request_uri: `${it.url}/request`, request_uri_method: 'post' });
    it.routes['/request'] = () => it.requestObject({ wallet_nonce: 'an earlier one' });
    await failsWith(it.authenticateVerifier(invitation), 'JWTVerification');
    it.routes['/request'] = ({ wallet_nonce }) => it.requestObject({ wallet_nonce });
    expect((await it.authenticateVerifier(invitation)).nonce).toBe('nonce-1');
  });

  test("a did:web's key comes from its own document", async () => {
    const id = 'did:web:door.example';
    const document = { id, verificationMethod: [{ id: '#key', publicKeyJwk: key.publicKey.jwk }] };
    const fetch = async (url) => Response.json(url === 'https://door.example/.well-known/did.json' ? document : {});
    const it = await setUp({ fetch });
    const invitation = invitationOf({ client_id: id, request: it.requestObject({ client_id: id }, key, `${id}#key`) });
    expect((await it.authenticateVerifier(invitation)).client.name).toBe(id);
    document.id = 'did:web:other.example';
    await failsWith(it.authenticateVerifier(invitation), 'JWTVerification');
  });
});

test('a verifier that is known only by its address may not pass for one that signs', async () => {
  const it = await setUp();
  const client_id = `redirect_uri:${it.responseUri}`;
  const request = it.requestObject({ client_id });
  await failsWith(it.authenticateVerifier(invitationOf({ client_id, request })), 'InvalidVerifier');
});

test('only web addresses are fetched, and only so much of an answer is read', async () => {
  const it = await setUp();
  const byReference = (request_uri) => it.authenticateVerifier(invitationOf({ client_id: did, request_uri }));
  await failsWith(byReference(`data:,${it.requestObject()}`), 'InvalidInput');
  it.routes['/request'] = () => it.requestObject().padEnd(9 * 2 ** 20);
  await failsWith(byReference(`${it.url}/request`), 'NetworkRequestFailed');
});
