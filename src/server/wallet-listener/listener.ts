import { getRequestListener } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { formatBytes, overLimit } from '../../base/limits.ts';
import { isProblem, Problem } from '../../base/problem.ts';
import type { Station } from '../../station/station.ts';
import { listChannels } from '../../channels/registry.ts';
import { largestSmallBody } from '../../base/http-body.ts';
import { openServer } from './http-server.ts';
import { createRateLimit } from './rate-limit.ts';
import { oauthError, vpRoutes } from '../../channels/online/routes.ts';
import type { NodeEnv } from '../../door/channel.ts';

// For callers that name no request from the screen. A whole crowd may share one address.
const strangerRate = { burst: 300, perSecond: 30 };

/** What phones can reach. The console has a listener of its own, and none of its routes is mounted here. */
export async function startWalletListener({ channels, online }: Station, issuance: Hono) {
  const allows = createRateLimit(strangerRate);
  const app = new Hono<NodeEnv>();

  function admitStranger(c: Context<NodeEnv>): void {
    if (allows(c.env.incoming.socket.remoteAddress ?? '')) return;
    throw new Problem('too-many-requests', 'Too many requests come from this address.');
  }

  for (const channel of listChannels(channels)) {
    if (channel.walletRoutes) app.route('/', channel.walletRoutes(admitStranger));
  }

  app.use(async (c, next) => {
    const id = /^\/vp\/([\w-]+)/.exec(c.req.path)?.[1];
    if (id === undefined || !online.routes.vouchesFor(id)) admitStranger(c);
    await next();
    c.res.headers.set('cache-control', 'no-store');
    c.res.headers.set('x-content-type-options', 'nosniff');
  });

  app.route('/', vpRoutes(online));
  app.use(
    bodyLimit({
      maxSize: largestSmallBody,
      onError: (c) => oauthError(c, overLimit('The request', formatBytes(largestSmallBody))),
    }),
  );
  app.route('/', issuance);
  app.notFound((c) => oauthError(c, { code: 'not-found', message: 'There is nothing at this address.' }));
  app.onError((error, c) =>
    oauthError(c, isProblem(error) ? error : { code: 'failed', message: 'The station could not handle the request.' }),
  );

  // The router is built for its first request, which would be a visitor's.
  app.router.match('POST', '/');
  const handle = getRequestListener(app.fetch);
  const url = await online.serveWith((plan) =>
    openServer(plan, (request, response) => {
      // Some proxies strip the path that they publish the station under, and some pass it on.
      const prefix = online.publicPath();
      if (prefix && request.url?.startsWith(`${prefix}/`)) request.url = request.url.slice(prefix.length);
      void handle(request, response);
    }),
  );
  return { url, close: () => online.close() };
}
