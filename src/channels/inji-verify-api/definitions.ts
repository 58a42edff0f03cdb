import { z } from 'zod';
import { requireTextFile } from '../../base/bytes.ts';
import { parseJsonObject } from '../../base/json.ts';
import { checkSize } from '../../base/limits.ts';
import { Problem } from '../../base/problem.ts';
import { deriveDefinition } from '../../protocols/openid4vp/definition/derive.ts';
import { compilePatterns } from '../../protocols/openid4vp/definition/filter.ts';
import { definitionSchema, parseDefinition, type Definition } from '../../protocols/openid4vp/definition/schema.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { requirementsOf } from '../online/requirements.ts';
import { withoutNulls } from './without-nulls.ts';

export const doorDefinitionId = 'door';

const largestFile = 256 * 1024;
const publishedFormats = ['jwt', 'jwt_vc', 'ldp_vc'];

/** The parts that Inji Verify passes on to wallets. The station holds an answer to the whole definition. */
export function published({ format, submission_requirements, input_descriptors, ...heading }: Definition): Definition {
  return {
    ...heading,
    format: format && Object.fromEntries(Object.entries(format).filter(([name]) => publishedFormats.includes(name))),
    submission_requirements: submission_requirements?.map(({ name, rule, count, from }) => ({
      name,
      rule,
      count,
      from,
    })),
    input_descriptors: input_descriptors.map(({ constraints, ...descriptor }) => ({
      ...descriptor,
      constraints: {
        fields: constraints.fields?.map(({ path, filter }) => ({
          path,
          filter: filter && { type: filter.type, pattern: filter.pattern },
        })),
      },
    })),
  };
}

export interface Definitions {
  get(id: string): Definition | undefined;
  list(): { id: string; about: string | undefined; ofDoor: boolean }[];
  /** Replaces a stored definition with the same id. */
  add(file: Uint8Array): Promise<void>;
  remove(id: string): void;
}

/** What `presentationDefinitionId` can name: the operator's files, and the door's own request. */
export function openDefinitions(core: ChannelContext): Definitions {
  const stored = core.settings.define('online-definitions', z.array(definitionSchema).default([]));
  const ofDoor = () => deriveDefinition(requirementsOf(core, ['ldp_vc', 'sd-jwt']), { inji: true });
  const without = (id: string) => stored.get().filter((definition) => definition.id !== id);
  const all = () => [ofDoor(), ...stored.get()];

  return {
    get: (id: string) => all().find((definition) => definition.id === id),
    list: () => all().map(({ id, name, purpose }, index) => ({ id, about: name ?? purpose, ofDoor: index === 0 })),
    async add(file: Uint8Array): Promise<void> {
      const what = 'The presentation definition';
      checkSize(what, file.length, largestFile);
      const content = parseJsonObject(requireTextFile(file, what), what);
      const bare = content.presentation_definition ?? content.presentationDefinition ?? content;
      const parsed = parseDefinition(withoutNulls(bare));
      // Callers type the id, and nobody can see the spaces around one.
      const id = parsed.id.trim();
      const definition = parseDefinition({ ...parsed, id });
      if (id === doorDefinitionId) throw new Problem('bad-input', `The id "${id}" is the door's own. Choose another.`);
      await compilePatterns(definition);
      core.logged('api-definition-added', { id }, () => stored.set([...without(id), definition]));
    },
    remove: (id: string) => core.logged('api-definition-removed', { id }, () => stored.set(without(id))),
  };
}
