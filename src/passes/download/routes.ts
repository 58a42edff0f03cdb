import { Hono, type Context } from 'hono';
import { parseJsonObject } from '../../base/json.ts';
import { messageOf } from '../../base/problem.ts';
import { passListPath } from '../../credentials/status/pass-list.ts';
import { issuancePaths, readAuthorizationRequest, Refusal } from './downloads.ts';
import { signInPage, signInPolicy } from './sign-in-page.ts';
import type { Passes } from '../passes.ts';

const formOf = async (c: Context) => Object.fromEntries(new URLSearchParams(await c.req.text()));

async function jsonOf(c: Context) {
  const text = await c.req.text();
  try {
    return parseJsonObject(text, 'The request');
  } catch (error) {
    throw new Refusal('invalid_credential_request', messageOf(error));
  }
}

const answering = (answer: (c: Context) => object | Promise<object>) => async (c: Context) => {
  try {
    return c.json(await answer(c));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const body = { error: error.code, error_description: error.message };
    if (error.code !== 'invalid_token') return c.json(body, 400);
    return c.json(body, 401, { 'www-authenticate': 'Bearer error="invalid_token"' });
  }
};

/** OpenID4VCI, on the wallet listener, which limits the size and rate of requests. */
export function issuanceRoutes({ passes: { downloads, service } }: { passes: Passes }) {
  const app = new Hono();

  // An issuer with a path has its metadata under the well-known name followed by that path.
  const withAnyPath = (path: string) => [path, `${path}/*`];
  app.on('GET', withAnyPath(issuancePaths.issuerMetadata), answering(downloads.issuerMetadata));
  app.on('GET', withAnyPath(issuancePaths.serverMetadata), answering(downloads.serverMetadata));
  app.get(issuancePaths.keys, answering(downloads.keys));
  app.get(`${passListPath}/*`, async (c) => {
    const list = await downloads.statusList(c.req.path);
    if (!list) return c.notFound();
    // Token Status List §8.1: wallets that run in a browser need CORS.
    return c.body(list.content, 200, { 'content-type': list.mediaType, 'access-control-allow-origin': '*' });
  });
  app.post(issuancePaths.nonce, answering(downloads.nonce));
  app.post(
    issuancePaths.token,
    answering(async (c) => downloads.token(await formOf(c))),
  );
  app.post(
    issuancePaths.credential,
    answering(async (c) => {
      const token = /^Bearer +(\S+)$/i.exec(c.req.header('authorization') ?? '')?.[1];
      return downloads.credential(token, await jsonOf(c), await downloads.baseUrl());
    }),
  );

  // Only a right code leads to a redirect, so the page cannot be used to send people elsewhere.
  app.on(['GET', 'POST'], issuancePaths.authorize, async (c) => {
    c.header('content-security-policy', signInPolicy);
    c.header('referrer-policy', 'no-referrer');
    const page: Parameters<typeof signInPage>[0] = { venue: service.name() };
    try {
      const request = readAuthorizationRequest(c.req.query());
      page.redirectUri = request.redirectUri;
      if (c.req.method !== 'POST') return await c.html(signInPage(page));
      const { desk_code: deskCode = '' } = await formOf(c);
      return c.redirect(downloads.signIn(request, deskCode, await downloads.baseUrl()), 303);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return c.html(signInPage({ ...page, problem: error.message }), error.code === 'access_denied' ? 403 : 400);
    }
  });
  return app;
}
