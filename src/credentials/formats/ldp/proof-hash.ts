// The bytes that a JSON-LD proof signs: the hash of its own options, then the hash of the document.
import { hash } from 'node:crypto';
import type { Quad } from 'rdf-canonize';
import { asList, type JsonObject } from '../../../base/json.ts';
import { Problem } from '../../../base/problem.ts';
import { altered } from '../../refusal.ts';
import type { PinnedContext } from '../../trust-material.ts';
import { canonicalJson, canonicalQuads, type Digest } from './canonical.ts';
import { pinContexts, standardContexts, type ContextSet, type PinnedContexts } from './contexts.ts';
import { toStatements, toStatementsIn, type Graph } from './graph.ts';
import { legacySuites, suiteOf, type Suite } from './suites.ts';

const sec = 'https://w3id.org/security#';
const dateTime = 'http://www.w3.org/2001/XMLSchema#dateTime';

/**
 * The terms of `https://w3id.org/security/v3` that a proof can hold. MOSIP signs every older suite's options
 * under that context, and several of its credentials have none of their own that defines the proof.
 */
const legacyOptions = {
  '@context': {
    id: '@id',
    type: '@type',
    ...Object.fromEntries(
      [...Object.keys(legacySuites), 'challenge', 'domain', 'nonce', 'assertionMethod'].map((term) => [
        term,
        sec + term,
      ]),
    ),
    authentication: `${sec}authenticationMethod`,
    created: { '@id': 'http://purl.org/dc/terms/created', '@type': dateTime },
    creator: { '@id': 'http://purl.org/dc/terms/creator', '@type': '@id' },
    expires: { '@id': `${sec}expiration`, '@type': dateTime },
    proofPurpose: { '@id': `${sec}proofPurpose`, '@type': '@vocab' },
    verificationMethod: { '@id': `${sec}verificationMethod`, '@type': '@id' },
  },
};

/** A document and its proof's options, reduced to what a good proof covers. */
export interface Covered {
  document: Graph;
  options: JsonObject;
}

export interface ToVerify {
  quads: Quad[];
  /** Once the signature holds. */
  read(): Promise<Covered>;
  optionsHash(digest: Digest): Buffer;
  documentHash: (digest: Digest) => Buffer;
  /** Where processors disagree about the document, its hash by the letter of the standard. */
  standardHash?: (digest: Digest) => Buffer;
}

export interface Secured {
  /** Without its `proof`. */
  document: JsonObject;
  proof: JsonObject;
  suite: Suite;
  isPresentation?: boolean;
}

function coveredJson({ document, proof: { proofValue, ...options } }: Secured): ToVerify {
  const context = options['@context'] ?? document['@context'];
  const declared = asList(document['@context']);
  if (asList(context).some((entry, at) => canonicalJson(entry) !== canonicalJson(declared[at])))
    throw altered('its contexts were changed');
  const signed = { ...document, '@context': context };
  const hashOf = (value: JsonObject) => (digest: Digest) => hash(digest, canonicalJson(value), 'buffer');
  return {
    quads: [],
    read: () =>
      Promise.resolve({ document: { signed, quads: [], unsigned: [], typeIris: [], interchangeable: [] }, options }),
    optionsHash: hashOf(options),
    documentHash: hashOf(signed),
  };
}

export async function coveredBy(secured: Secured, contexts: ContextSet): Promise<ToVerify> {
  const { document, suite, proof } = secured;
  if (suite.form === 'jcs') return coveredJson(secured);
  const { jws, proofValue, ...written } = proof;
  const options = suite.legacy
    ? await toStatementsIn(written, await standardContexts.root().with('document', legacyOptions))
    : await toStatements({ ...written, '@context': document['@context'] }, contexts);
  const graph = await toStatements(document, contexts, secured.isPresentation);
  const hashOf =
    ({ quads }: Pick<Graph, 'quads'>) =>
    (digest: Digest) =>
      hash(digest, canonicalQuads(quads, digest), 'buffer');
  // From the graph: a context of the standards calls this `expiration` too, so a holder could rename it.
  const expires = options.quads
    .filter(({ predicate }) => predicate.value === `${sec}expiration`)
    .map(({ object }) => object.value);
  return {
    quads: graph.quads,
    read: async () => ({ document: await graph.read(), options: { ...(await options.read()).signed, expires } }),
    optionsHash: hashOf(options),
    documentHash: hashOf(graph),
    standardHash: graph.standardQuads && hashOf({ quads: graph.standardQuads }),
  };
}

const pinnedFor = new WeakMap<PinnedContext[], PinnedContexts>();

/** For signing: the 64 bytes that a proof with these options has to sign. */
export async function proofHash(document: JsonObject, proof: JsonObject, contexts: PinnedContext[]): Promise<Buffer> {
  const suite = suiteOf(proof);
  if (!suite) throw new Problem('unsupported', 'That proof suite is not supported.');
  const pinned = pinnedFor.get(contexts) ?? pinContexts(contexts);
  pinnedFor.set(contexts, pinned);
  const isPresentation = document.verifiableCredential !== undefined;
  const covered = await coveredBy(
    { document, proof, suite, isPresentation },
    pinned.choices([])[0] ?? standardContexts,
  );
  return Buffer.concat([covered.optionsHash('sha256'), covered.documentHash('sha256')]);
}
