// A wallet's post, as application/x-www-form-urlencoded. URLSearchParams takes seconds over megabytes of plus signs.
import { createHash } from 'node:crypto';
import { createAllowance } from '../../base/http-body.ts';
import { malformed } from '../../base/problem.ts';
import { forEachSlice, pauseAfter, stepBytes, textInSteps } from '../../base/steps.ts';

export type Form = Partial<Record<string, string>>;

const mostFields = 20;
const whileHeld = createAllowance();

const [plus, space, percent] = [0x2b, 0x20, 0x25];
const hexDigits = Int16Array.from({ length: 256 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
);

/** In place. A percent sign with no two hex digits after it stands for itself (URL Standard §1.3). */
function decodeSlice(bytes: Buffer, cursor: { read: number; written: number }): void {
  let { read, written } = cursor;
  for (const end = Math.min(bytes.length, read + stepBytes); read < end; read++) {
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

async function decodeField(encoded: Buffer): Promise<string> {
  const bytes = Buffer.from(encoded);
  const cursor = { read: 0, written: 0 };
  while (cursor.read < bytes.length) {
    await pauseAfter(bytes);
    decodeSlice(bytes, cursor);
  }
  return textInSteps(bytes.subarray(0, cursor.written));
}

/** What stands before the first `mark`, and what after it if there is one. */
function splitAt(bytes: Buffer, mark: string): [Buffer, Buffer | undefined] {
  const at = bytes.indexOf(mark);
  return at < 0 ? [bytes, undefined] : [bytes.subarray(0, at), bytes.subarray(at + 1)];
}

function pairsIn(body: Buffer): Buffer[] {
  const pairs: Buffer[] = [];
  for (let rest: Buffer | undefined = body; rest;) {
    if (pairs.length === mostFields) throw malformed('The form has too many fields.');
    [pairs[pairs.length], rest] = splitAt(rest, '&');
  }
  return pairs.filter(({ length }) => length > 0);
}

async function fieldsIn(body: Buffer): Promise<Form> {
  const fields = new Map<string, string>();
  for (const pair of pairsIn(body)) {
    const [encodedName, value] = splitAt(pair, '=');
    const name = await decodeField(encodedName);
    // RFC 6749 §3.1. Two readers of a repeated field could disagree on its value.
    if (fields.has(name)) throw malformed('The form repeats a field.');
    fields.set(name, value ? await decodeField(value) : '');
    await pauseAfter(body);
  }
  return Object.fromEntries(fields);
}

export const parseForm = (body: Buffer): Promise<Form> => whileHeld(body.length, () => fieldsIn(body));

export const lengthOfForm = (form: Form) => Object.values(form).reduce((sum, value = '') => sum + value.length, 0);

/** What a repeated post is known by. */
export async function digestOfPost(body: Buffer): Promise<string> {
  const hash = createHash('sha256');
  await whileHeld(body.length, () => forEachSlice(body, (slice) => hash.update(slice)));
  return hash.digest('base64url');
}
