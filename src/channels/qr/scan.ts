import { asBuffer } from '../../base/bytes.ts';
import type { JsonObject } from '../../base/json.ts';
import { isProblem } from '../../base/problem.ts';
import { reasonOf } from '../../credentials/refusal.ts';
import type { CheckIn } from '../../door/attempt.ts';
import type { Channel } from '../../door/channel.ts';
import type { Door } from '../../door/door.ts';
import { doorReasons } from '../../door/reasons.ts';
import { isPicture } from '../../media/image/type.ts';

/** Gives no check-in for a repeated scan of a code that another channel is serving. */
export type Scan = (kind: 'code' | 'file', bytes: Uint8Array, details?: JsonObject) => Promise<CheckIn | undefined>;

/** Each code, as text or in a picture, is offered to the other channels before it is read as a credential. */
export function scanner(door: Door, takeCode: NonNullable<Channel['takeCode']>): Scan {
  const read: Scan = (kind, bytes, details) =>
    takeCode(asBuffer(bytes).toString('latin1'), details) ??
    door.checkIn({ channel: 'qr', presented: { kind, bytes }, details });

  return (kind, bytes, details) =>
    kind === 'file' && isPicture(bytes)
      ? door.findCode(bytes).then(
          (code) => read('code', code, details),
          (error: unknown) => door.refuse('qr', isProblem(error) ? reasonOf(error) : doorReasons.checkFailed, details),
        )
      : read(kind, bytes, details);
}
