// A wallet whose protocol layer is @openid4vc/openid4vp, which shares no code with the station.
import { createHash, createPublicKey, X509Certificate } from 'node:crypto';
import { setGlobalConfig } from '@openid4vc/oauth2';
import {
  createOpenid4vpAuthorizationResponse,
  parseOpenid4vpAuthorizationRequest,
  resolveOpenid4vpAuthorizationRequest,
  submitOpenid4vpAuthorizationResponse,
} from '@openid4vc/openid4vp';
import { base58 } from '@scure/base';
import { CompactEncrypt, compactVerify, importJWK } from 'jose';

setGlobalConfig({ allowInsecureUrls: true });

export interface WalletOptions {
  fetch?: typeof fetch;
  /** Where the key of a pre-registered client is published. */
  jwksUri?: string;
}

const ed25519 = (multikey: string) =>
  createPublicKey({
    format: 'jwk',
    key: {
      kty: 'OKP',
      crv: 'Ed25519',
      x: Buffer.from(base58.decode(multikey.slice(1)).slice(2)).toString('base64url'),
    },
  });

async function signerKey(signer, kid: string, { fetch: get = fetch, jwksUri }: WalletOptions) {
  if (signer.method === 'x5c') return new X509Certificate(Buffer.from(signer.x5c[0], 'base64')).publicKey;
  if (kid.startsWith('did:key:')) return ed25519(kid.split('#')[0].slice('did:key:'.length));
  if (kid.startsWith('did:web:')) {
    const [host, ...path] = kid.split('#')[0].split(':').slice(2).map(decodeURIComponent);
    const scheme = host.startsWith('127.0.0.1') ? 'http' : 'https';
    const document = await (await get(`${scheme}://${host}/${path.join('/') || '.well-known'}/did.json`)).json();
    return ed25519(document.verificationMethod.find(({ id }) => id === kid).publicKeyMultibase);
  }
  const { keys } = await (await get(jwksUri!)).json();
  return createPublicKey({ format: 'jwk', key: keys.find((key) => key.kid === kid) });
}

const callbacksFor = (options: WalletOptions) => ({
  fetch: options.fetch ?? fetch,
  hash: (data: Uint8Array, alg: string) => createHash(alg.replace('-', '')).update(data).digest(),
  getX509CertificateMetadata(certificate: string) {
    const names = new X509Certificate(Buffer.from(certificate, 'base64')).subjectAltName?.split(', ') ?? [];
    return {
      sanDnsNames: names.filter((name) => name.startsWith('DNS:')).map((name) => name.slice(4)),
      sanUriNames: [],
    };
  },
  async verifyJwt(signer, { header, compact }) {
    const key = await signerKey(signer, header.kid, options);
    await compactVerify(compact, key);
    return { verified: true, signerJwk: key.export({ format: 'jwk' }) };
  },
  async encryptJwe({ publicJwk, alg, enc, apu, apv }, data: string) {
    const jwe = await new CompactEncrypt(Buffer.from(data))
      .setProtectedHeader({ alg, enc, kid: publicJwk.kid })
      .setKeyManagementParameters({ apu: Buffer.from(apu, 'base64url'), apv: Buffer.from(apv, 'base64url') })
      .encrypt(await importJWK(publicJwk, alg));
    return { jwe, encryptionJwk: publicJwk };
  },
});

/** The query id and the format names under which a wallet would send this token. */
function placeOf(token, request) {
  const format =
    typeof token !== 'string' ? 'ldp' : token.includes('~') ? 'sd-jwt' : token.includes('.') ? 'jwt' : 'mdoc';
  const [asked, sent] = {
    ldp: ['ldp_vc', 'ldp_vp'],
    'sd-jwt': ['dc+sd-jwt', 'dc+sd-jwt'],
    jwt: ['jwt_vc_json', 'jwt_vp_json'],
    mdoc: ['mso_mdoc', 'mso_mdoc'],
  }[format];
  const queries = request.dcql_query?.credentials ?? request.presentation_definition.input_descriptors;
  const fitting = queries.filter((query) => query.format === asked || query.format?.[asked]);
  const named = fitting.find(
    (query) => format === 'mdoc' && Buffer.from(token, 'base64url').includes(query.meta?.doctype_value ?? query.id),
  );
  return { id: (named ?? fitting[0] ?? queries[0]).id, format: sent };
}

