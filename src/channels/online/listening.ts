// Where the wallet listener is open, and by which address phones reach it.
import { isIP, isIPv6 } from 'node:net';
import { codeOf, messageOf, Problem } from '../../base/problem.ts';
import { parseWith } from '../../base/schema.ts';
import { isWildcard } from '../../protocols/openid4vp/address.ts';
import type { StationOptions } from '../../runtime/options.ts';
import { toPem } from '../own-certificate.ts';
import type { Certificates } from './certificates.ts';
import { lanAddress } from './lan-address.ts';
import { baseUrlSchema, defaultPort, type Reach } from './setup.ts';

export interface ListenPlan {
  host: string;
  port: number;
  tls?: { cert: string; key: string };
}

export interface OpenListener {
  port: number;
  close(): Promise<void>;
}

/** Supplied by the server, which owns HTTP. */
export type Listen = (plan: ListenPlan) => Promise<OpenListener>;

const loopback = '127.0.0.1';
const everywhere = '0.0.0.0';

function storedPlan(reach: Reach, certificates: Certificates): ListenPlan | undefined {
  if (reach.way === 'lan') return { host: everywhere, port: reach.port };
  if (reach.way === 'proxy') return { host: reach.remote ? everywhere : loopback, port: reach.port };
  const certificate = reach.way === 'domain' && certificates.get('tls');
  if (!certificate) return undefined;
  return { host: everywhere, port: reach.port ?? Number(new URL(reach.url).port || 443), tls: toPem(certificate) };
}

function listenProblem(error: unknown, { host, port }: ListenPlan): Problem {
  const code = codeOf(error);
  if (code === 'EADDRINUSE') {
    return new Problem('port-in-use', `Port ${port} is in use by another program. Close it, or choose another port.`);
  }
  if (code === 'EACCES') {
    return new Problem(
      'port-forbidden',
      `The system does not let Lintel open port ${port}. Grant it that right, or forward the port to one above 1023.`,
    );
  }
  if (code === 'EADDRNOTAVAIL' || code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
    return new Problem('cannot-listen', `${host} is not an address of this computer.`);
  }
  return new Problem('cannot-listen', `The wallet listener cannot be opened: ${messageOf(error)}.`);
}

export interface Listening {
  /** An address on the command line is the operator's word, and the demo's wallet is on this computer. */
  explicit: boolean;
  ownUrl(): string | undefined;
  failure(): Problem | undefined;
  attach(listen: Listen): void;
  /** Opens the listener that `reach` needs, unless it is open already. A failure is kept, not thrown. */
  apply(reach: Reach): Promise<void>;
  publicUrl(reach: Reach): string | undefined;
  /** Plain HTTP on loopback, for a wallet on this computer. It opens a second listener if the first will not do. */
  localUrl(): Promise<string>;
  close(): Promise<void>;
}

export function createListening(options: StationOptions, certificates: Certificates): Listening {
  const givenUrl =
    options.publicUrl === undefined ? undefined : parseWith(baseUrlSchema, options.publicUrl, 'The public URL');
  const explicit = givenUrl !== undefined || options.host !== undefined || options.demo === true;
  let listen: Listen | undefined;
  let main: { plan: ListenPlan; listener: OpenListener } | undefined;
  let local: Promise<OpenListener> | undefined;
  let failure: Problem | undefined;
  let adapter: string | undefined;

  function planFor(reach: Reach): ListenPlan {
    const stored = storedPlan(reach, certificates);
    // `--host` alone, or a public URL that something else serves, asks for plain HTTP.
    const tls = !explicit || (reach.way === 'domain' && reach.url === givenUrl) ? stored?.tls : undefined;
    const usable = stored?.tls && !tls ? undefined : stored;
    return {
      host: options.host ?? usable?.host ?? loopback,
      port: options.port ?? usable?.port ?? (givenUrl ? defaultPort : 0),
      ...(tls && { tls }),
    };
  }

  function ownUrl(): string | undefined {
    if (!main) return undefined;
    const { host, tls } = main.plan;
    const address = isWildcard(host) ? (lanAddress(adapter) ?? loopback) : host;
    return `${tls ? 'https' : 'http'}://${isIPv6(address) ? `[${address}]` : address}:${main.listener.port}`;
  }

  return {
    explicit,
    ownUrl,
    failure: () => failure,
    attach(given: Listen): void {
      listen = given;
    },
    async apply(reach: Reach): Promise<void> {
      const plan = planFor(reach);
      adapter = reach.way === 'lan' ? reach.adapter : undefined;
      if (!listen || JSON.stringify(plan) === JSON.stringify(main?.plan)) return;
      const previous = main;
      main = undefined;
      await previous?.listener.close();
      try {
        main = { plan, listener: await listen(plan) };
        failure = undefined;
      } catch (error) {
        failure = listenProblem(error, plan);
      }
    },
    publicUrl(reach: Reach): string | undefined {
      if (!main) return undefined;
      if (explicit || reach.way === 'lan') return givenUrl ?? ownUrl();
      return reach.way === 'proxy' || (reach.way === 'domain' && main.plan.tls) ? reach.url : undefined;
    },
    async localUrl(): Promise<string> {
      const plain = main && !main.plan.tls && isIP(main.plan.host) === 4 ? main : undefined;
      if (plain && [loopback, everywhere].includes(plain.plan.host)) return `http://${loopback}:${plain.listener.port}`;
      if (!listen) throw new Problem('cannot-listen', 'The wallet listener has not started.');
      local ??= listen({ host: loopback, port: 0 });
      return `http://${loopback}:${(await local).port}`;
    },
    async close(): Promise<void> {
      const open = [main?.listener, await local?.catch(() => undefined)];
      listen = main = local = undefined;
      for (const listener of open) await listener?.close();
    },
  };
}
