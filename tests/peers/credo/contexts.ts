import { W3cCredentialsModuleConfig } from '@credo-ts/core';
import { bundledContexts } from '../../../src/credentials/formats/ldp/bundled.ts';

const defaultLoader = new W3cCredentialsModuleConfig().documentLoader;

/** Credo's loader resolves DIDs. The published contexts that it would fetch from the web come from their packages. */
export function contextLoader(agentContext) {
  const resolveDid = defaultLoader(agentContext);
  return async (url: string) => {
    // Only for an Ed25519 did:key does it have every context built in, and so stay off the network.
    if (url.startsWith('did:key:z6Mk')) return resolveDid(url);
    const document = bundledContexts.get(url.replace(/#.*/, ''));
    if (!document) throw new Error(`The context ${url} is not at hand.`);
    return { contextUrl: null, documentUrl: url, document };
  };
}
