import fc from 'fast-check';
import { test } from 'vitest';
import { jwksOf } from '../../src/passes/issuer/issuer.ts';
import { issuerMetadata, serverMetadata } from '../../src/passes/download/metadata.ts';
import { createOffer } from '../../src/passes/download/offer.ts';
import { isWebUrl } from '../../src/wallet/http.ts';
import { keysOfJwks } from '../../src/wallet/issuers.ts';
import { fetchMetadata } from '../../src/wallet/openid4vci/metadata.ts';
import { readOffer } from '../../src/wallet/openid4vci/offer.ts';
import { createExchange } from '../../src/wallet/openid4vp/exchange.ts';
import { damagedJson, damagedText, fuzz, orRefusal } from '../support/fuzz.ts';
import { testIssuer } from '../support/passes.ts';
import { definition, invitationOf } from './test-verifier.ts';

// Damaged input names any address, so nothing here reaches a network.
const offline = { fetch: async () => new Response('{}') };
const base = 'https://door.example';

test("a damaged request is refused, or is answered only at the client's own address", () => {
  const request = {
    client_id: `redirect_uri:${base}/r`,
    response_uri: `${base}/r`,
    response_type: 'vp_token',
    response_mode: 'direct_post.jwt',
    nonce: 'n',
    client_metadata: { jwks: { keys: [{ alg: 'ECDH-ES' }] } },
    presentation_definition: definition,
  };
  return fuzz(fc.oneof(damagedText(invitationOf(request)), damagedJson(request).map(invitationOf)), async (text) => {
    const read = await orRefusal(() => createExchange(offline).authenticateVerifier(text));
    return !read || (isWebUrl(read.responseUri) && read.client.name === read.responseUri);
  });
});

test('a damaged offer names a web address, or is refused', () =>
  fuzz(damagedText(createOffer(base, 'Pass', 'sign-in').uri), async (text) => {
    const offer = await orRefusal(() => readOffer(text, offline));
    return !offer || /^https?:$/.test(new URL(offer.credential_issuer).protocol);
  }));

test("damaged metadata is the issuer's own, or is refused", () => {
  const own = { ...issuerMetadata(base, 'Hall', []), authorization_servers: [base] };
  return fuzz(damagedJson({ own, server: serverMetadata(base) }), async (published) => {
    const fetch = async (url) =>
      new Response(JSON.stringify(url.includes('credential-issuer') ? published.own : published.server));
    const metadata = await orRefusal(() => fetchMetadata(base, { fetch }));
    return !metadata || metadata.credential_issuer === base;
  });
});

test('a damaged JWKS gives keys or a refusal', () =>
  fuzz(
    damagedJson(jwksOf(testIssuer().issuer)),
    async (jwks) => (await orRefusal(() => keysOfJwks(jwks)))?.keys.length !== 0,
  ));
