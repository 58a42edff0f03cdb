import { once } from 'node:events';
import { createServer } from 'node:http';
import { BlockList } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createFetcher } from '../../src/trust/fetch.ts';

test('a CRL comes over plain HTTP, within the limits, and each redirect is checked again', async () => {
  const server = createServer(({ url }, response) => {
    if (url === '/moved') response.writeHead(302, { location: '/root.crl' }).end();
    else if (url !== '/silent') response.end(url === '/large' ? Buffer.alloc(2048) : 'CRL');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  // Lets this test's own server pass for a public one.
  const isPrivate = vi.spyOn(BlockList.prototype, 'check').mockReturnValue(false);
  onTestFinished(() => {
    isPrivate.mockRestore();
    server.close().closeAllConnections();
  });
  const get = (path, { host = '127.0.0.1', timeMs = 20_000 } = {}) =>
    createFetcher(undefined, { timeMs, bytes: 1024, redirects: 3 })(
      `http://${host}:${server.address().port}${path}`,
      '*/*',
      'public-web',
    );

  expect(String(await get('/moved', { host: 'localhost' }))).toBe('CRL');
  await expect(get('/large')).rejects.toThrow('more than the limit');
  await expect(get('/silent', { timeMs: 50 })).rejects.toThrow('did not answer');
  isPrivate.mockReturnValueOnce(false).mockReturnValueOnce(true);
  await expect(get('/moved')).rejects.toThrow('private network');
});
