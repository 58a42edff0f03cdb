// An issuer on loopback HTTPS. Its credentials and lists are signed by jose and @digitalbazaar/vc, not by Lintel.
import { once } from 'node:events';
import { createServer } from 'node:https';
import { deflateSync, gzipSync } from 'node:zlib';
import { contexts } from '@digitalbazaar/credentials-context';
import { Ed25519Signature2020 } from '@digitalbazaar/ed25519-signature-2020';
import { Ed25519VerificationKey2020 } from '@digitalbazaar/ed25519-verification-key-2020';
import { issue } from '@digitalbazaar/vc';
import ed25519Context from 'ed25519-signature-2020-context';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { intermediate, leafFor, root } from '../channels/online/test-ca.ts';

/** What a client has to trust in order to reach a site. */
export const siteAuthority = root.pem;

const leaf = await leafFor('127.0.0.1');
const baseContexts = ['https://www.w3.org/ns/credentials/v2', ed25519Context.CONTEXT_URL];

export async function jwtKey(kid: string) {
  const { privateKey, publicKey } = await generateKeyPair('ES256');
  return { privateKey, jwk: { ...(await exportJWK(publicKey)), kid } };
}

export async function startIssuerSite() {
  /** By path: JSON, text, or a request handler. */
  const pages = new Map<string, unknown>();
  const requests: string[] = [];
  const server = createServer({ key: leaf.keyPem, cert: leaf.pem + intermediate.pem }, (request, response) => {
    requests.push(request.url);
    const page = pages.get(request.url);
    if (typeof page === 'function') return page(response);
    response.writeHead(page === undefined ? 404 : 200).end(typeof page === 'string' ? page : JSON.stringify(page));
  });
  const listen = (port: number) => once(server.listen(port, '127.0.0.1'), 'listening');
  await listen(0);
  const { port } = server.address();
  const [origin, did] = [`https://127.0.0.1:${port}`, `did:web:127.0.0.1%3A${port}`];
  const [contextUrl, listUrl, tokenListUrl] = ['/context.json', '/status/1', '/status/token'].map(
    (path) => origin + path,
  );
  const key = await Ed25519VerificationKey2020.generate({ controller: did });
  const tokenKey = await jwtKey('token-key');
  // Each list is a second newer than the last, as it would be at an issuer's pace.
  let listTime = Date.now() - 600_000;

  async function sign(credential, signer = key) {
    const known = new Map([...contexts, ...ed25519Context.contexts, [contextUrl, pages.get('/context.json')]]);
    const documentLoader = async (url) => ({ documentUrl: url, document: structuredClone(known.get(url)) });
    const suite = new Ed25519Signature2020({ key: signer, date: new Date(listTime) });
    return JSON.stringify(await issue({ credential: { issuer: did, ...credential }, suite, documentLoader }));
  }

  const signToken = (typ, payload, signer = tokenKey) =>
    new SignJWT(payload).setProtectedHeader({ alg: 'ES256', typ, kid: signer.jwk.kid }).sign(signer.privateKey);

  const site = {
    origin,
    did,
    contextUrl,
    listUrl,
    tokenListUrl,
    tokenKey,
    pages,
    requests,
    key,
    publishKeys(...keys) {
      const verificationMethod = keys.map((each) => each.export({ publicKey: true }));
      pages.set('/.well-known/did.json', { id: did, verificationMethod, assertionMethod: keys.map(({ id }) => id) });
    },
    publishContext: (vocabulary: string) => pages.set('/context.json', { '@context': { '@vocab': vocabulary } }),
    /** Signs and publishes both lists, with these places revoked. */
    async revoke(places: number[], signer = key) {
      const [high, low] = [Buffer.alloc(16_384), Buffer.alloc(16)];
      for (const place of places) {
        high[place >> 3] |= 0x80 >> (place & 7);
        low[place >> 3] |= 1 << (place & 7);
      }
      listTime += 1000;
      const encodedList = `u${gzipSync(high).toString('base64url')}`;
      const list = {
        '@context': baseContexts,
        id: listUrl,
        type: ['VerifiableCredential', 'BitstringStatusListCredential'],
        validFrom: new Date(listTime).toISOString(),
        credentialSubject: {
          id: `${listUrl}#list`,
          type: 'BitstringStatusList',
          statusPurpose: 'revocation',
          encodedList,
        },
      };
      pages.set('/status/1', await sign(list, signer));
      const status_list = { bits: 1, lst: deflateSync(low).toString('base64url') };
      pages.set(
        '/status/token',
        await signToken('statuslist+jwt', { sub: tokenListUrl, iat: Math.floor(listTime / 1000), status_list }),
      );
    },
    /** JSON-LD, in the name of the DID. */
    credential: (credentialSubject, { place = 0, type = 'Ticket', signer = key } = {}) =>
      sign(
        {
          '@context': [...baseContexts, contextUrl],
          type: ['VerifiableCredential', type],
          credentialSubject,
          credentialStatus: {
            type: 'BitstringStatusListEntry',
            statusPurpose: 'revocation',
            statusListIndex: String(place),
            statusListCredential: listUrl,
          },
        },
        signer,
      ),
    /** An SD-JWT VC, in the name of the site's address. */
    async token(claims, { place = 0, signer = tokenKey } = {}) {
      const status = { status_list: { idx: place, uri: tokenListUrl } };
      return `${await signToken('dc+sd-jwt', { iss: origin, vct: 'Ticket', status, ...claims }, signer)}~`;
    },
    start: () => listen(port),
    async stop() {
      if (!server.listening) return;
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
  site.publishKeys(key);
  site.publishContext('https://issuer.example/terms#');
  pages.set('/.well-known/jwks.json', { keys: [tokenKey.jwk] });
  await site.revoke([]);
  return site;
}

/** A key that calls itself the site's. */
export const anotherKey = (site) => Ed25519VerificationKey2020.generate({ controller: site.did });
