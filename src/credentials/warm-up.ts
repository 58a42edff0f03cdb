import { isProblem } from '../encoding/problem.ts';
import type { Keyring } from './keyring.ts';
import { dataModelContexts } from './ldp/bundled.ts';
import { coveredBy } from './ldp/proof-hash.ts';
import { suiteOf } from './ldp/suites.ts';
import { listOf } from './status/check.ts';

function ignoreRefusal(error: unknown): void {
  if (!isProblem(error)) throw error;
}

/** Does ahead of time what the first visitor of each issuer would wait for: its status lists, and compiling the context processor. */
export async function warmUp(keyring: Keyring): Promise<void> {
  const proof = { type: 'Ed25519Signature2020' };
  const suite = suiteOf(proof);
  for (const issuer of keyring.issuers) {
    for (const list of issuer.statusLists) await listOf(list, issuer, keyring).catch(ignoreRefusal);
    const [contexts] = issuer.contexts.choices([]);
    if (!suite || !contexts) continue;
    for (const first of dataModelContexts) {
      const document = {
        '@context': [first, ...[...contexts.pinned.keys()].slice(0, 1)],
        type: 'VerifiableCredential',
      };
      await coveredBy({ document, proof, suite }, contexts).then(
        (covered) => covered.documentHash('sha256'),
        ignoreRefusal,
      );
    }
  }
}
