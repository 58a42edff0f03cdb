// An address in a certificate or a visitor's credential is a third party's word, and must not lead into this computer
// or the venue's network.
import dns from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import { BlockList, isIP, type LookupFunction } from 'node:net';
import { Readable } from 'node:stream';
import { excerpt, Problem } from '../base/problem.ts';

function blockListOf(ranges: string[]): BlockList {
  const list = new BlockList();
  for (const [network = '', bits] of ranges.map((range) => range.split('/'))) {
    list.addSubnet(network, Number(bits), network.includes(':') ? 'ipv6' : 'ipv4');
  }
  return list;
}

/** From IANA's special-purpose registries. The IPv4 ranges also match their IPv4-mapped IPv6 form. */
const notPublic = blockListOf([
  ...['0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '169.254.0.0/16', '172.16.0.0/12'],
  ...['192.0.0.0/24', '192.168.0.0/16', '198.18.0.0/15', '224.0.0.0/3'],
  ...['::/96', '64:ff9b:1::/48', 'fc00::/7', 'fe80::/9', 'ff00::/8'],
]);

export const isPublicAddress = (address: string) => !notPublic.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4');

const refusedHost = (host: string) =>
  new Problem(
    'fetch-failed',
    `${excerpt(host)} is on a private network, where a certificate or a visitor's credential may not send this station.`,
  );

/** The connection is made to the very addresses that were checked, so a name cannot change its answer in between. */
const lookup: LookupFunction = (host, options, done) => {
  dns.lookup(host, { ...options, all: true }, (error, addresses) => {
    if (error) done(error, []);
    else if (!addresses.every(({ address }) => isPublicAddress(address))) done(refusedHost(host), []);
    else if (options.all) done(null, addresses);
    else done(null, addresses[0]?.address ?? '', addresses[0]?.family);
  });
};

export interface Answer {
  status: number;
  location: string | null;
  body: ReadableStream | null;
}

export interface Asking {
  signal: AbortSignal;
  headers: Record<string, string>;
}

/** One GET by HTTP or HTTPS. `fetch` cannot be told which addresses to refuse. */
export function getFromPublicHost(url: URL, asking: Asking): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const literal = url.hostname.replace(/^\[|\]$/g, '');
    if (isIP(literal) && !isPublicAddress(literal)) throw refusedHost(url.hostname);
    (url.protocol === 'https:' ? https : http)
      .get(url, { ...asking, lookup, agent: false }, (response) => {
        const { statusCode: status = 0, headers } = response;
        resolve({ status, location: headers.location ?? null, body: Readable.toWeb(response) as ReadableStream });
      })
      .on('error', reject);
  });
}
