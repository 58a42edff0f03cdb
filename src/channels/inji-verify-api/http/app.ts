import { Hono, type Context } from 'hono';
import { isProblem } from '../../../base/problem.ts';
import { giveWay, pauseAfter, textInSteps } from '../../../base/steps.ts';
import { apiPath, type Api } from '../api.ts';
import { coded, framework, Refusal, type RefusalStatus } from '../refusal.ts';
import { jsonBodyIn } from '../reading.ts';
import { formType, isForm, largestAnswer, largestSmallBody, readBody } from '../../../base/http-body.ts';
import type { NodeEnv } from '../../../door/channel.ts';
import { requireToken } from './callers.ts';
import { openApiDocument } from './openapi.ts';
import type { Route } from './route.ts';
import { routes } from './routes.ts';

const ownErrors = new Map<string, [RefusalStatus, string]>([
  ['over-limit', [413, 'OVER_LIMIT']],
  ['too-many-requests', [429, 'TOO_MANY_REQUESTS']],
  ['busy', [503, 'BUSY']],
]);

function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (!isProblem(error)) return framework(500, 'The station could not handle the request.');
  const own = ownErrors.get(error.code);
  return own ? coded(...own, error.message) : framework(400, error.message);
}

async function bodyFor({ json, raw, large }: Route<unknown>, c: Context<NodeEnv>): Promise<unknown> {
  if (!json && !raw) return undefined;
  if (json && !/^application\/([\w.-]+\+)?json\s*(;|$)/i.test(c.req.header('content-type') ?? '')) {
    throw framework(415, 'Send the body as application/json.');
  }
  if (raw?.[formType] && !isForm(c.env.incoming)) throw framework(415, `Send the body as ${formType}.`);
  const bytes = await readBody(c.env.incoming, large ? largestAnswer : largestSmallBody);
  return json ? jsonBodyIn(await textInSteps(bytes), json) : bytes;
}

/** Given on the wallet listener, where it throws for a caller that is over the rate limit. */
type AdmitStranger = (c: Context<NodeEnv>) => void;

/** The API under its path. Both listeners serve it, the wallet listener by default only for wallets. */
export function injiVerifyApp(api: Api, admitStranger?: AdmitStranger) {
  const app = new Hono<NodeEnv>().basePath(apiPath);
  const notFound = () => framework(404, 'There is nothing at this address.');

  function admit(c: Context<NodeEnv>, { forWallets, large }: Pick<Route, 'forWallets' | 'large'>): void {
    c.header('cache-control', 'no-store');
    c.header('x-content-type-options', 'nosniff');
    if (forWallets) {
      // A small answer is read first, since the request that it names vouches for its sender.
      const small = large && Number(c.req.header('content-length')) <= largestSmallBody;
      if (!small && !api.vouchesFor(c.req.param('requestId') ?? '')) admitStranger?.(c);
      return;
    }
    try {
      if (admitStranger && !api.access.settings().onNetwork) throw notFound();
      requireToken(c, api.access, admitStranger ? 'wallet' : 'console');
    } catch (error) {
      admitStranger?.(c);
      throw error;
    }
  }

  for (const route of routes) {
    app.on(route.method, route.path, async (c) => {
      admit(c, route);
      const body = await bodyFor(route, c).catch((error: unknown) => {
        if (isProblem(error) && error.code === 'over-limit') api.reportOverLimit(error);
        throw error;
      });
      const [id = ''] = Object.values<string>(c.req.param());
      const output = await route.run({ c, api, id, body, admitStranger: () => admitStranger?.(c) });
      if (route.large) await giveWay();
      const text = typeof output === 'string' ? output : JSON.stringify(output);
      await pauseAfter(text);
      return c.body(text, route.status ?? 200, { 'content-type': route.mediaType ?? 'application/json' });
    });
  }

  app.get('/openapi.json', (c) => {
    admit(c, {});
    return c.json(openApiDocument());
  });

  // Inji Verify answers so, and not with 405.
  app.get('/vp-session-results', (c) => {
    admit(c, {});
    throw coded(401, 'VP_SESSION_INVALID', 'Session results are read with POST.');
  });

  for (const { path } of routes) {
    app.all(path, (c) => {
      admit(c, {});
      throw framework(405, 'This route takes another method.');
    });
  }

  app.all('*', (c) => {
    admitStranger?.(c);
    throw notFound();
  });

  app.onError((error, c) => {
    const { status, body } = asRefusal(error);
    if (status === 429 || status === 503) c.header('retry-after', '1');
    return typeof body === 'string' ? c.text(body, status) : c.json(body as object, status);
  });
  return app;
}
