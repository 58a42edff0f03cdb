// Findings hold a large claim three times over, and a message is unpacked in one step. So long texts travel beside it.
import { deserialize, serialize } from 'node:v8';
import { isObject } from '../../base/json.ts';
import { giveWay, stepBytes } from '../../base/steps.ts';

type Holder = Record<string, unknown>;

/** Sent in one message with the value that it was taken from, so that `places` are within that value's copy. */
export interface LongText {
  bytes: Uint8Array<ArrayBuffer>;
  places: [Holder, string][];
}

/** Leaves empty texts in `value`. */
export function takeLongTexts(value: unknown): LongText[] {
  const found = new Map<string, LongText['places']>();
  function visit(holder: unknown): void {
    if (!isObject(holder) && !Array.isArray(holder)) return;
    const members = holder as Holder;
    for (const name of Object.keys(members)) {
      const member = members[name];
      if (typeof member === 'object') visit(member);
      if (typeof member !== 'string' || member.length <= stepBytes) continue;
      found.set(member, [...(found.get(member) ?? []), [members, name]]);
      members[name] = '';
    }
  }
  visit(value);
  return [...found].map(([text, places]) => ({ bytes: new Uint8Array(serialize(text)), places }));
}

export async function putBackLongTexts(texts: LongText[]): Promise<void> {
  for (const { bytes, places } of texts) {
    const text: unknown = deserialize(bytes);
    for (const [holder, name] of places) holder[name] = text;
    await giveWay();
  }
}
