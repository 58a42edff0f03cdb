// Does ahead of time what the first visitor would wait for. No result of it is kept or told.
import { createKeyring, type Issuer, type Keyring } from '../keyring.ts';
import { coveredBy } from '../formats/ldp/proof-hash.ts';
import { suiteOf } from '../formats/ldp/suites.ts';
import { listOf } from '../status/check.ts';
import { verifyPresented } from '../verify.ts';
import { isProblem } from '../../base/problem.ts';
import { contextUrls } from '../formats/ldp/sign.ts';
import { makeSpecimens } from './specimens.ts';

function ignoreRefusal(error: unknown): void {
  if (!isProblem(error)) throw error;
}

/** In the order that most issuers give them: the data model, their own, the suite. */
async function processContexts(issuer: Issuer): Promise<void> {
  const proof = { type: 'Ed25519Signature2020' };
  const suite = suiteOf(proof);
  const [contexts] = issuer.contexts.choices([]);
  const [own] = contexts?.pinned.keys() ?? [];
  if (!suite || !contexts || own === undefined) return;
  for (const model of [contextUrls.credentials1, contextUrls.credentials2]) {
    const document = { '@context': [model, own, contextUrls.Ed25519Signature2020], type: 'VerifiableCredential' };
    await coveredBy({ document, proof, suite }, contexts).catch(ignoreRefusal);
  }
}

/** V8 compiles a function only after it has run a few times. */
const rounds = 12;

async function verifySpecimens(): Promise<void> {
  const { issuer, attempts } = await makeSpecimens();
  // A keyring of their own: the door's never holds the specimens' key.
  const circumstances = { keyring: createKeyring([issuer]), now: new Date() };
  for (let round = 0; round < rounds; round++) {
    for (const { presented, binding } of attempts) await verifyPresented(presented, { ...circumstances, binding });
  }
}

let compiled: Promise<void> | undefined;

export async function warmUp(keyring: Keyring): Promise<void> {
  await (compiled ??= verifySpecimens());
  for (const trusted of keyring.issuers) {
    for (const list of trusted.statusLists) await listOf(list, trusted, keyring).catch(ignoreRefusal);
    await processContexts(trusted);
  }
}
