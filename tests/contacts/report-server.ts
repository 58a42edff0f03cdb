// A Vailix report server, written from its protocol and sharing no code with the client.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

export function encodePage(entries) {
  const count = Buffer.alloc(4);
  count.writeUInt32BE(entries.length);
  const encoded = entries.map(({ rpi, reportedAt, metadata = '' }) => {
    const numbers = Buffer.alloc(10);
    numbers.writeDoubleBE(reportedAt);
    numbers.writeUInt16BE(Buffer.byteLength(metadata), 8);
    return Buffer.concat([Buffer.from(rpi, 'hex'), numbers, Buffer.from(metadata)]);
  });
  return Buffer.concat([count, ...encoded]);
}

const isValid = ({ rpi, encryptedMetadata }) =>
  /^[0-9a-f]{32}$/.test(rpi) && typeof encryptedMetadata === 'string' && encryptedMetadata.length <= 10240;

/** Set `fault(usual, url)` to answer in its place, with `[status, headers, body, breakOff]`. */
export async function startReportServer({ secret = 'app secret', pageSize = 20_000, now = Date.now } = {}) {
  const entries = new Map();
  const state = { secret, entries, requests: [], fault: undefined, url: '', close: undefined };

  function answer(url, headers, body) {
    const json = (status, value) => [status, { 'content-type': 'application/json' }, JSON.stringify(value)];
    if (headers['x-vailix-secret'] !== secret) return json(401, { error: 'Unauthorized' });
    if (url.pathname === '/v1/report') {
      if (body.length > 2 ** 20) return json(413, {});
      const { reports } = JSON.parse(body);
      if (reports.length > 1500 || !reports.every(isValid)) return json(400, {});
      for (const { rpi, encryptedMetadata: metadata } of reports) {
        if (!entries.has(rpi)) entries.set(rpi, { rpi, metadata, reportedAt: now() });
      }
      return json(200, { success: true });
    }
    if (url.pathname !== '/v1/download' || url.searchParams.get('format') !== 'bin') return json(404, {});
    const listed = [...entries.values()].filter(
      ({ reportedAt }) => reportedAt >= Number(url.searchParams.get('since')),
    );
    const start = Number(url.searchParams.get('cursor')?.replace('a+b/', '') ?? 0);
    const cursor = start + pageSize < listed.length ? `a+b/${start + pageSize}` : '';
    const pageHeaders = { 'content-type': 'application/octet-stream', 'x-vailix-next-cursor': cursor };
    return [200, pageHeaders, encodePage(listed.slice(start, start + pageSize))];
  }

  const server = createServer(async (request, response) => {
    const url = new URL(request.url, state.url);
    const body = await text(request);
    state.requests.push(url);
    const usual = () => answer(url, request.headers, body);
    const [status, headers, content, broken] = state.fault?.(usual, url) ?? usual();
    response.writeHead(status, headers);
    if (broken) response.write(content, () => response.destroy());
    else response.end(content);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  state.url = `http://127.0.0.1:${server.address().port}`;
  state.close = () => (server.closeAllConnections(), server.close());
  return state;
}
