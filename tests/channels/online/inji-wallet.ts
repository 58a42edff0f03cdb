// The rules by which Inji's OpenID4VP library takes a request, and the way it answers. A simulation from its source.
import {
  createCipheriv,
  createHash,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  randomBytes,
} from 'node:crypto';
import { base58 } from '@scure/base';
import { compactVerify, decodeProtectedHeader } from 'jose';
import { expect } from 'vitest';
import { postForm } from '../../support/online.ts';

const urlPattern = /^https:\/\/[\w-]+(\.[\w-]+)+(\/[\w.~%-]+)*(\?[^#\s]*)?(#\S*)?$/;

function parseQuery(text: string, app: number) {
  expect(text).toMatch(/^openid4vp:\/\/authorize\?[\w.~!$&()*+,;=:@/?%-]+$/);
  const query = text.slice(text.indexOf('?') + 1);
  const decode = (part: string) => decodeURIComponent(part.replaceAll('+', ' '));
  const pairs = (app === 16 ? decode(query) : query).split('&').map((pair) => pair.split('='));
  for (const pair of pairs) expect(pair).toHaveLength(2);
  return Object.fromEntries(pairs.map(([name, value]) => [name, app === 16 ? value : decode(value)]));
}

async function fetchChecked(url: string, send) {
  expect(url).toMatch(urlPattern);
  const response = await send(url);
  expect(response.ok).toBe(true);
  return response;
}

async function signedRequest(query, app: number, send) {
  expect(query.request).toBeUndefined();
  const response = await fetchChecked(query.request_uri, send);
  expect(response.headers.get('content-type')).toContain('application/oauth-authz-req+jwt');
  const jwt = await response.text();
  const { alg, kid } = decodeProtectedHeader(jwt);
  expect([alg, kid.split('#')[0]]).toEqual(['EdDSA', query.client_id]);
  let multikey = query.client_id.slice('did:key:'.length);
  if (query.client_id.startsWith('did:web:')) {
    const document = await fetchChecked(`https://${query.client_id.split(':').slice(2).join('/')}/did.json`, send);
    multikey = (await document.json()).verificationMethod.find(({ id }) => id === kid).publicKeyMultibase;
  } else {
    expect(app, 'did:key resolves from 0.20').toBeGreaterThanOrEqual(20);
  }
  const x = Buffer.from(base58.decode(multikey.slice(1)).slice(2)).toString('base64url');
  const { payload } = await compactVerify(
    jwt,
    createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } }),
  );
  const claims = JSON.parse(Buffer.from(payload).toString());
  expect([claims.client_id, claims.client_id_scheme]).toEqual([query.client_id, query.client_id_scheme]);
  return claims;
}

