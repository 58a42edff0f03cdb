import { hash, randomBytes } from 'node:crypto';
import { clientAuthenticationNone, setGlobalConfig } from '@openid4vc/oauth2';
import { Openid4vciClient } from '@openid4vc/openid4vci';
import { decodeJwt, exportJWK, generateKeyPair, SignJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { samplePerson } from '../support/passes.ts';
import { testStation } from '../support/station.ts';

setGlobalConfig({ allowInsecureUrls: true });

const holder = await generateKeyPair('ES256');
const publicJwk = await exportJWK(holder.publicKey);
const redirectUri = 'org.example.wallet:/back';
const minutes = 60_000;

async function setUp() {
  let ahead = 0;
  const host = await testStation({ clock: () => new Date(Date.now() + ahead) });
  const { id } = await host.call('passes.issue', { person: samplePerson });
  const offer = (flow, format = 'sd-jwt') => host.call('passes.offer', { id, format, flow });
  return { ...host, id, offer, wait: (ms) => (ahead += ms) };
}

const postForm = (url, form) => fetch(url, { method: 'POST', body: new URLSearchParams(form), redirect: 'manual' });

describe('@openid4vc/openid4vci as the wallet', () => {
  const client = new Openid4vciClient({
    callbacks: {
      fetch,
      hash: (data) => hash('sha256', data, 'buffer'),
      generateRandom: (length) => randomBytes(length),
      clientAuthentication: clientAuthenticationNone({ clientId: 'other-wallet' }),
      signJwt: async (_signer, { header, payload }) => ({
        jwt: await new SignJWT(payload).setProtectedHeader(header).sign(holder.privateKey),
        signerJwk: publicJwk,
      }),
    },
  });

  async function download(uri, authorize) {
    const credentialOffer = await client.resolveCredentialOffer(uri);
    const issuerMetadata = await client.resolveIssuerMetadata(credentialOffer.credential_issuer);
    const [credentialConfigurationId] = credentialOffer.credential_configuration_ids;
    expect(issuerMetadata.knownCredentialConfigurations).toHaveProperty([credentialConfigurationId]);
    const { accessTokenResponse } = await authorize({ credentialOffer, issuerMetadata });
    const { c_nonce: nonce } = await client.requestNonce({ issuerMetadata });
    const wanted = { issuerMetadata, credentialConfigurationId };
    const signer = { method: 'jwk', alg: 'ES256', publicJwk };
    const { jwt } = await client.createCredentialRequestJwtProof({ ...wanted, signer, nonce });
    const accessToken = accessTokenResponse.access_token;
    const { credentialResponse } = await client.retrieveCredentials({ ...wanted, accessToken, proofs: { jwt: [jwt] } });
    return credentialResponse.credentials[0].credential;
  }

  test('downloads each format with a pre-authorized code, bound to its key', async () => {
    const { offer } = await setUp();
    const get = async (format) =>
      download((await offer('pre-authorized', format)).uri, (it) =>
        client.retrievePreAuthorizedCodeAccessTokenFromOffer(it),
      );
    const keyIn = (did) => JSON.parse(Buffer.from(did.slice('did:jwk:'.length), 'base64url').toString());
    const { credentialSubject } = await get('ldp_vc');
    expect([credentialSubject.fullName, keyIn(credentialSubject.id)]).toEqual(['Amara Okafor', publicJwk]);
    expect(decodeJwt((await get('sd-jwt')).split('~')[0]).cnf.jwk).toEqual(publicJwk);
    expect(keyIn(decodeJwt(await get('jwt_vc')).sub)).toEqual(publicJwk);
    expect(Buffer.from(await get('mso_mdoc'), 'base64url').includes(Buffer.from(publicJwk.x, 'base64url'))).toBe(true);
  });

  test('downloads after a sign-in with PKCE and the code from the desk, however it is typed', async () => {
    const { offer, entries } = await setUp();
    const { uri, deskCode } = await offer('sign-in');
    const credential = await download(uri, async (it) => {
      const started = await client.createAuthorizationRequestUrlFromOffer({
        ...it,
        clientId: 'other-wallet',
        redirectUri,
      });
      expect(await (await fetch(started.authorizationRequestUrl)).text()).toContain('the app org.example.wallet');
      const typed = ` ${deskCode.toLowerCase().replace('-', ' ').replaceAll('0', 'o').replaceAll('1', 'l')}`;
      const { headers } = await postForm(started.authorizationRequestUrl, { desk_code: typed });
      const authorizationCode = new URL(headers.get('location')).searchParams.get('code');
      const pkceCodeVerifier = started.pkce.codeVerifier;
      return client.retrieveAuthorizationCodeAccessTokenFromOffer({
        ...it,
        authorizationCode,
        pkceCodeVerifier,
        redirectUri,
      });
    });
    expect(decodeJwt(credential.split('~')[0]).cnf.jwk).toEqual(publicJwk);
    expect(entries().map(({ action }) => action)).toEqual(expect.arrayContaining(['pass-offered', 'pass-downloaded']));
    expect(JSON.stringify(entries())).not.toMatch(new RegExp(`${deskCode}|Amara`));
  });
});

describe('refusals', () => {
  const grant = 'urn:ietf:params:oauth:grant-type:pre-authorized_code';
  const verifier = 'a-verifier-that-is-at-least-43-characters-long';

  async function endpoints() {
    const host = await setUp();
    const base = host.walletUrl;
    const token = async (form) => (await postForm(`${base}/issuer/token`, form)).json();
    const redeem = (code) => token({ grant_type: grant, 'pre-authorized_code': code });
    async function offeredCode() {
      const { uri } = await host.offer('pre-authorized');
      return JSON.parse(new URL(uri).searchParams.get('credential_offer')).grants[grant]['pre-authorized_code'];
    }
    async function credential(
      { access_token, c_nonce },
      { claims = {}, header = {}, key = holder.privateKey, id = 'VenuePass_sd-jwt', read = () => 'issued' } = {},
    ) {
      const jwt = await new SignJWT({ aud: base, iat: 1, nonce: c_nonce, ...claims })
        .setProtectedHeader({ alg: 'ES256', typ: 'openid4vci-proof+jwt', jwk: publicJwk, ...header })
        .sign(key);
      const body = JSON.stringify({ credential_configuration_id: id, proofs: { jwt: [jwt] } });
      const headers = { authorization: `Bearer ${access_token}` };
      const answer = await (await fetch(`${base}/issuer/credential`, { method: 'POST', headers, body })).json();
      return answer.error ?? read(answer.credentials[0].credential);
    }
    function signIn(desk_code, changes = {}) {
      const pkce = { code_challenge: hash('sha256', verifier, 'base64url'), code_challenge_method: 'S256' };
      const query = { response_type: 'code', client_id: 'wallet', redirect_uri: redirectUri, ...pkce, ...changes };
      return postForm(`${base}/issuer/authorize?${new URLSearchParams(query)}`, { desk_code });
    }
    const deskCode = async () => (await host.offer('sign-in')).deskCode;
    const granted = async () => redeem(await offeredCode());
    return { ...host, token, redeem, offeredCode, credential, signIn, deskCode, granted };
  }

  test('a pre-authorized code that is used, expired, or a desk code', async () => {
    const { redeem, offeredCode, deskCode, wait } = await endpoints();
    const [first, second] = [await offeredCode(), await offeredCode()];
    const race = await Promise.all([redeem(first), redeem(first)]);
    expect(race.map(({ error }) => error).sort()).toEqual(['invalid_grant', undefined]);
    expect((await redeem((await deskCode()).replace('-', ''))).error).toBe('invalid_grant');
    wait(15 * minutes);
    expect((await redeem(second)).error).toBe('invalid_grant');
  });

  test('a desk code that is wrong, used or expired', async () => {
    const { signIn, deskCode, wait } = await endpoints();
    const [first, second] = [await deskCode(), await deskCode()];
    const statuses = [];
    for (const code of ['', 'AAAAA-AAAAA', first, first]) statuses.push((await signIn(code)).status);
    wait(15 * minutes);
    expect([...statuses, (await signIn(second)).status]).toEqual([403, 403, 303, 403, 403]);
  });

  test('a sign-in without PKCE or with an unsafe redirect, which spends no code', async () => {
    const { signIn, deskCode, call } = await endpoints();
    const code = await deskCode();
    const bad = [
      { code_challenge: '' },
      { response_type: 'token' },
      { client_id: '' },
      { code_challenge_method: 'plain' },
      { redirect_uri: 'javascript:alert(1)' },
      { redirect_uri: 'http://wallet.example/' },
    ];
    for (const changes of bad) expect((await signIn(code, changes)).status).toBe(400);
    await call('station.changePreferences', { venueName: '<b>Hall</b>' });
    expect(await (await signIn('wrong')).text()).toContain('&lt;b&gt;Hall');
    expect((await signIn(code)).status).toBe(303);
  });

  test('an authorization code that is used, expired, or shown by another wallet', async () => {
    const { signIn, deskCode, token, wait } = await endpoints();
    const newCode = async () =>
      new URL((await signIn(await deskCode())).headers.get('location')).searchParams.get('code');
    const form = {
      grant_type: 'authorization_code',
      client_id: 'wallet',
      code_verifier: verifier,
      redirect_uri: redirectUri,
    };
    const exchange = async (code, changes = {}) => (await token({ ...form, code, ...changes })).error;
    for (const changes of [
      { code_verifier: 'another' },
      { redirect_uri: 'org.other:/back' },
      { client_id: 'another' },
    ]) {
      expect(await exchange(await newCode(), changes)).toBe('invalid_grant');
    }
    const [first, second] = [await newCode(), await newCode()];
    expect([await exchange(first), await exchange(first)]).toEqual([undefined, 'invalid_grant']);
    wait(minutes);
    expect(await exchange(second)).toBe('invalid_grant');
  });

  test('a proof with a wrong, missing, used or expired nonce', async () => {
    const { granted, credential, wait } = await endpoints();
    const first = await granted();
    for (const nonce of ['made-up', undefined])
      expect(await credential(first, { claims: { nonce } })).toBe('invalid_nonce');
    expect(await credential(first)).toBe('issued');
    expect(await credential({ ...(await granted()), c_nonce: first.c_nonce })).toBe('invalid_nonce');
    const { c_nonce } = await granted();
    wait(5 * minutes);
    expect(await credential({ ...(await granted()), c_nonce })).toBe('invalid_nonce');
  });

  test('a proof by another key, for another issuer or of another kind; another type; a spent token', async () => {
    const { granted, credential } = await endpoints();
    const access = await granted();
    const { privateKey: key } = await generateKeyPair('ES256');
    const p384 = await generateKeyPair('ES384');
    for (const wrong of [
      { key },
      { key: p384.privateKey, header: { alg: 'ES384', jwk: await exportJWK(p384.publicKey) } },
      { claims: { aud: 'https://other.example' } },
      { claims: { iat: undefined } },
      { header: { typ: 'JWT' } },
    ]) {
      expect(await credential(access, wrong)).toBe('invalid_proof');
    }
    expect(await credential(access, { id: 'StaffPass_sd-jwt' })).toBe('unknown_credential_configuration');
    expect(await credential(access)).toBe('issued');
    expect(await credential({ ...access, c_nonce: (await granted()).c_nonce })).toBe('invalid_token');
  });

  test("a kid that does not hold the proof's key never becomes the subject, and one that does is kept as written", async () => {
    const { granted, credential } = await endpoints();
    const didOf = (jwk) => `did:jwk:${Buffer.from(JSON.stringify(jwk)).toString('base64url')}`;
    const subjectFor = async (header) =>
      credential(await granted(), { header, id: 'VenuePass_jwt_vc', read: (jwt) => decodeJwt(jwt).sub });
    const own = didOf({ use: 'sig', ...publicJwk });
    expect(await subjectFor({ jwk: undefined, kid: `${own}#0` })).toBe(own);
    expect(await subjectFor({ kid: `${own}#0` })).toBe(own);

    const derived = await subjectFor({});
    const stranger = didOf(await exportJWK((await generateKeyPair('ES256')).publicKey));
    for (const kid of [`${stranger}#0`, 'did:web:town.example#1', 'did:key:z', `${own}#<b>`]) {
      expect(await subjectFor({ kid })).toBe(derived);
    }
  });

  test('a pass that was revoked after its offer was made', async () => {
    const { granted, credential, call, id, offer } = await endpoints();
    const access = await granted();
    await call('passes.revoke', { ids: [id] });
    expect(await credential(access)).toBe('credential_request_denied');
    await expect(offer('pre-authorized')).rejects.toThrow(/revoked/);
  });
});
