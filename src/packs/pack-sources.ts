// What a pack does to the published lists that a door holds.
import { withNewerEdition } from '../trust/published/newer-edition.ts';
import type { SourceRecord } from '../trust/published/source.ts';

export interface SourcePlan {
  put: SourceRecord[];
  /** Dropped by this signer, and still in another's pack. */
  handedOver: SourceRecord[];
  removed: SourceRecord[];
  kept: SourceRecord[];
}

export const packedSource = ({ origin: _origin, failure: _failure, ...source }: SourceRecord): SourceRecord => source;

/** A list that the door added itself stays its own, and what it switched off there stays off. */
function merged(offered: SourceRecord, held: SourceRecord | undefined, signer: string): SourceRecord {
  const source = withNewerEdition(packedSource(offered), held);
  if (!held || held.origin !== undefined) return { ...source, origin: signer };
  return {
    ...source,
    url: source.url ?? held.url,
    switchedOff: [...new Set([...source.switchedOff, ...held.switchedOff])],
  };
}

export function planSources(
  offered: SourceRecord[],
  held: SourceRecord[],
  signer: string,
  otherSignerOf: (id: string) => string | undefined,
): SourcePlan {
  const heldAs = ({ id }: SourceRecord) => held.find((source) => source.id === id);
  const others = held.filter(({ id }) => !offered.some((source) => source.id === id));
  const dropped = others.filter(({ origin }) => origin === signer);
  const removed = dropped.filter(({ id }) => !otherSignerOf(id));
  return {
    put: offered.map((source) => merged(source, heldAs(source), signer)),
    handedOver: dropped.filter((it) => !removed.includes(it)).map((it) => ({ ...it, origin: otherSignerOf(it.id) })),
    removed,
    kept: others.filter((source) => !removed.includes(source)),
  };
}
