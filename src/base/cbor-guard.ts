// cbor-x interprets many tags, lets the last duplicate key win and repairs bad UTF-8.
// It cannot read a string in chunks. Untrusted bytes reach it only after this walk, and in the form that the walk gives.
import { isUtf8 } from 'node:buffer';
import { checkNesting, overLimit } from './limits.ts';
import { malformed } from './problem.ts';
import { parseInstant } from './time.ts';

/**
 * The tags that are kept: dates (1, 1004), COSE (16, 17, 18), embedded CBOR (24) and CWT (61). Others are replaced by
 * their content.
 */
const keptTags = new Set([1, 16, 17, 18, 24, 61, 1004]);
/** Big and fractional numbers, which take cbor-x quadratic time. */
const numberTags = new Set([2, 3, 4, 5]);
const longestNumber = 128;
const dateTag = { text: 0, days: 100 };
/** References, records and objects, whose content is not their value, and COSE for several recipients. */
const refusedTags = new Set([6, 25, 27, 28, 29, 51, 96, 97, 98, 105, 256]);
const isRefused = (tag: number) => refusedTags.has(tag) || (tag >= 0xdff9 && tag <= 0xffff);
const mostPieces = 50_000;
/** False, true, null, undefined and the three floats. */
const allowedSimple = new Set([20, 21, 22, 23, 25, 26, 27]);
const major = { unsigned: 0, negative: 1, bytes: 2, text: 3, array: 4, map: 5, tag: 6, simple: 7 };
const indefinite = 31;
const breakByte = 0xff;

const invalid = (cause: string) => malformed(`The data is not acceptable CBOR: ${cause}.`);

/** Most texts are a few ASCII letters, which are quicker to look at here than to hand to `isUtf8`. */
function isUtf8Between(bytes: Buffer, start: number, end: number): boolean {
  let at = start;
  if (end - start <= 64) while (at < end && (bytes[at] ?? 0) < 0x80) at++;
  return at === end || isUtf8(bytes.subarray(start, end));
}

function stringOf(type: number, content: Buffer): Buffer {
  const head = Buffer.of((type << 5) | 26, 0, 0, 0, 0);
  head.writeUInt32BE(content.length, 1);
  return Buffer.concat([head, content]);
}

/** RFC 8943 §2. */
function dayText(days: number): Buffer {
  const date = new Date(days * 86_400_000);
  if (!(date.getUTCFullYear() >= 0 && date.getUTCFullYear() <= 9999)) throw invalid('a date is out of range');
  return stringOf(major.text, Buffer.from(date.toISOString().slice(0, 10)));
}

export interface CborOptions {
  /** Lets byte strings be map keys. Not for data that becomes JSON, where one could pass for a text key. */
  byteKeys?: boolean;
}

