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

export function packedSource(held: SourceRecord): SourceRecord {
  const { origin: _origin, failure: _failure, switchedOffHere: _here, ...source } = held;
  return source;
}

/** A list that the door added itself stays its own. What it switched off, in any list, stays off. */
function merged(offered: SourceRecord, held: SourceRecord | undefined, signer: string): SourceRecord {
  const source = withNewerEdition(packedSource(offered), held);
  if (!held) return { ...source, origin: signer };
  const withOff = (off: string[] = []) => [...new Set([...source.switchedOff, ...off])];
  if (held.origin === undefined)
    return { ...source, url: source.url ?? held.url, switchedOff: withOff(held.switchedOff) };
  const { switchedOffHere } = held;
  return {
    ...source,
    origin: signer,
    switchedOff: withOff(switchedOffHere),
    ...(switchedOffHere && { switchedOffHere }),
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
