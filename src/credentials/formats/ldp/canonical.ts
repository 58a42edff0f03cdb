import canonicalize from 'canonicalize';
import canonizer, { type Quad } from 'rdf-canonize';
import type { Json } from '../../../base/json.ts';
import { overLimit } from '../../../base/limits.ts';
import { malformed } from '../../../base/problem.ts';

export type Digest = 'sha256' | 'sha384';

/** Look-alike blank nodes make RDFC-1.0 take factorial time. Real credentials need a handful of these steps, or none. */
const usualSteps = 200;
/** The cells of a list look alike too, and take steps by the square of their number. This fits an outline of 100 points. */
const mostSteps = 12_000;
const listRest = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#rest';
const timeout = 500;

/** `canonicalIdMap` is filled with the label that each blank node was given. */
export function canonicalQuads(quads: Quad[], digest: Digest, canonicalIdMap = new Map<string, string>()): string {
  const cells = quads.filter(({ predicate }) => predicate.value === listRest).length;
  const maxDeepIterations = Math.min(usualSteps + cells ** 2, mostSteps);
  try {
    const options = {
      algorithm: 'RDFC-1.0',
      messageDigestAlgorithm: digest,
      maxDeepIterations,
      timeout,
      canonicalIdMap,
    };
    return canonizer._canonizeSync(quads, options);
  } catch {
    throw overLimit('The work of putting this credential in canonical form', `${maxDeepIterations} steps`);
  }
}

/** RFC 8785. */
export function canonicalJson(value: Json | undefined): string {
  try {
    return canonicalize(value) ?? '';
  } catch {
    throw malformed('This credential holds a number or a character that cannot have been signed.');
  }
}
