import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import type { IssuerRequest, Proposal } from './add-issuer.ts';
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

/** The credential of a rejected visitor, which the attendant has set aside so that its issuer can be added. */
export interface UntrustedSample {
  sample(): { issuer: string; bytes: Uint8Array } | undefined;
  discard(): void;
}

export function trustOperations(station: Runtime & { trust: TrustStore; door: { untrusted: UntrustedSample } }) {
  const { trust } = station;
  const { untrusted } = station.door;
  const hours = refreshHours(station);
  // Kept here, so that what is trusted is exactly what was shown.
  let shown: { draft: string; proposal: Proposal } | undefined;

  async function gather(input: IssuerRequest) {
    const { proposeIssuer } = await import('./add-issuer.ts');
    shown = { draft: randomUUID(), proposal: await proposeIssuer(station, input) };
    return { draft: shown.draft, ...shown.proposal.preview };
  }

  return {
    ...sourceOperations(station),
    'trust.list': operation(noInput, () => ({
      issuers: trust.list(),
      sources: openSourceStore(station).list(),
      forThisRun: (station.options.extraTrust ?? []).map(({ name }) => name),
      fingerprint: station.stationKey().fingerprint,
      refreshHours: hours.get(),
      rejectedIssuer: untrusted.sample()?.issuer,
    })),
    'trust.gather': operation(request, gather),
    'trust.gatherRejected': operation(noInput, () => {
      const bytes = untrusted.sample()?.bytes;
      if (!bytes) throw new Problem('too-late', 'The rejected credential is no longer held. Scan it again.');
      return gather({ files: [{ name: 'The rejected credential', bytes, isVisitors: true }] });
    }),
    'trust.forgetRejected': operation(noInput, () => untrusted.discard()),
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
