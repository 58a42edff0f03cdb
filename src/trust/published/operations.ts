import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { Problem } from '../../base/problem.ts';
import { fileInput, noInput, operation } from '../../runtime/operation.ts';
import type { SourceProposal } from './add-source.ts';
import type { IssuerMenu } from './formats/mimoto.ts';
import { knownLists } from './known-lists.ts';
import { openSourceStore, sourceChoicesSchema, type Trusting } from './source-store.ts';
import { describeEntries } from './summary.ts';
import type { TickedProposal } from './ticked-issuers.ts';

const text = z.string().max(4096);
const request = z.object({
  address: text.optional(),
  file: fileInput.optional(),
  signerFile: fileInput.optional(),
  signerFingerprint: text.optional(),
});

/** Keeps the last preview, so that what is trusted is exactly what was shown. */
function lastShown<Shown>() {
  let last: { draft: string; shown: Shown } | undefined;
  return {
    keep: (shown: Shown) => (last = { draft: randomUUID(), shown }).draft,
    get(draft: string): Shown {
      if (last?.draft === draft) return last.shown;
      throw new Problem('bad-input', 'This preview is out of date. Look the list up again.');
    },
  };
}

export function sourceOperations(station: Trusting) {
  const sources = openSourceStore(station);
  const [lists, menus, ticked] = [lastShown<SourceProposal>(), lastShown<IssuerMenu>(), lastShown<TickedProposal>()];

  return {
    'trustSources.known': operation(noInput, () =>
      knownLists.map(({ id, name, covers, terms, test = false }) => ({ id, name, covers, terms, test })),
    ),
    'trustSources.entries': operation(z.object({ id: text }), ({ id }) => describeEntries(sources.choose(id))),
    'trustSources.gather': operation(request, async ({ address, file, signerFile, signerFingerprint }) => {
      const { proposeSource } = await import('./add-source.ts');
      const signer = signerFile ?? (signerFingerprint?.trim() || undefined);
      const found = await proposeSource(station, { address, file, signer });
      return 'menu' in found
        ? { draft: menus.keep(found.menu), menu: found.menu }
        : { draft: lists.keep(found), list: found.preview };
    }),
    'trustSources.add': operation(
      sourceChoicesSchema.extend({ draft: text, signerConfirmed: z.boolean().optional() }),
      ({ draft, ...choices }) => lists.get(draft).accept(choices),
    ),
    'trustSources.gatherTicked': operation(
      z.object({ draft: text, ids: z.array(text).min(1, 'Tick at least one issuer.').max(50) }),
      async ({ draft, ids }) => {
        const { proposeTicked } = await import('./ticked-issuers.ts');
        const proposal = await proposeTicked(station, menus.get(draft), ids);
        return { draft: ticked.keep(proposal), ...proposal.preview };
      },
    ),
    'trustSources.addTicked': operation(z.object({ draft: text }), ({ draft }) => ticked.get(draft).accept()),
    'trustSources.change': operation(sourceChoicesSchema.extend({ id: text }), ({ id, ...choices }) =>
      sources.change(id, choices),
    ),
    'trustSources.remove': operation(z.object({ id: text }), ({ id }) => {
      sources.remove(id);
    }),
  };
}
