// Long work on the door's thread is cut into steps of a few milliseconds, and visitors are served between them.
import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { setImmediate as yieldToDoor } from 'node:timers/promises';

/** An ordinary input is shorter, and waits for nothing. */
export const stepBytes = 512 * 1024;

/** An immediate that is set on the arrival of input runs before any further input is read, so this waits for two. */
export async function giveWay(): Promise<void> {
  await yieldToDoor();
  await yieldToDoor();
}

/** Lets other visitors be served between two steps of the work on a long text. */
export async function pauseAfter({ length }: { length: number }): Promise<void> {
  if (length > stepBytes) await giveWay();
}

export async function forEachSlice(bytes: Buffer, step: (slice: Buffer) => unknown): Promise<void> {
  for (let at = 0; at < bytes.length; at += stepBytes) {
    await pauseAfter(bytes);
    step(bytes.subarray(at, at + stepBytes));
  }
}

/** As `bytes.toString()`. */
export async function textInSteps(bytes: Buffer): Promise<string> {
  await pauseAfter(bytes);
  const decoder = new StringDecoder();
  let text = '';
  // A plain copy, which Node keeps off V8's heap.
  if (isAscii(bytes)) text = bytes.toString('latin1');
  else await forEachSlice(bytes, (slice) => (text += decoder.write(slice)));
  await pauseAfter(bytes);
  return text + decoder.end();
}
