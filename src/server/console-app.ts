import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { ZodError } from 'zod';
import { ownMember } from '../base/json.ts';
import { formatBytes, limits, overLimit } from '../base/limits.ts';
import { isProblem } from '../base/problem.ts';
import { describeFailure } from '../runtime/failure.ts';
import type { Station } from '../station/station.ts';
import type { Topics } from '../runtime/topics.ts';
import { hasBearer } from '../base/bearer.ts';
import { consoleOperations, type ApiError } from './console-api.ts';
import { createDownloads } from '../runtime/downloads.ts';
import type { Operation } from '../runtime/operation.ts';
import { readInput } from './console-input.ts';
import { rendererFile } from './renderer-files.ts';

const securityHeaders = Object.entries({
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self' data: blob:",
    "connect-src 'self'",
    "worker-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
});

// Room for the largest file, as base64.
const largestBody = limits.fileBytes * 1.5;

const refuse = (
  c: Pick<Context, 'json'>,
  status: 400 | 401 | 403 | 404 | 413 | 423 | 500,
  code: string,
  message: string,
) => c.json({ code, message } satisfies ApiError, status);

function eventStream(topics: Topics): Response {
  let unsubscribe: () => void;
  const stream = new ReadableStream<Uint8Array>({
    start(controller) {
      unsubscribe = topics.subscribe((update) =>
        controller.enqueue(Buffer.from(`data: ${JSON.stringify(update)}\n\n`)),
      );
    },
    cancel: () => unsubscribe(),
  });
  return new Response(stream, { headers: { 'content-type': 'text/event-stream' } });
}

/** The screens and their API. `secret` is new at each launch; `origin` is the only one that may call. */
export function consoleApp(station: Station, secret: string, origin: () => string) {
  const downloads = createDownloads();
  const operations: Record<string, Operation<unknown>> = consoleOperations(station, downloads);
  const app = new Hono();

  app.use(async (c, next) => {
    // A web page can reach loopback: by its own origin, or under its own name through DNS rebinding.
    if (`http://${c.req.header('host') ?? ''}` !== origin() || (c.req.header('origin') ?? origin()) !== origin()) {
      return refuse(c, 403, 'wrong-origin', `The console answers only at ${origin()}.`);
    }
    await next();
    for (const [name, value] of securityHeaders) c.res.headers.set(name, value);
  });

  app.use('/api/*', async (c, next) => {
    if (hasBearer(c.req.header('authorization'), secret)) return next();
    return refuse(
      c,
      401,
      'wrong-secret',
      'This window belongs to an earlier launch. Open the address that Lintel printed.',
    );
  });

  app.get('/api/events', () => eventStream(station.topics));

  const limitBody = bodyLimit({
    maxSize: largestBody,
    async onError(c) {
      const { code, message } = overLimit('The file', formatBytes(limits.fileBytes));
      if (c.req.path.startsWith('/api/door.')) await station.door.refuse('qr', { code, message });
      return refuse(c, 413, code, message);
    },
  });

  app.post('/api/:name', limitBody, async (c) => {
    const operation = ownMember(operations, c.req.param('name'));
    if (!operation) return refuse(c, 404, 'not-found', 'There is no such operation.');
    const body = Buffer.from(await c.req.arrayBuffer());
    if (operation.access === 'operator' && station.lock.state().locked) {
      return refuse(c, 423, 'locked', 'The console is locked. Enter the PIN.');
    }
    const output = await operation.call(await readInput(body));
    return c.body(JSON.stringify(output ?? null), 200, { 'content-type': 'application/json' });
  });

  app.get('/download/:ticket', (c) => downloads.redeem(c.req.param('ticket')) ?? c.notFound());
  app.get('*', async (c) => (await rendererFile(c.req.path)) ?? c.notFound());

  app.onError((error, c) => {
    const { code, message } = describeFailure(error);
    return refuse(c, isProblem(error) || error instanceof ZodError ? 400 : 500, code, message);
  });
  return app;
}
