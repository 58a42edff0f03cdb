// ISO/IEC 18013-5 §7.2.5: a wallet that lacks the `age_over_NN` that was asked for sends the nearest one that settles it.
import { isObject, type JsonObject } from '../../base/json.ts';
import type { Candidate } from './candidate.ts';

function withImplied(claims: JsonObject): JsonObject {
  const stated = (answer: boolean) =>
    Object.keys(claims).flatMap((name) =>
      /^age_over_\d\d$/.test(name) && claims[name] === answer ? Number(name.slice(-2)) : [],
    );
  const [reached, notReached] = [Math.max(...stated(true)), Math.min(...stated(false))];
  // Statements that contradict each other imply nothing.
  if (reached >= notReached) return claims;
  const implied = Array.from({ length: 100 }, (_, age) => age)
    .filter((age) => age <= reached || age >= notReached)
    .map((age) => [`age_over_${String(age).padStart(2, '0')}`, age <= reached] as const);
  return implied.length ? { ...Object.fromEntries(implied), ...claims } : claims;
}

/** Over 21 answers a query for over 18, and so does not over 16. */
export function withImpliedAges(candidate: Candidate): Candidate {
  const { format, document } = candidate;
  if (format === 'sd-jwt') return { ...candidate, document: withImplied(document) };
  if (format !== 'mso_mdoc') return candidate;
  const namespaces = Object.entries(document).map(
    ([name, elements]) => [name, isObject(elements) ? withImplied(elements) : elements] as const,
  );
  return { ...candidate, document: Object.fromEntries(namespaces) };
}
