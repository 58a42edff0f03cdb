// @openid4vc/openid4vp makes each request and reads each answer; jose checks the holder's signature.
import { hash, randomBytes } from 'node:crypto';
import { setGlobalConfig } from '@openid4vc/oauth2';
import { createOpenid4vpAuthorizationRequest, parseOpenid4vpAuthorizationResponse } from '@openid4vc/openid4vp';
import { compactDecrypt, exportJWK, generateKeyPair, importJWK, jwtVerify, SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { openRequest } from '../../src/wallet/openid4vp/answer.ts';
import { definition, disclosedNames, heldPass, testVerifier } from './test-verifier.ts';

setGlobalConfig({ allowInsecureUrls: true });

const held = await heldPass();
const signing = await generateKeyPair('EdDSA');
const signerJwk = await exportJWK(signing.publicKey);
const did = `did:jwk:${Buffer.from(JSON.stringify(signerJwk)).toString('base64url')}`;
const encryption = await generateKeyPair('ECDH-ES', { crv: 'P-256' });
const decryptionJwk = { ...(await exportJWK(encryption.publicKey)), kid: 'enc', use: 'enc', alg: 'ECDH-ES' };

const callbacks = {
  signJwt: async (_signer, { header, payload }) => ({
    jwt: await new SignJWT(payload).setProtectedHeader(header).sign(signing.privateKey),
    signerJwk,
  }),
  decryptJwe: async (jwe) => ({
    decrypted: true,
    decryptionJwk,
    payload: Buffer.from((await compactDecrypt(jwe, encryption.privateKey)).plaintext).toString(),
  }),
};

const pex = { presentation_definition: definition };
const dcql = {
  dcql_query: {
    credentials: [
      { id: 'age', format: 'dc+sd-jwt', meta: { vct_values: ['VenuePass'] }, claims: [{ path: ['dateOfBirth'] }] },
    ],
  },
};
const encrypted = {
  response_mode: 'direct_post.jwt',
  client_metadata: { jwks: { keys: [decryptionJwk] }, encrypted_response_enc_values_supported: ['A128GCM'] },
};

test.each([
  ['draft 21, redirect_uri', (uri) => ({ client_id: uri, client_id_scheme: 'redirect_uri', ...pex })],
  ['draft 23, redirect_uri', (uri) => ({ client_id: `redirect_uri:${uri}`, ...pex })],
  ['draft 23, pre-registered', () => ({ client_id: 'hall-a', ...pex })],
  ['draft 23, DID, signed by value', () => ({ client_id: did, ...pex }), 'value'],
  ['1.0, DID, signed by reference', () => ({ client_id: `decentralized_identifier:${did}`, ...dcql }), 'reference'],
  ['1.0, redirect_uri, encrypted', (uri) => ({ client_id: `redirect_uri:${uri}`, ...dcql, ...encrypted })],
])('the wallet answers %s', async (_name, parametersFor, signed = undefined) => {
  const { url, responseUri, routes, received } = await testVerifier();
  const payload = {
    response_type: 'vp_token',
    response_mode: 'direct_post',
    response_uri: responseUri,
    // Inji Verify's nonces are padded standard base64.
    nonce: `+/${randomBytes(16).toString('base64')}`,
    state: 'state-1',
    ...parametersFor(responseUri),
  };
  const jar = signed && {
    jwtSigner: { method: 'did', didUrl: `${did}#0`, alg: 'EdDSA' },
    expiresInSeconds: 300,
    requestUri: signed === 'reference' ? `${url}/request` : undefined,
  };
  const made = await createOpenid4vpAuthorizationRequest({ authorizationRequestPayload: payload, jar, callbacks });
  routes['/request'] = () => made.jar.authorizationRequestJwt;

  const trustedVerifiers = [{ clientId: 'hall-a', responseUris: [responseUri] }];
  const request = await openRequest(made.authorizationRequest, [held], { trustedVerifiers });
  expect(request.consent.shares).toEqual([{ cardId: 'card', claims: ['dateOfBirth'] }]);
  expect(received).toEqual([]);
  await request.share();

  const read = await parseOpenid4vpAuthorizationResponse({
    authorizationResponse: received[0],
    authorizationRequestPayload: payload,
    callbacks,
  });
  const [token] = read.type === 'pex' ? read.pex.presentations : read.dcql.presentations.age;
  const end = token.lastIndexOf('~') + 1;
  const holderKey = await importJWK(held.key.publicKey.jwk, 'ES256');
  const binding = await jwtVerify(token.slice(end), holderKey, { typ: 'kb+jwt', audience: payload.client_id });
  expect(binding.payload).toMatchObject({
    nonce: read.expectedNonce,
    sd_hash: hash('sha256', token.slice(0, end), 'base64url'),
  });
  expect(disclosedNames(token)).toEqual(['dateOfBirth']);
  expect(read.authorizationResponsePayload.state).toBe('state-1');
});
