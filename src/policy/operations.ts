import { z } from 'zod';
import type { Policy } from './schema.ts';
import { listOptionsSchema, readListFile } from './list-file.ts';
import { listNames } from './lists.ts';
import { policyDesk } from './editor.ts';
import type { Station } from '../station/station.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { fileInput, noInput, operation } from '../runtime/operation.ts';

/** Checked by the policy's own parser, whose messages are meant for people. */
const draft = z.custom<Partial<Policy>>();
const list = z.enum(listNames);
const listFile = listOptionsSchema.extend({ file: fileInput });
const mostRefusalsShown = 200;

export function policyOperations(station: Station, downloads: Downloads) {
  const desk = policyDesk(station);
  return {
    'policy.get': operation(noInput, () => ({
      ...desk.state(),
      presets: desk.presets(),
      fixed: station.options.policy !== undefined,
      issuers: station.trust.issuers().map(({ id, name, types }) => ({ id, name, types })),
    })),
    'policy.set': operation(z.object({ policy: draft }), ({ policy }) => ({ version: desk.save(policy) })),
    'policy.usePreset': operation(z.object({ name: z.string() }), ({ name }) => ({ version: desk.usePreset(name) })),
    'policy.readFile': operation(z.object({ file: fileInput }), ({ file }) => desk.readFile(file)),
    'policy.export': operation(noInput, () =>
      downloads.offer({ fileName: 'lintel-policy.json', mediaType: 'application/json', content: () => [desk.file()] }),
    ),
    'policy.try': operation(z.object({ file: fileInput, policy: draft.optional() }), ({ file, policy }) =>
      desk.tryCredential(station.verifier, file, policy),
    ),
    'policy.previewList': operation(listFile, async ({ file, ...options }) => {
      const { refused, ...preview } = (await readListFile(file, options)).preview;
      return { ...preview, refusedCount: refused.length, refused: refused.slice(0, mostRefusalsShown) };
    }),
    'policy.importList': operation(listFile.extend({ list, append: z.boolean().optional() }), async (input) => ({
      version: desk.importList(input.list, await readListFile(input.file, input), input.append),
    })),
    'policy.removeList': operation(z.object({ list }), (input) => ({ version: station.policy.removeList(input.list) })),
    'policy.findOnList': operation(z.object({ list, value: z.string().max(500) }), (input) => ({
      listed: desk.isListed(input.list, input.value),
    })),
  };
}
