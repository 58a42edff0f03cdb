// A holder can reorder a proof set or drop proofs from it (Data Integrity §2.1.1), and each suite hashes another view
// of the document. So a credential is named by its graph, and answers to what the other suites would call it.
import { hash } from 'node:crypto';
import type { Quad } from 'rdf-canonize';
import type { JsonObject } from '../../../base/json.ts';
import { isProblem } from '../../../base/problem.ts';
import type { Identity } from '../../identity.ts';
import { canonicalJson, canonicalQuads, type Digest } from './canonical.ts';
import type { ContextSet } from './contexts.ts';
import { toGraph, type Graph } from './graph.ts';
import type { Covered, Secured } from './proof-hash.ts';

interface Verified {
  secured: Secured;
  covered: Covered & { digest: Buffer };
  contexts: ContextSet;
  /** Whether another proof may have been made with P-384, which hashes with SHA-384. */
  maySha384: boolean;
}

const issuerTerm = 'https://www.w3.org/2018/credentials#issuer';

/** A view that cannot be made here cannot have been verified here either. */
async function ifPossible<T>(make: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await make();
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

/** From the graph, since the JSON can spell one IRI in many ways. Every disclosure holds the credential's own id. */
const idsIn = (quads: Quad[]) =>
  quads
    .filter(({ predicate, graph }) => predicate.value === issuerTerm && graph.termType === 'DefaultGraph')
    .filter(({ subject }) => subject.termType === 'NamedNode')
    .map(({ subject, object }) => JSON.stringify([object.value, subject.value]));

/** Whether credentials that differ in their JSON also differ in this graph. */
const isWhole = ({ unsigned, interchangeable }: Graph) => unsigned.length === 0 && interchangeable.length === 0;

const marked = (mark: string, names: string[]) => names.map((name) => `${mark} ${name}`);

export async function linkedIdentity({ secured, covered, contexts, maySha384 }: Verified): Promise<Identity> {
  const { form } = secured.suite;
  const { signed } = covered.document;
  const graph = form === 'jcs' ? await ifPossible(() => toGraph(signed, contexts)) : covered.document;
  const own = covered.digest.toString('base64url');
  const ownDigest: Digest = covered.digest.length === 48 ? 'sha384' : 'sha256';

  async function hashes(digest: Digest, canonical: () => string): Promise<string[]> {
    const text = await ifPossible(canonical);
    return text === undefined ? [] : [hash(digest, text, 'base64url')];
  }
  const ofJson = (json: JsonObject, digest: Digest) => hashes(digest, () => canonicalJson(json));
  async function ofGraph(digest: Digest): Promise<string[]> {
    if (form === 'rdfc' && digest === ownDigest) return [own];
    return graph ? hashes(digest, () => canonicalQuads(graph.quads, digest)) : [];
  }

  const document = form === 'jcs' ? signed : secured.document;
  const [byGraph, byJson, ids] = [await ofGraph('sha256'), await ofJson(document, 'sha256'), idsIn(graph?.quads ?? [])];
  // The first release recorded whichever hash the proof had signed.
  const sought = [own, ...byGraph, ...byJson];
  if (form === 'rdfc' && graph && !isWhole(graph)) sought.push(...(await ofJson(signed, 'sha256')));
  if (maySha384) sought.push(...(await ofGraph('sha384')), ...(await ofJson(document, 'sha384')));

  // Two credentials can share a part of their graphs, and careless issuers repeat ids. So a part is matched only
  // with a whole graph, and an id only where a disclosure leaves nothing else to go by.
  if (form === 'sd') {
    const disclosed = named(own, {
      recorded: [...marked('part', byGraph), ...marked('disclosed', ids)],
      sought: [...sought, ...marked('disclosed', ids), ...marked('id', ids)],
    });
    // The next disclosure may leave the expiry out.
    return { ...disclosed, validUntil: undefined };
  }
  const hasWholeGraph = form === 'rdfc' || (graph !== undefined && isWhole(graph));
  const parts = marked('part', byGraph);
  return named((hasWholeGraph ? byGraph[0] : undefined) ?? byJson[0] ?? own, {
    recorded: [...byJson, ...marked('id', ids), ...(hasWholeGraph ? [] : parts)],
    sought: [...sought, ...marked('disclosed', ids), ...(hasWholeGraph ? parts : [])],
  });
}

function named(identity: string, { recorded, sought }: { recorded: string[]; sought: string[] }): Identity {
  const others = (names: string[]) => [...new Set(names)].filter((name) => name !== identity);
  return { identity, aliases: { recorded: others(recorded), sought: others(sought) } };
}
