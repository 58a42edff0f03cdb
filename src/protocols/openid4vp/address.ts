import { isIP } from 'node:net';
import type { Profile } from './profiles.ts';

export const hostnameOf = (url: string) => new URL(url).hostname.replace(/^\[|\]$/g, '');

export const isWildcard = (host: string) => host === '0.0.0.0' || host === '::';

/** For a name or address as `URL` or a socket spells it. */
export const isLoopback = (host: string) =>
  /(^|\.)localhost\.?$/.test(host) || (isIP(host) !== 0 && /^(127\.|::1$|::ffff:(127\.|7f[\da-f]{2}:))/.test(host));

/** Why wallets of this kind would not post to a station at `baseUrl`, if so. */
export function addressProblem(baseUrl: string, rule: Profile['addresses']): string | undefined {
  const { protocol, port, pathname } = new URL(baseUrl);
  const host = hostnameOf(baseUrl);
  if (isLoopback(host) || isWildcard(host)) return 'The address leads only to this computer, so no phone can use it.';
  if (rule === 'any') return undefined;
  if (protocol !== 'https:') return 'These wallets send only to https addresses.';
  if (rule === 'https') return undefined;
  // Inji's OpenID4VP library, 0.2.0 to 0.6.0, holds every URL in a request to one pattern.
  if (port) return 'Inji refuses an address with a port number.';
  if (!/^[\w-]+(\.[\w-]+)+$/.test(host)) return 'Inji needs a host name with a dot in it.';
  if (pathname.includes('//')) return 'Inji refuses an address with an empty path segment.';
  return undefined;
}

/** The `did:web` whose document is served under `baseUrl`. */
export function didWebOf(baseUrl: string): string {
  const { host, pathname } = new URL(baseUrl);
  return ['did:web', encodeURIComponent(host), ...pathname.split('/').filter(Boolean)].join(':');
}