function payloadFor(tokens, request, version: number) {
  const places = tokens.map((token) => placeOf(token, request));
  if (request.dcql_query) {
    const byId = Object.groupBy(tokens, (_, index) => places[index].id);
    const entries = Object.entries(byId).map(([id, list]) => [id, version >= 100 ? list : list[0]]);
    return { vp_token: Object.fromEntries(entries) };
  }
  return {
    vp_token: tokens.length === 1 ? tokens[0] : tokens,
    presentation_submission: {
      id: 'submission',
      definition_id: request.presentation_definition.id,
      descriptor_map: places.map((place, index) => ({ ...place, path: tokens.length === 1 ? '$' : `$[${index}]` })),
    },
  };
}

const replyOf = async (response: Response) => ({ status: response.status, body: await response.json() });

/** Scans a QR code: resolves the request, and checks its signature if it has one. */
export async function scanOnline(qrText: string, options: WalletOptions = {}) {
  const callbacks = callbacksFor(options);
  const { params } = parseOpenid4vpAuthorizationRequest({ authorizationRequest: qrText });
  const resolved = await resolveOpenid4vpAuthorizationRequest({
    authorizationRequestPayload: params,
    callbacks,
    responseMode: { type: 'direct_post' },
  });
  const request = resolved.authorizationRequestPayload;
  const walletNonce = 'nonce-of-the-wallet';

  async function send(tokens, fetchWith = callbacks.fetch): Promise<Response> {
    const jarm = {
      encryption: { nonce: walletNonce },
      serverMetadata: {
        authorization_signing_alg_values_supported: [],
        authorization_encryption_alg_values_supported: ['ECDH-ES'],
        authorization_encryption_enc_values_supported: ['A128GCM', 'A256GCM'],
      },
    };
    const created = await createOpenid4vpAuthorizationResponse({
      authorizationRequestPayload: request,
      authorizationResponsePayload: payloadFor([tokens].flat(), request, resolved.version),
      callbacks,
      jarm: request.response_mode === 'direct_post.jwt' ? jarm : undefined,
    });
    const { response } = await submitOpenid4vpAuthorizationResponse({
      authorizationRequestPayload: request,
      ...created,
      callbacks: { ...callbacks, fetch: fetchWith },
    });
    return response;
  }

  /** Posts a form as it is, by default to this request's response URI. */
  const post = async (body: string, url = request.response_uri) =>
    replyOf(
      await callbacks.fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        body,
      }),
    );

  return {
    request,
    version: resolved.version,
    signed: resolved.jar !== undefined,
    nonce: request.nonce,
    audience: resolved.client.effective,
    walletNonce,
    post,
    /** Sends one presentation or several. */
    answer: async (tokens) => replyOf(await send(tokens)),
    /** The form that `answer` would post. */
    async formFor(tokens): Promise<string> {
      let form = '';
      await send(tokens, async (_url, init) => {
        form = String(init?.body);
        return Response.json({});
      });
      return form;
    },
  };
}

type Scanned = Awaited<ReturnType<typeof scanOnline>>;

export async function presentOnline(qrText: string, present: (scanned: Scanned) => unknown, options?: WalletOptions) {
  const scanned = await scanOnline(qrText, options);
  return scanned.answer(await present(scanned));
}

export async function declineOnline(qrText: string, description = 'The user has declined to share their credentials') {
  const { post, request } = await scanOnline(qrText);
  return post(
    new URLSearchParams({ error: 'access_denied', error_description: description, state: request.state }).toString(),
  );
}
