import { contexts as credentialContexts } from '@digitalbazaar/credentials-context';
import { contexts as statusContexts } from '@digitalbazaar/vc-bitstring-status-list-context';
import securityContext from '@transmute/security-context';
import ed25519Context from 'ed25519-signature-2020-context';
import type { PinnedContext } from '../credentials/trust-material.ts';
import { sha256 } from '../encoding/bytes.ts';
import type { JsonObject } from '../encoding/json.ts';

export async function proofHash(document: JsonObject, proof: JsonObject, pinned: PinnedContext[]): Promise<Buffer> {
  const { default: jsonld } = await import('jsonld');
  const known = new Map([
    ...credentialContexts,
    ...statusContexts,
    ...ed25519Context.contexts,
    ...securityContext.contexts,
  ]);
  const documentLoader = (url: string) => ({
    documentUrl: url,
    document: known.get(url) ?? pinned.find((context) => context.url === url)?.document,
  });
  const hash = async (input: JsonObject) => sha256(await jsonld.canonize(input, { documentLoader }));
  return Buffer.concat([await hash({ ...proof, '@context': document['@context'] }), await hash(document)]);
}
