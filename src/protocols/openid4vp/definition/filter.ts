import { isText, type Json } from '../../../base/json.ts';
import { excerpt, Problem } from '../../../base/problem.ts';
import type { Spend } from './budget.ts';
import type { Definition, Filter } from './schema.ts';

/** A definition's patterns, by their text. */
export type Patterns = Map<string, (text: string, spend: Spend) => boolean>;

const largestPrograms = 10_000;
// Compiling a class such as \p{L} costs about as much as this many characters.
const unicodeClassSize = 50;

const badPattern = (pattern: string, cause: string) =>
  new Problem('bad-input', `The pattern "${excerpt(pattern, 40)}" cannot be used: ${cause}.`);

/** An upper bound on what counted repeats expand to, known before the time to expand them is spent. */
function expandedLength(pattern: string): number {
  const counts = [...pattern.matchAll(/\{(\d+)(?:,(\d*))?\}/g)].map(([, from, to]) => Math.max(1, Number(to || from)));
  const repeatsGroup = /\)\{\d/.test(pattern);
  if (!repeatsGroup) return counts.reduce((sum, count) => sum + count, pattern.length);
  // RE2 refuses repeats that nest to more than 1000.
  return (
    pattern.length *
    Math.min(
      1000,
      counts.reduce((product, count) => product * count, 1),
    )
  );
}

/** RE2 takes time linear in the text whatever the pattern, which JavaScript's own engine does not. */
export async function compilePatterns({ input_descriptors }: Definition): Promise<Patterns> {
  const sources = input_descriptors
    .flatMap(({ constraints }) => constraints.fields ?? [])
    .flatMap(({ filter }) => [filter?.pattern, filter?.contains?.pattern, filter?.not?.pattern])
    .filter(isText);
  const patterns: Patterns = new Map();
  if (!sources.length) return patterns;
  const { RE2JS } = await import('re2js');
  let total = 0;
  for (const source of new Set(sources)) {
    const size = expandedLength(source);
    total += size + unicodeClassSize * (source.match(/\\p/gi)?.length ?? 0);
    if (total > largestPrograms)
      throw badPattern(source, 'the patterns of this definition are too long or repeat too much');
    // RE2 folds the case of a range one character at a time, which takes seconds over all of Unicode.
    if (/\(\?[a-zA-Z-]*i/.test(source) && /[^ -~]|\\[xupP]/.test(source)) {
      throw badPattern(source, 'it may ignore case only if it is plain ASCII');
    }
    try {
      const compiled = RE2JS.compile(RE2JS.translateRegExp(source));
      patterns.set(source, (text, spend) => {
        spend((size + 1) * (text.length + 1));
        return compiled.matcher(text).find();
      });
    } catch {
      throw badPattern(source, 'it is not a regular expression, or it looks around or refers back');
    }
  }
  return patterns;
}

function hasType(value: Json, type: NonNullable<Filter['type']>): boolean {
  if (type === 'integer') return Number.isInteger(value);
  if (type === 'array') return Array.isArray(value);
  // As in Inji, whose definitions call an array an object.
  return value !== null && typeof value === type;
}

const within = (value: number, least = -Infinity, most = Infinity) => value >= least && value <= most;

export function passesFilter(value: Json, filter: Filter, patterns: Patterns, spend: Spend): boolean {
  const { type, pattern, contains, not, minimum, maximum, minLength, maxLength } = filter;
  const passes = (item: Json, inner: Filter) => passesFilter(item, inner, patterns, spend);
  spend(1 + (filter.enum?.length ?? 0));

  if (pattern !== undefined && Array.isArray(value)) {
    // Inji Verify writes {"path": ["$.type"], "filter": {"type": "object", "pattern": …}} for "one of the types".
    const rest = { ...filter, type: undefined, pattern: undefined };
    return value.some((item) => isText(item) && passes(item, { pattern })) && passes(value, rest);
  }
  // Unlike in JSON Schema, a keyword fails on a value of another type: a condition is never met by accident.
  return (
    (type === undefined || hasType(value, type)) &&
    (filter.const === undefined || value === filter.const) &&
    (filter.enum?.some((allowed) => allowed === value) ?? true) &&
    ((minimum ?? maximum) === undefined || (typeof value === 'number' && within(value, minimum, maximum))) &&
    ((minLength ?? maxLength) === undefined || (isText(value) && within(value.length, minLength, maxLength))) &&
    (pattern === undefined || (isText(value) && (patterns.get(pattern)?.(value, spend) ?? false))) &&
    (contains === undefined || (Array.isArray(value) && value.some((item) => passes(item, contains)))) &&
    (not === undefined || !passes(value, not))
  );
}
