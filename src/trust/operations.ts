import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import type { Proposal } from './add-issuer.ts';
import { sourceOperations } from './published/operations.ts';
import { openSourceStore } from './published/source-store.ts';
import { refreshHours } from './refresh-schedule.ts';
import { issuerDetailsSchema, type TrustStore } from './store.ts';
import { fileInput, noInput, operation } from '../runtime/operation.ts';
import type { Runtime } from '../runtime/runtime.ts';

const text = z.string().max(4096);
const texts = z.array(text.min(1)).max(50).optional();
const request = z.object({
  address: text.optional(),
  issuer: text.optional(),
  files: z
    .array(z.object({ name: text, bytes: fileInput }))
    .max(20)
    .optional(),
  aliases: texts,
  contextUrls: texts,
  statusUrls: texts,
});

export function trustOperations(station: Runtime & { trust: TrustStore }) {
  const { trust } = station;
  const hours = refreshHours(station);
  // Kept here, so that what is trusted is exactly what was shown.
  let shown: { draft: string; proposal: Proposal } | undefined;

  return {
    ...sourceOperations(station),
    'trust.list': operation(noInput, () => ({
      issuers: trust.list(),
      sources: openSourceStore(station).list(),
      forThisRun: (station.options.extraTrust ?? []).map(({ name }) => name),
      fingerprint: station.stationKey().fingerprint,
      refreshHours: hours.get(),
    })),
    'trust.gather': operation(request, async (input) => {
      const { proposeIssuer } = await import('./add-issuer.ts');
      shown = { draft: randomUUID(), proposal: await proposeIssuer(station, input) };
      return { draft: shown.draft, ...shown.proposal.preview };
    }),
    'trust.add': operation(issuerDetailsSchema.extend({ draft: z.string() }), ({ draft, ...details }) => {
      if (shown?.draft !== draft)
        throw new Problem('bad-input', 'This preview is out of date. Look the issuer up again.');
      shown.proposal.accept(details);
      shown = undefined;
    }),
    'trust.change': operation(issuerDetailsSchema.extend({ id: text }), ({ id, ...details }) => {
      trust.change(id, details);
    }),
    'trust.remove': operation(z.object({ id: text, item: text.optional() }), ({ id, item }) => {
      if (item === undefined) trust.remove(id);
      else trust.removeItem(id, item);
    }),
    'trust.refresh': operation(z.object({ id: text.optional() }), async ({ id }) => {
      const { refreshChosen } = await import('./refresh-store.ts');
      return refreshChosen(station, id);
    }),
    'trust.schedule': operation(z.object({ hours: z.number() }), (input) => hours.set(input.hours)),
  };
}
