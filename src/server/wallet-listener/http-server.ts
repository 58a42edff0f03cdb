import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { ListenPlan, OpenListener } from '../../channels/online/listening.ts';

const patience = {
  /** For the TLS handshake and the headers, and for a connection that says nothing. */
  headersMs: 10_000,
  /** For the whole request. A phone on crowded Wi-Fi needs some of it for a photo. */
  requestMs: 30_000,
};

const mostConnections = 1000;
// A crowd behind one router or tunnel shares an address, but no one address may take every connection.
const mostPerAddress = 600;

/** A server for the open network, which no slow or silent client can hold. */
export async function openServer(
  { host, port, tls }: ListenPlan,
  onRequest: RequestListener,
  { headersMs, requestMs } = patience,
): Promise<OpenListener> {
  const options = { headersTimeout: headersMs, requestTimeout: requestMs, connectionsCheckingInterval: headersMs / 10 };
  const server = tls
    ? (await import('node:https')).createServer({ ...options, ...tls, handshakeTimeout: headersMs }, onRequest)
    : createServer(options, onRequest);
  server.maxConnections = mostConnections;

  const sockets = new Map<string, Set<Socket>>();
  server.on('connection', (socket: Socket) => {
    const address = socket.remoteAddress ?? '';
    const own = sockets.get(address) ?? new Set();
    if (own.size >= mostPerAddress) {
      socket.destroy();
      return;
    }
    sockets.set(address, own.add(socket));
    socket.once('close', () => {
      own.delete(socket);
      if (!own.size) sockets.delete(address);
    });
  });

  server.listen(port, host);
  await once(server, 'listening');
  // Running out of file descriptors while accepting must not end the station.
  server.on('error', () => undefined);
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = once(server.close(), 'close');
      for (const own of sockets.values()) for (const socket of own) socket.destroy();
      await closed;
    },
  };
}