function checkDefinition(definition, encrypted: boolean) {
  expect(definition.id).toBeTruthy();
  expect(definition.input_descriptors.length).toBeGreaterThan(0);
  for (const { id, constraints, format } of definition.input_descriptors) {
    expect(id).toBeTruthy();
    expect(constraints.limit_disclosure ?? 'preferred').toBe('preferred');
    expect(encrypted || !format.mso_mdoc, 'an mdoc needs direct_post.jwt').toBe(true);
    for (const { path, filter } of constraints.fields ?? []) {
      for (const text of path) expect(text).toMatch(/^\$[.[]/);
      if (filter) expect(filter).toMatchObject({ type: expect.any(String), pattern: expect.any(String) });
    }
  }
}

function valuesAt(path: string, document) {
  const steps = [...path.matchAll(/\.(\w+)|\['([^']+)'\]|\[\*\]/g)].map(([, name, quoted]) => name ?? quoted);
  return steps.reduce((nodes, step) => nodes.flatMap((node) => (step ? [node?.[step]] : node) ?? []), [document]);
}

/** The app ignores `pattern` and `optional`: every field has to find a value of the filter's type. */
const offers = ({ input_descriptors }, format: string, algorithm: string, document) =>
  input_descriptors.some(
    ({ format: formats, constraints: { fields = [] } }) =>
      Object.values(formats[format] ?? {}).some((list) => list.includes(algorithm)) &&
      fields.every(({ path, filter }) =>
        path.some((text) =>
          valuesAt(text, document).some((value) => value !== undefined && (!filter || typeof value === filter.type)),
        ),
      ),
  );

const withLength = (bytes: Buffer) => Buffer.concat([Buffer.of(0, 0, 0, bytes.length), bytes]);

/** ECDH-ES by hand, because Inji puts the two nonces in `apu` and `apv` without encoding them. */
function encrypt(members, jwk, apu: string, apv: string) {
  const { privateKey, publicKey } = generateKeyPairSync('x25519');
  const secret = diffieHellman({ privateKey, publicKey: createPublicKey({ format: 'jwk', key: jwk }) });
  const info = [Buffer.from('A256GCM'), Buffer.from(apu, 'base64url'), Buffer.from(apv, 'base64url')].map(withLength);
  const key = createHash('sha256').update(
    Buffer.concat([Buffer.of(0, 0, 0, 1), secret, ...info, Buffer.of(0, 0, 1, 0)]),
  );
  const fields = { alg: 'ECDH-ES', enc: 'A256GCM', kid: jwk.kid, apu, apv, epk: publicKey.export({ format: 'jwk' }) };
  const header = Buffer.from(JSON.stringify(fields)).toString('base64url');
  const iv = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', key.digest(), iv).setAAD(Buffer.from(header));
  const text = Buffer.concat([cipher.update(JSON.stringify(members)), cipher.final()]);
  return [header, '', ...[iv, text, cipher.getAuthTag()].map((part) => part.toString('base64url'))].join('.');
}

/** Fails the test where app version 0.`app` would refuse the request. */
export async function scanWithInji(text: string, app: number, send) {
  const query = parseQuery(text, app);
  if (app === 16) expect(query.client_id_scheme, '0.16 speaks draft 21').toBeDefined();
  const scheme = query.client_id_scheme ?? query.client_id.split(':')[0];
  expect(['redirect_uri', 'did']).toContain(scheme);
  expect(Boolean(query.request_uri), 'only a DID client signs, and it must').toBe(scheme === 'did');
  const request = query.request_uri ? await signedRequest(query, app, send) : query;
  const object = (name: string) => (typeof request[name] === 'string' ? JSON.parse(request[name]) : request[name]);

  const encrypted = request.response_mode === 'direct_post.jwt';
  expect(app === 16 ? ['direct_post'] : ['direct_post', 'direct_post.jwt']).toContain(request.response_mode);
  expect(request.response_uri).toMatch(urlPattern);
  if (scheme === 'redirect_uri') {
    expect(request.client_id).toBe((query.client_id_scheme ? '' : 'redirect_uri:') + request.response_uri);
  }
  for (const name of ['redirect_uri', 'transaction_data', 'dcql_query']) expect(request).not.toHaveProperty(name);
  expect(request).toMatchObject({ response_type: 'vp_token', nonce: expect.stringMatching(/^[\w-]{32}$/) });
  const metadata = object('client_metadata');
  expect(Object.keys(metadata.vp_formats).length).toBeGreaterThan(0);
  const jwk = metadata.jwks?.keys[0];
  if (encrypted) {
    expect(metadata.authorization_encrypted_response_enc).toBe('A256GCM');
    expect(jwk).toMatchObject({ kty: 'OKP', crv: 'X25519', use: 'enc', kid: expect.any(String), alg: 'ECDH-ES' });
    expect(metadata.authorization_encrypted_response_alg).toBe(jwk.alg);
  }
  expect(Boolean(request.presentation_definition)).not.toBe(Boolean(request.presentation_definition_uri));
  const definition =
    object('presentation_definition') ?? (await (await fetchChecked(request.presentation_definition_uri, send)).json());
  checkDefinition(definition, encrypted);

  const walletNonce = 'aB3dE5fG7hJ9kL1m';
  const post = (form) => postForm(request.response_uri, form, send);
  return {
    request,
    nonce: request.nonce,
    audience: request.client_id,
    version: 23,
    walletNonce,
    post,
    offers: (format: string, algorithm: string, document) => offers(definition, format, algorithm, document),
    /** Everything is JSON text, so one compact token arrives inside quotes. The map may point at nothing. */
    answer(...tokens) {
      const entry = { id: definition.input_descriptors[0].id, format: 'ldp_vp', path: '$.verifiableCredential[0]' };
      const submission = {
        id: `urn:uuid:${crypto.randomUUID()}`,
        definition_id: definition.id,
        descriptor_map: [entry, entry],
      };
      const members = {
        vp_token: JSON.stringify(tokens.length === 1 ? tokens[0] : tokens),
        presentation_submission: JSON.stringify(submission),
        state: request.state,
      };
      return post(encrypted ? { response: encrypt(members, jwk, walletNonce, request.nonce) } : members);
    },
  };
}
