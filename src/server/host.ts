import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { codeOf, Problem } from '../base/problem.ts';
import type { StationOptions } from '../runtime/options.ts';
import { startStation, type Station } from '../station/station.ts';
import { newToken } from '../base/bearer.ts';
import { consoleApp } from './console-app.ts';
import { listChannels } from '../channels/registry.ts';
import { issuanceRoutes } from '../passes/download/routes.ts';
import { startWalletListener } from './wallet-listener/listener.ts';

export interface Host {
  station: Station;
  /** The secret is in the fragment, which browsers send to no server. */
  consoleUrl: string;
  walletUrl: string;
  /** Where programs on this computer find the Inji Verify API. */
  apiUrl: string;
  apiToken: string;
  close(): Promise<void>;
}

export interface HostOptions extends StationOptions {
  /** The console's port on loopback. By default the system picks one. */
  consolePort?: number;
}

/** A running station with its two listeners. Electron and the command line both start here. */
export async function startHost(options: HostOptions): Promise<Host> {
  const station = await startStation(options);
  const server = createServer();
  try {
    server.listen(options.consolePort ?? 0, '127.0.0.1');
    await once(server, 'listening').catch((error: unknown) => {
      if (codeOf(error) !== 'EADDRINUSE') throw error;
      throw new Problem('port-in-use', `The console's port ${options.consolePort ?? 0} is in use by another program.`);
    });
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const secret = newToken();
    const app = consoleApp(station, secret, () => origin);
    const mounted = listChannels(station.channels).flatMap(({ loopbackRoutes }) => loopbackRoutes ?? []);
    const appAt = (asked: string) => mounted.find(({ path }) => asked.startsWith(path))?.app ?? app;
    const listener = getRequestListener((request, env) => appAt(new URL(request.url).pathname).fetch(request, env));
    server.on('request', (request, response) => void listener(request, response));
    const wallets = await startWalletListener(station, issuanceRoutes(station));

    return {
      station,
      consoleUrl: `${origin}/#secret=${secret}`,
      walletUrl: wallets.url,
      apiUrl: `${origin}/v1/verify`,
      apiToken: station.online.api.access.token(),
      async close(): Promise<void> {
        server.close().closeAllConnections();
        await wallets.close();
        await station.close();
      },
    };
  } catch (error) {
    server.close();
    await station.close();
    throw error;
  }
}
