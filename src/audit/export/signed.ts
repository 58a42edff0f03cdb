// A signed export is JSON Lines: a header; for each log a checkpoint and then its entries; a seal over all of that.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Entry } from '../../runtime/audit-entry.ts';
import { filterSchema, type Filter } from '../filter.ts';
import { asLines } from './json-lines.ts';
import { statementKind, type StationSigner } from './statement.ts';

export const signedFormat = { format: 'lintel-audit', version: 1 } as const;

export const headerSchema = z.object({ createdAt: z.iso.datetime(), filter: filterSchema });

/** A station's word that its log runs from `firstSeq` to `seq`, and ends in `hash`. */
export const checkpoints = statementKind(
  'lintel-checkpoint+jwt',
  z.object({
    stationId: z.string(),
    door: z.string(),
    firstSeq: z.int().min(1),
    seq: z.int().min(0),
    hash: z.string(),
  }),
);

export const seals = statementKind('lintel-audit-seal+jwt', z.object({ entries: z.int(), sha256: z.string() }));

export interface ExportedLog {
  checkpoint: string;
  entries: AsyncIterable<Entry[]>;
}

export async function* signedExport(
  logs: ExportedLog[],
  about: { createdAt: Date; filter: Filter },
  signer: StationSigner,
): AsyncGenerator<string> {
  const digest = createHash('sha256');
  const covered = (text: string) => (digest.update(text), text);
  let count = 0;
  yield covered(`${JSON.stringify({ ...signedFormat, ...about })}\n`);
  for (const { checkpoint, entries } of logs) {
    yield covered(`${JSON.stringify({ checkpoint })}\n`);
    for await (const slice of entries) {
      count += slice.length;
      if (slice.length) yield covered(asLines(slice));
    }
  }
  yield `${JSON.stringify({ seal: seals.sign({ entries: count, sha256: digest.digest('hex') }, signer) })}\n`;
}
