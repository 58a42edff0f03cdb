import { fromBase64Url, fromUtf8, toBase64Url } from '../base/bytes.ts';
import { parseJson } from '../base/json.ts';
import { isProblem, malformed } from '../base/problem.ts';
import { keyFromJwk, keyFromMultikey, toMultikey, type PublicKey } from './public-key.ts';

export const withoutFragment = (id: string) => id.split('#', 1)[0] ?? id;

/** The key inside a `did:key` or `did:jwk`. It says who signed, never whom to trust. */
export function keyFromDid(id: string): PublicKey | undefined {
  const [, method, value = ''] = /^did:(key|jwk):(.*)$/s.exec(withoutFragment(id)) ?? [];
  if (method === 'key') return keyFromMultikey(value);
  if (method === 'jwk') return keyFromJwk(parseJson(fromUtf8(fromBase64Url(value, 'The did:jwk')), 'The did:jwk'));
  return undefined;
}

/** For where a damaged or unknown key is as good as none. */
export function readableKeyIn(id: string): PublicKey | undefined {
  try {
    return keyFromDid(id);
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

export const toDidKey = (key: PublicKey) => `did:key:${toMultikey(key)}`;
export const toDidJwk = (key: PublicKey) => `did:jwk:${toBase64Url(JSON.stringify(key.jwk))}`;

/** Where the document of a `did:web` is published. */
export function didWebUrl(did: string): string {
  const [, host, port, path] = /^did:web:([\w.-]+)(?:%3A(\d+))?((?::[\w.%-]+)*)$/i.exec(withoutFragment(did)) ?? [];
  if (!host) throw malformed('This is not a valid did:web.');
  return `https://${host}${port ? `:${port}` : ''}${path ? path.replaceAll(':', '/') : '/.well-known'}/did.json`;
}
