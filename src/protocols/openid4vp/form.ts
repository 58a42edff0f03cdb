// A wallet's post, as application/x-www-form-urlencoded. URLSearchParams takes seconds over megabytes of plus signs.
import { subtle } from 'node:crypto';
import { setImmediate as yieldToDoor } from 'node:timers/promises';
import { sha256 } from '../../base/bytes.ts';
import { malformed } from '../../base/problem.ts';

export type Form = Partial<Record<string, string>>;

const mostFields = 20;
/** A few milliseconds' work. An ordinary answer is shorter, and waits for nothing. */
const sliceBytes = 512 * 1024;

const [plus, space, percent] = [0x2b, 0x20, 0x25];
const hexDigits = Int16Array.from({ length: 256 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
);

/** Lets other visitors be served between two steps of the work on a long text. */
export async function pauseAfter(text: string): Promise<void> {
  if (text.length > sliceBytes) await yieldToDoor();
}

/** In place. A percent sign with no two hex digits after it stands for itself (URL Standard §1.3). */
function decodeSlice(bytes: Buffer, cursor: { read: number; written: number }): void {
  let { read, written } = cursor;
  for (const end = Math.min(bytes.length, read + sliceBytes); read < end; read++) {
    let byte = bytes[read] ?? 0;
    if (byte === plus) byte = space;
    else if (byte === percent) {
      const high = hexDigits[bytes[read + 1] ?? 0] ?? -1;
      const low = hexDigits[bytes[read + 2] ?? 0] ?? -1;
      if (high >= 0 && low >= 0) {
        byte = high * 16 + low;
        read += 2;
      }
    }
    bytes[written++] = byte;
  }
  Object.assign(cursor, { read, written });
}

async function decodeField(text: string): Promise<string> {
  const bytes = Buffer.from(text);
  const cursor = { read: 0, written: 0 };
  while (cursor.read < bytes.length) {
    decodeSlice(bytes, cursor);
    await pauseAfter(text);
  }
  return bytes.toString('utf8', 0, cursor.written);
}

export async function parseForm(body: string): Promise<Form> {
  const pairs = body.split('&', mostFields + 1);
  if (pairs.length > mostFields) throw malformed('The form has too many fields.');
  const fields = new Map<string, string>();
  for (const pair of pairs.filter(Boolean)) {
    const end = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const name = await decodeField(pair.slice(0, end));
    // RFC 6749 §3.1. Two readers of a repeated field could disagree on its value.
    if (fields.has(name)) throw malformed('The form repeats a field.');
    fields.set(name, await decodeField(pair.slice(end + 1)));
    await pauseAfter(body);
  }
  return Object.fromEntries(fields);
}

/** What a repeated post is known by. A long one is hashed off the main thread. */
export async function digestOfPost(body: string): Promise<string> {
  await pauseAfter(body);
  const digest =
    body.length > sliceBytes ? Buffer.from(await subtle.digest('SHA-256', Buffer.from(body))) : sha256(body);
  return digest.toString('base64url');
}
