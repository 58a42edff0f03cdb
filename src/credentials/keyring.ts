import { fromBase64Url } from '../base/bytes.ts';
import { keyFromJwk, type PublicKey } from '../crypto/public-key.ts';
import { buildPath, parseChain } from '../crypto/x509/chain.ts';
import { parseCertificate, type Certificate } from '../crypto/x509/certificate.ts';
import { pinContexts, type PinnedContexts } from './formats/ldp/contexts.ts';
import { chainIdOf, indexListed } from './listed-anchors.ts';
import { isCrlText, parseCrls, type Crl } from './status/crl.ts';
import { anyIssuer, type StoredStatusList, type TrustedIssuer } from './trust-material.ts';

/** A trusted issuer with its keys parsed. */
export interface Issuer {
  trusted: TrustedIssuer;
  names: string[];
  /** Trusted by key or trust anchor alone, like an IACA, so its credentials may name any issuer or none. */
  nameless: boolean;
  keys: { id?: string; key: PublicKey }[];
  anchors: Certificate[];
  contexts: PinnedContexts;
  statusLists: StoredStatusList[];
  /** The certification path from a credential's chain to one of this issuer's trust anchors. */
  pathFrom(chain: Uint8Array[]): Certificate[] | undefined;
}

export interface Keyring {
  /** Without the entries of published lists. */
  issuers: Issuer[];
  /** The entries of published lists that this chain could end in. */
  listedFor: (chain: Uint8Array[]) => Issuer[];
  /** The CRLs of all issuers. Each applies only to the authority whose key verifies it. */
  crls: Crl[];
  decryptionKeys: Uint8Array[];
}

const rememberedPaths = 64;

/** One item that this host cannot read must not close the door to every other issuer. */
function usable<T, Parsed>(items: T[], parse: (item: T) => Parsed): Parsed[] {
  return items.flatMap((item) => {
    try {
      return [parse(item)];
    } catch {
      return [];
    }
  });
}

function prepare(trusted: TrustedIssuer, shared: TrustedIssuer[]): Issuer {
  const sources = [...shared.filter((other) => other !== trusted), trusted];
  // A renewed root keeps its name and key, and has to be found before the one that it replaces.
  const anchors = usable(trusted.anchors, parseCertificate).sort((one, other) => +other.notAfter - +one.notAfter);
  // An issuer signs thousands of credentials under one chain. Its dates are checked anew each time.
  const paths = new Map<string, Certificate[] | undefined>();
  return {
    trusted,
    names: [trusted.id, ...trusted.aliases],
    nameless: trusted.id === anyIssuer || trusted.id.startsWith('x509:'),
    keys: usable(trusted.keys, ({ id, jwk }) => ({ id, key: keyFromJwk(jwk) })),
    anchors,
    contexts: pinContexts(sources.flatMap(({ contexts }) => contexts)),
    statusLists: sources.flatMap(({ statusLists }) => statusLists).filter(({ content }) => !isCrlText(content)),
    pathFrom(chain) {
      if (anchors.length === 0 || chain.length === 0) return undefined;
      const name = chainIdOf(chain);
      if (paths.has(name)) return paths.get(name);
      const path = buildPath(parseChain(chain), anchors);
      if (paths.size >= rememberedPaths) paths.clear();
      paths.set(name, path);
      return path;
    },
  };
}

/** CRLs, and the contexts and status lists of `anyIssuer`, serve every issuer; nothing else is shared between them. */
export function createKeyring(trusted: TrustedIssuer[]): Keyring {
  const shared = trusted.filter(({ id }) => id === anyIssuer);
  const lists = new Set(trusted.flatMap(({ statusLists }) => statusLists.map(({ content }) => content)));
  const { listed = [], added = [] } = Object.groupBy(trusted, (issuer) => (issuer.listed ? 'listed' : 'added'));
  return {
    crls: usable([...lists].filter(isCrlText), parseCrls).flat(),
    issuers: added.map((issuer) => prepare(issuer, shared)),
    listedFor: indexListed(listed, (issuer) => prepare(issuer, shared)),
    decryptionKeys: usable(
      trusted.flatMap(({ decryptionKeys }) => decryptionKeys),
      (key) => fromBase64Url(key),
    ),
  };
}
