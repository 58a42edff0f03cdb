import { formatNamed, rootOf, type Candidate, type ClaimPath, type Match, type QueryResult } from '../candidate.ts';
import { isDocType } from '../../../credentials/catalogue/paths.ts';
import { createBudget } from './budget.ts';
import { compilePatterns, passesFilter, type Patterns } from './filter.ts';
import { findAll, parsePath } from './json-path.ts';
import type { Definition, Descriptor, Field, Requirement } from './schema.ts';

const compiled = new WeakMap<Definition, Patterns>();

/** Compiles the patterns ahead of the first answer. Throws for one that cannot be used. */
export async function prepareDefinition(definition: Definition): Promise<Patterns> {
  const patterns = compiled.get(definition) ?? (await compilePatterns(definition));
  compiled.set(definition, patterns);
  return patterns;
}

function formatFits(definition: Definition, { id, format = definition.format }: Descriptor, candidate: Candidate) {
  // ISO 18013-7 names the document type in the descriptor's id.
  if (candidate.format === 'mso_mdoc' && isDocType(id) && !candidate.types.includes(id)) return false;
  const names = Object.keys(format ?? {});
  return !names.length || names.some((name) => formatNamed(name) === candidate.format);
}

function isSatisfied({ input_descriptors, submission_requirements }: Definition, matches: Match[]): boolean {
  const answered = ({ id }: Descriptor) => matches.some(({ queryId }) => queryId === id);
  function met({ rule, from, count, min }: Requirement): boolean {
    const group = input_descriptors.filter((descriptor) => descriptor.group?.includes(from));
    if (rule === 'all') return group.length > 0 && group.every(answered);
    return group.filter(answered).length >= (count ?? min ?? 0);
  }
  return submission_requirements?.length ? submission_requirements.every(met) : input_descriptors.every(answered);
}

/** Judges the credentials themselves. A wallet's `descriptor_map` is only its own claim about them. */
export async function matchDefinition(definition: Definition, candidates: Candidate[]): Promise<QueryResult> {
  const patterns = await prepareDefinition(definition);
  const spend = createBudget();

  function findField({ path, filter }: Field, candidate: Candidate): ClaimPath | undefined {
    const root = rootOf(candidate);
    for (const text of path) {
      spend(text.length);
      const steps = parsePath(text);
      const found = (steps ? findAll(steps, root, spend) : []).find(
        ({ value }) => value !== null && (!filter || passesFilter(value, filter, patterns, spend)),
      );
      if (found) return found.path;
    }
    return undefined;
  }

  const matches = definition.input_descriptors.flatMap((descriptor) =>
    candidates.flatMap((candidate, index): Match[] => {
      if (!formatFits(definition, descriptor, candidate)) return [];
      const paths: ClaimPath[] = [];
      for (const field of descriptor.constraints.fields ?? []) {
        const path = findField(field, candidate);
        if (path) paths.push(path);
        else if (!field.optional) return [];
      }
      return [{ queryId: descriptor.id, candidate: index, paths }];
    }),
  );
  return { satisfied: isSatisfied(definition, matches), matches };
}