/** The same data in the forms that cbor-x reads faithfully: `bytes` itself, unless something had to be rewritten. */
export function guardCbor(bytes: Buffer, { byteKeys = false }: CborOptions = {}): Buffer {
  let at = 0;
  const rewritten: Buffer[] = [];
  let copied = 0;
  let pieces = 0;

  function countPiece(): void {
    if (++pieces > mostPieces) throw overLimit('The number of CBOR tags and chunks', '50,000');
  }

  /** Replaces what has been read since `start`. */
  function replace(start: number, ...replacement: Buffer[]): void {
    countPiece();
    rewritten.push(bytes.subarray(copied, start), ...replacement);
    copied = at;
  }

  function advance(length: number): number {
    if (length > bytes.length - at) throw invalid('it is cut short');
    at += length;
    return at - length;
  }

  function argument(info: number): number {
    if (info < 24) return info;
    if (info < 27) return bytes.readUIntBE(advance(1 << (info - 24)), 1 << (info - 24));
    if (info === 27) return Number(bytes.readBigUInt64BE(advance(8)));
    throw invalid('a length is reserved or indefinite');
  }

  function repeat(info: number, readOne: () => void): void {
    if (info !== indefinite) {
      for (let left = argument(info); left > 0; left--) readOne();
      return;
    }
    while (bytes[at] !== breakByte) readOne();
    at++;
  }

  /** Passes over a string of stated length, and gives the place where its content starts. */
  function chunk(type: number, info: number): number {
    const start = advance(argument(info));
    if (type === major.text && !isUtf8Between(bytes, start, at)) throw invalid('a text is not UTF-8');
    return start;
  }

  /** RFC 8949 §3.2.3. */
  function chunkedString(type: number): Buffer {
    const start = at - 1;
    const chunks: Buffer[] = [];
    repeat(indefinite, () => {
      const head = bytes.readUInt8(advance(1));
      if (head >> 5 !== type) throw invalid('a string has a chunk of another type');
      countPiece();
      chunks.push(bytes.subarray(chunk(type, head & 31), at));
    });
    const content = Buffer.concat(chunks);
    replace(start, stringOf(type, content));
    return content;
  }

  function integer(what: string): number {
    const head = bytes.readUInt8(advance(1));
    if (head >> 5 === major.unsigned) return argument(head & 31);
    if (head >> 5 === major.negative) return -1 - argument(head & 31);
    throw invalid(what);
  }

  /** cbor-x would move any other time to UTC, and with it perhaps to another day. */
  function isUtcTimeNext(): boolean {
    const start = at;
    const head = bytes.readUInt8(advance(1));
    const isWholeText = head >> 5 === major.text && (head & 31) !== indefinite;
    const text = isWholeText ? bytes.toString('utf8', chunk(major.text, head & 31), at) : '';
    at = start;
    return /T[\d:.]+Z$/.test(text) && parseInstant(text) !== undefined;
  }

  function tagged(info: number, depth: number): void {
    checkNesting(depth);
    const start = at - 1;
    const tag = argument(info);
    if (isRefused(tag)) throw invalid(`tag ${tag} is not allowed`);
    if (tag === dateTag.days) {
      replace(start, dayText(integer('a count of days is not an integer')));
      return;
    }
    const isKept = keptTags.has(tag) || numberTags.has(tag) || (tag === dateTag.text && isUtcTimeNext());
    if (!isKept) replace(start);
    item(depth + 1);
    if (numberTags.has(tag) && at - start > longestNumber) throw invalid('a number is too long');
  }

  /** By value, so that a key written in a longer form still counts as a duplicate. */
  function key(): string | number {
    const type = (bytes[at] ?? 0) >> 5;
    const isString = type === major.text || (byteKeys && type === major.bytes);
    if (!isString) return integer('a map key is neither text nor an integer');
    const info = bytes.readUInt8(advance(1)) & 31;
    const content =
      info === indefinite ? chunkedString(type).toString('latin1') : bytes.toString('latin1', chunk(type, info), at);
    return type === major.text ? `t${content}` : `b${content}`;
  }

  function item(depth: number): void {
    const head = bytes.readUInt8(advance(1));
    const type = head >> 5;
    const info = head & 31;
    const isString = type === major.bytes || type === major.text;
    if (isString && info === indefinite) chunkedString(type);
    else if (isString) chunk(type, info);
    else if (type === major.tag) tagged(info, depth);
    else if (type === major.simple && !allowedSimple.has(info)) throw invalid('it has an unknown simple value');
    else if (type === major.array || type === major.map) container(type, info, depth);
    else argument(info);
  }

  function container(type: number, info: number, depth: number): void {
    checkNesting(depth);
    const keys = new Set<string | number>();
    repeat(info, () => {
      if (type === major.map && keys.size === keys.add(key()).size) throw invalid('a map has the same key twice');
      item(depth + 1);
    });
  }

  item(1);
  if (at !== bytes.length) throw invalid('bytes follow its end');
  return rewritten.length ? Buffer.concat([...rewritten, bytes.subarray(copied)]) : bytes;
}
