import { Hono, type Context } from 'hono';
import { isProblem, malformed, type Failure } from '../../base/problem.ts';
import { unknownRequest } from './answers.ts';
import type { Online } from './online.ts';
import { isForm, largestAnswer, largestSmallBody, readBody } from '../../base/http-body.ts';
import type { NodeEnv } from '../../door/channel.ts';

const statuses = new Map<string, 404 | 413 | 429 | 500 | 503>([
  ['request-unknown', 404],
  ['not-found', 404],
  ['over-limit', 413],
  ['too-many-requests', 429],
  ['log-failed', 500],
  ['check-failed', 500],
  ['failed', 500],
  ['busy', 503],
]);

/** An OAuth error, with Lintel's own code beside it. */
export function oauthError(c: Context, { code, message }: Failure): Response {
  const status = statuses.get(code) ?? 400;
  const later = status === 429 || status === 503;
  const error = later ? 'temporarily_unavailable' : status === 500 ? 'server_error' : 'invalid_request';
  return c.json({ error, error_description: message, code }, status, later ? { 'retry-after': '1' } : {});
}

/** The routes that the door's own requests point wallets to. */
export function vpRoutes({ routes, publicUrl }: Online) {
  const app = new Hono<NodeEnv>();

  app.get('/vp/jwks.json', (c) => c.json(routes.identity.jwks()));
  app.on('GET', ['/.well-known/did.json', '/did.json'], (c) => {
    const url = publicUrl();
    return url ? c.json(routes.identity.didDocument(url)) : c.notFound();
  });

  app.get('/vp/test/:id', (c) => {
    const echo = routes.echoOf(c.req.param('id'));
    return echo ? c.json({ echo }) : c.notFound();
  });

  app.on(['GET', 'POST'], '/vp/:id/request', async (c) => {
    const body = c.req.method === 'POST' ? await readBody(c.env.incoming, largestSmallBody) : '';
    const form = new URLSearchParams(body.toString());
    const signed = await routes.requestObject(c.req.param('id'), form.get('wallet_nonce') ?? undefined);
    return signed ? c.body(signed, 200, { 'content-type': 'application/oauth-authz-req+jwt' }) : c.notFound();
  });

  app.get('/vp/:id/definition', async (c) => {
    const definition = await routes.definition(c.req.param('id'));
    return definition ? c.json(definition) : c.notFound();
  });

  app.post('/vp/:id', async (c) => {
    const id = c.req.param('id');
    let body: Buffer;
    try {
      if (!routes.expects(id)) throw unknownRequest();
      if (!isForm(c.env.incoming)) throw malformed('The answer is not an application/x-www-form-urlencoded form.');
      body = await readBody(c.env.incoming, largestAnswer);
    } catch (error) {
      if (isProblem(error)) await routes.refuse(id, error);
      throw error;
    }
    const fault = await routes.take(id, body);
    // Inji takes any status but 200 as a failure, 204 included.
    return fault ? oauthError(c, fault) : c.json({});
  });

  return app;
}
