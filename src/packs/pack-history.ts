import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import { isOlderPack, nextSequence } from './pack-order.ts';
import type { PackContent } from './pack.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

const importSchema = z.object({
  sequence: z.int(),
  createdAt: z.string(),
  importedAt: z.string().optional(),
  /** The ids of its issuers and published lists. */
  issuers: z.array(z.string()).optional(),
});

/** The last pack that was taken from each signer. */
const importsSchema = z.record(z.string(), importSchema).default({});

/** The last pack that was made here, and the version of the rules in it. */
const madeSchema = z.object({ sequence: z.int(), version: z.int().optional() }).default({ sequence: 0 });

/** Which packs this station has made and taken, so that none takes the place of a newer one. */
export function openPackHistory({ settings, clock }: Pick<DataFolder, 'settings' | 'clock'>) {
  const imports = settings.define('packs-imported', importsSchema);
  const made = settings.define('pack-made', madeSchema);

  return {
    imports: () => imports.get(),
    lastSequence: () => made.get().sequence,
    knows: (fingerprint: string) => Object.hasOwn(imports.get(), fingerprint),

    /** Packs of the same rules share a number. */
    sequenceFor(version: number): number {
      if (made.get().version !== version) made.set({ version, sequence: nextSequence(made.get().sequence, clock()) });
      return made.get().sequence;
    },
    /** Makes the next pack newer than one that this station made before it was restored. */
    continueAfter(sequence = 0): void {
      made.set({ sequence: Math.max(sequence, made.get().sequence) });
    },

    refuseOlder(fingerprint: string, pack: PackContent): void {
      const last = imports.get()[fingerprint];
      if (!last || !isOlderPack(pack, last, clock())) return;
      throw new Problem(
        'older-pack',
        'A newer trust pack from that station has already been imported. Nothing was changed.',
      );
    },
    noteImport(fingerprint: string, { sequence, createdAt, issuers, sources }: PackContent): void {
      const ids = [...issuers, ...sources].map(({ id }) => id);
      const noted = { sequence, createdAt, importedAt: clock().toISOString(), issuers: ids };
      imports.set({ ...imports.get(), [fingerprint]: noted });
    },
    /** Another signer whose last pack has this issuer. */
    otherSignerOf: (id: string, signer: string) =>
      Object.entries(imports.get()).find(([other, { issuers }]) => other !== signer && issuers?.includes(id))?.[0],

    /** Takes over the imports that are newer than those known here, and returns them. */
    takeNewer(others: z.output<typeof importsSchema>) {
      const newer = Object.entries(others).filter(([signer, pack]) => {
        const last = imports.get()[signer];
        return !last || (pack.createdAt !== last.createdAt && !isOlderPack(pack, last, clock()));
      });
      imports.set({ ...imports.get(), ...Object.fromEntries(newer) });
      return new Map(newer);
    },
  };
}
