// Published lists bring trust anchors by the hundred. They are found by name, and parsed only when a chain needs one.
import { hash } from 'node:crypto';
import { sha256 } from '../base/bytes.ts';
import { isProblem } from '../base/problem.ts';
import { parseChain } from '../crypto/x509/chain.ts';
import type { DistinguishedName } from '../crypto/x509/names.ts';
import type { TrustedIssuer } from './trust-material.ts';

const rememberedChains = 256;

export const subjectHashOf = (name: DistinguishedName) => sha256(JSON.stringify(name)).toString('base64url', 0, 16);

const chainIds = new WeakMap<Uint8Array[], string>();

/** Hashed once, however many issuers a chain is tried against. */
export function chainIdOf(chain: Uint8Array[]): string {
  const id = chainIds.get(chain) ?? chain.map((der) => hash('sha256', der)).join();
  chainIds.set(chain, id);
  return id;
}

/** Authorities come first, so that where a signer is listed beside its root, the root's rules and CRL apply. */
function namesIn(chain: Uint8Array[]): string[] {
  try {
    const certificates = parseChain(chain);
    const names = [...certificates.map(({ issuer }) => issuer), ...certificates.map(({ subject }) => subject)];
    return [...new Set(names.map(subjectHashOf))];
  } catch (error) {
    // The credential may still be signed by a key that is pinned.
    if (isProblem(error)) return [];
    throw error;
  }
}

/** Gives the entries that a chain could end in. A name only narrows the search: the path is still to be built. */
export function indexListed<Prepared>(listed: TrustedIssuer[], prepare: (issuer: TrustedIssuer) => Prepared) {
  const bySubject = Map.groupBy(listed, (issuer) => issuer.listed?.subjectHash);
  const prepared = new Map<string, Prepared[]>();
  const byChain = new Map<string, Prepared[]>();

  function named(name: string): Prepared[] {
    const issuers = prepared.get(name) ?? bySubject.get(name)?.map(prepare);
    if (issuers) prepared.set(name, issuers);
    return issuers ?? [];
  }

  return (chain: Uint8Array[]): Prepared[] => {
    if (listed.length === 0 || chain.length === 0) return [];
    const found = byChain.get(chainIdOf(chain)) ?? namesIn(chain).flatMap(named);
    if (byChain.size >= rememberedChains) byChain.clear();
    byChain.set(chainIdOf(chain), found);
    return found;
  };
}
