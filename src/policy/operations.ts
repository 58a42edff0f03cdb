import { z } from 'zod';
import type { RequestPlanner } from './requests/documents.ts';
import { summarizeRequest } from './requests/summary.ts';
import { parsePolicy, type Policy } from './schema.ts';
import { listOptionsSchema, readListFile } from './list-file.ts';
import { listNames } from './lists.ts';
import { policyEditor, type PolicyContext } from './editor.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { fileInput, noInput, operation } from '../runtime/operation.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { Verifier } from '../credentials/threads/pool.ts';

/** Checked by the policy's own parser, whose messages are meant for people. */
const draft = z.custom<Partial<Policy>>();
const list = z.enum(listNames);
const listFile = listOptionsSchema.extend({ file: fileInput });
const mostRefusalsShown = 200;

export function policyOperations(
  station: Runtime & PolicyContext & { verifier: Verifier; requests: RequestPlanner },
  downloads: Downloads,
) {
  const editor = policyEditor(station);
  return {
    'policy.get': operation(noInput, () => ({
      ...editor.state(),
      presets: editor.presets(),
      fixed: station.options.policy !== undefined,
      issuers: station.trust.issuers().map(({ id, name, types }) => ({ id, name, types })),
    })),
    'policy.set': operation(z.object({ policy: draft }), ({ policy }) => ({ version: editor.save(policy) })),
    /** What a visitor would be asked to share under a draft. */
    'policy.preview': operation(z.object({ policy: draft }), ({ policy }) =>
      summarizeRequest(station.requests.documents(undefined, parsePolicy(policy))),
    ),
    'policy.usePreset': operation(z.object({ name: z.string() }), ({ name }) => ({ version: editor.usePreset(name) })),
    'policy.readFile': operation(z.object({ file: fileInput }), ({ file }) => editor.readFile(file)),
    'policy.export': operation(noInput, () =>
      downloads.offer({
        fileName: 'lintel-policy.json',
        mediaType: 'application/json',
        content: () => [editor.file()],
      }),
    ),
    'policy.try': operation(z.object({ file: fileInput, policy: draft.optional() }), ({ file, policy }) =>
      editor.tryCredential(station.verifier, file, policy),
    ),
    'policy.previewList': operation(listFile, async ({ file, ...options }) => {
      const { refused, ...preview } = (await readListFile(file, options)).preview;
      return { ...preview, refusedCount: refused.length, refused: refused.slice(0, mostRefusalsShown) };
    }),
    'policy.importList': operation(listFile.extend({ list, append: z.boolean().optional() }), async (input) => ({
      version: await editor.importList(input.list, await readListFile(input.file, input), input.append),
    })),
    'policy.removeList': operation(z.object({ list }), async (input) => ({
      version: await station.policy.removeList(input.list),
    })),
    'policy.findOnList': operation(z.object({ list, value: z.string().max(500) }), (input) => ({
      listed: editor.isListed(input.list, input.value),
    })),
  };
}
