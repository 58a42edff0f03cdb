import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { consoleOperations } from '../../src/server/console-api.ts';
import { createDownloads } from '../../src/runtime/downloads.ts';
import { largestAnswer, readBody } from '../../src/base/http-body.ts';
import { openServer } from '../../src/server/wallet-listener/http-server.ts';
import { createRateLimit } from '../../src/server/wallet-listener/rate-limit.ts';
import { checkInOnline, postForm, prepareOnline } from '../support/online.ts';
import { presentOnline } from '../support/openid4vp-wallet.ts';
import { onlineDoor, visitor } from '../channels/online/support.ts';
import { filesOf, httpsFetch, leafFor } from '../channels/online/test-ca.ts';

const amara = await visitor();
const MiB = 1024 * 1024;

test('a check-in works over TLS, with the chain that the station serves', async () => {
  const url = 'https://door.example.org';
  const door = await onlineDoor({ publicUrl: url });
  await door.call('online.importCertificate', { use: 'tls', files: filesOf(await leafFor('door.example.org')) });
  await door.call('online.change', { reach: { way: 'domain', url }, wallet: { profile: 'openid4vp-1.0' } });
  const { port, protocol } = new URL((await door.call('online.describe')).ownUrl);
  expect(protocol).toBe('https:');
  const phone = httpsFetch(Number(port));
  expect(await presentOnline(door.uri(), amara.present, { fetch: phone })).toEqual({ status: 200, body: {} });
  expect(door.last()).toMatchObject({ decision: 'accept', holder: 'subject' });
  await expect(phone('https://other.example.org/vp/jwks.json')).rejects.toThrow(/altnames/);
  await expect(fetch(`http://127.0.0.1:${port}/vp/jwks.json`)).rejects.toThrow();
});

test('no console route answers on the wallet listener, even with the secret', async () => {
  const door = await onlineDoor();
  const headers = { authorization: `Bearer ${new URL(door.consoleUrl).hash.replace('#secret=', '')}` };
  const operations = Object.keys(consoleOperations(door.station, createDownloads()));
  const calls = [
    ...operations.map((name) => ['POST', `/api/${name}`]),
    ...['/', '/index.html', '/api/events', '/download/x', '/v1/verify/../../api/events'].map((path) => ['GET', path]),
  ];
  for (const [method, path] of calls) {
    expect((await fetch(door.walletUrl + path, { method, headers })).status, path).toBe(404);
  }
});

test('past a limit the refusal names it, the log has it, and the next visitor is served', async () => {
  const door = await onlineDoor();
  for (const [vp_token, limit] of [
    ['a'.repeat(8 * MiB + 1), '8 MiB'],
    ['a'.repeat(13 * MiB), '8 MiB'],
    ['['.repeat(65) + ']'.repeat(65), '64 levels'],
    ['['.repeat(100_000), '64 levels'],
    [`{"a":[${'{},'.repeat(50_000)}1]}`, '50,000'],
    [JSON.stringify(Array(21).fill('a.b.c~')), 'limit of 20'],
  ]) {
    const { url, form } = await prepareOnline(door.uri(), amara.present);
    const { status, body } = await postForm(url, { ...form, vp_token });
    expect([status, body.error_description]).toEqual([413, expect.stringContaining(limit)]);
    expect(door.entries().at(-1).reasons).toEqual([{ code: 'over-limit', message: body.error_description }]);
    expect((await postForm(url, form)).status).toBe(200);
  }
});

test('a body of no stated length is cut at the limit, and large ones in parallel share a budget', async () => {
  const upload = (megabytes: number) =>
    Object.assign(Readable.from(Array(megabytes).fill(Buffer.alloc(MiB))), { headers: {} });
  await expect(readBody(upload(13), largestAnswer)).rejects.toThrow('8 MiB');
  const results = await Promise.allSettled(Array.from({ length: 6 }, () => readBody(upload(11), largestAnswer)));
  expect(results.map(({ reason }) => reason?.code)).toEqual(expect.arrayContaining(['busy', undefined]));
  expect(await readBody(upload(11), largestAnswer)).toHaveLength(11 * MiB);
});

test('strangers are slowed down, while a crowd behind the same address checks in', async () => {
  const door = await onlineDoor({ own: true });
  let reply;
  do reply = await postForm(`${door.walletUrl}/vp/unknown`, 'error=x');
  while (reply.status === 404);
  expect(reply).toMatchObject({ status: 429, body: { error: 'temporarily_unavailable' } });
  expect(door.verdicts()).toEqual([]);
  for (let count = 0; count < 20; count++) {
    await Promise.all(Array.from({ length: 5 }, () => postForm(`${door.walletUrl}/vp/unknown`, 'error=x')));
    expect((await checkInOnline(door.uri(), amara.present)).status).toBe(200);
  }
});

test('the rate limit refills with time, for each address apart', () => {
  let now = 0;
  const allows = createRateLimit({ burst: 2, perSecond: 1 }, () => now);
  expect(['a', 'a', 'a', 'b'].map(allows)).toEqual([true, true, false, true]);
  now = 1000;
  expect(['a', 'a'].map(allows)).toEqual([true, false]);
});

test('silent and slow clients are dropped', async () => {
  const reply = (request, response) => request.resume().on('end', () => response.end('served'));
  const server = await openServer({ host: '127.0.0.1', port: 0 }, reply, { headersMs: 200, requestMs: 400 });
  onTestFinished(server.close);
  const openings = ['', 'POST / HTTP/1.1\r\nHost: a\r\n', 'POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\na'];
  const received = await Promise.all(
    openings.map(async (opening) => {
      let text = '';
      const socket = connect(server.port, '127.0.0.1').on('data', (chunk) => (text += chunk));
      socket.write(opening);
      await once(socket, 'close');
      return text;
    }),
  );
  for (const text of received) expect(text).toMatch(/^(HTTP\/1.1 408|$)/);
});
