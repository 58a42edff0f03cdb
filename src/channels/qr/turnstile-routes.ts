// The way in for a turnstile or a scanner that has software of its own.
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { formatBytes, limits, overLimit } from '../../base/limits.ts';
import { pauseAfter } from '../../base/steps.ts';
import { describeFailure } from '../../runtime/failure.ts';
import { hasBearer } from '../../base/bearer.ts';
import type { Door } from '../../door/door.ts';
import type { Scan } from './scan.ts';

export const turnstilePath = '/v1/door';

export function turnstileApp(door: Door, apiToken: () => string, scan: Scan) {
  const app = new Hono().basePath(turnstilePath);

  // The token is never waived here: any web page can post a body of any type to loopback.
  app.use(async (c, next) => {
    c.header('cache-control', 'no-store');
    c.header('x-content-type-options', 'nosniff');
    if (hasBearer(c.req.header('authorization'), apiToken())) return next();
    const message = "This route needs the station's API token, as a Bearer token.";
    return c.json({ code: 'wrong-token', message }, 401, { 'www-authenticate': 'Bearer' });
  });

  const limitBody = bodyLimit({
    maxSize: limits.fileBytes,
    async onError(c) {
      const { code, message } = overLimit('The file', formatBytes(limits.fileBytes));
      await door.refuse('qr', { code, message });
      return c.json({ code, message }, 413);
    },
  });

  app.post('/scans', limitBody, async (c) => {
    const bytes = Buffer.from(await c.req.arrayBuffer());
    await pauseAfter(bytes);
    const checkIn = await scan('file', bytes, { api: 'door' });
    if (checkIn) return c.json(checkIn.event);
    return c.json(
      { code: 'request-used', message: 'This code has just been scanned. That scan gets the answer.' },
      409,
    );
  });

  app.all('/scans', (c) => c.json({ code: 'wrong-method', message: 'Send a scan with POST.' }, 405, { allow: 'POST' }));
  app.notFound((c) => c.json({ code: 'not-found', message: 'There is nothing at this address.' }, 404));
  app.onError((error, c) => c.json(describeFailure(error), 500));
  return app;
}
