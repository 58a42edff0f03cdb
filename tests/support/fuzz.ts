import fc from 'fast-check';
import { isProblem } from '../../src/base/problem.ts';

/** A quick share in CI; `npm run fuzz` raises it to 100,000. The seed is fixed unless FUZZ_SEED is set. */
const fuzzOptions = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 300),
  seed: Number(process.env.FUZZ_SEED ?? 169),
};

/**
 * Checks `property` on each generated input. It fails by throwing or by returning false. One that takes
 * milliseconds for an input gets a `share` of the runs.
 */
export const fuzz = <T>(inputs: fc.Arbitrary<T>, property: (input: T) => unknown, { share = 1 } = {}) =>
  fc.assert(
    fc.asyncProperty(inputs, async (input) => (await property(input)) !== false),
    { ...fuzzOptions, numRuns: Math.ceil(fuzzOptions.numRuns * share) },
  );

/** What `parse` gives, or undefined for a clean refusal. Any error but a `Problem` is a crash, and is thrown on. */
export async function orRefusal<T>(parse: () => T | Promise<T>) {
  try {
    return await parse();
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

/** Good samples with a few bytes changed, added or dropped: these get further into a parser than noise does. */
export function damagedBytes(...samples: Uint8Array[]) {
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.nat(2), fc.uint8Array({ maxLength: 2 }));
  return fc.tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 })).map(([sample, edits]) =>
    edits.reduce((bytes: Buffer, [place, dropped, added]) => {
      const at = place % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + dropped)]);
    }, Buffer.from(sample)),
  );
}

export const damagedText = (...samples: string[]) =>
  damagedBytes(...samples.map((sample) => Buffer.from(sample))).map((bytes) => bytes.toString());

const oddValues = ['', ' ', '0', '-1', '0.5', '1e400', 'NaN', '70000', 'ZZZ0', 'A3:A1', 'true', '&#0;', '__proto__'];

/** Good XML that stays well-formed: some texts and attribute values are replaced, by odd ones or by each other. */
export function damagedXml(xml: string) {
  const parts = xml.split(/((?<==")[^"]*(?=")|(?<=>)[^<>]+(?=<))/);
  const values = parts.filter((_, at) => at % 2).map((value) => value.replaceAll('"', ''));
  const edit = fc.tuple(
    fc.noBias(fc.nat(values.length - 1)),
    fc.oneof(...[oddValues, values].map((all) => fc.constantFrom(...all))),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((all, [at, value]) => all.with(2 * at + 1, value), parts).join(''));
}

function pathsIn(value: unknown): string[][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([name, child]) => [[name], ...pathsIn(child).map((path) => [name, ...path])]);
}

/** A good JSON sample with one member replaced or removed. */
export function damagedJson(...samples: object[]) {
  const replacement = fc.option(fc.jsonValue({ maxDepth: 2 }), { nil: undefined });
  return fc.tuple(fc.constantFrom(...samples), fc.noBias(fc.nat()), replacement).map(([sample, pick, value]) => {
    const copy = structuredClone(sample);
    const paths = pathsIn(copy);
    const path = paths[pick % paths.length];
    path.slice(0, -1).reduce((parent, name) => parent[name], copy)[path.at(-1)] = value;
    return JSON.parse(JSON.stringify(copy));
  });
}
