// cbor-x interprets many tags, lets the last duplicate key win and repairs bad UTF-8.
// Untrusted bytes reach it only after this walk.
import { isUtf8 } from 'node:buffer';
import { checkNesting } from './limits.ts';
import { malformed } from './problem.ts';

/** Dates (0, 1, 1004), COSE (16, 17, 18), embedded CBOR (24) and CWT (61). */
const allowedTags = new Set([0, 1, 16, 17, 18, 24, 61, 1004]);
/** False, true, null, undefined and the three floats. */
const allowedSimple = new Set([20, 21, 22, 23, 25, 26, 27]);
const major = { unsigned: 0, negative: 1, bytes: 2, text: 3, array: 4, map: 5, tag: 6, simple: 7 };
const indefinite = 31;
const breakByte = 0xff;

const invalid = (cause: string) => malformed(`The data is not acceptable CBOR: ${cause}.`);

export function checkCborStructure(bytes: Buffer): void {
  let at = 0;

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

  function text(info: number): Buffer {
    const content = bytes.subarray(advance(argument(info)), at);
    if (!isUtf8(content)) throw invalid('a text is not UTF-8');
    return content;
  }

  /** By value, so that a key written in a longer form still counts as a duplicate. */
  function key(): string | number {
    const head = bytes.readUInt8(advance(1));
    if (head >> 5 === major.text) return text(head & 31).toString();
    if (head >> 5 === major.unsigned) return argument(head & 31);
    if (head >> 5 === major.negative) return -1 - argument(head & 31);
    throw invalid('a map key is neither text nor an integer');
  }

  function item(depth: number): void {
    const head = bytes.readUInt8(advance(1));
    const type = head >> 5;
    const info = head & 31;
    if (type === major.bytes) advance(argument(info));
    else if (type === major.text) text(info);
    else if (type === major.simple && !allowedSimple.has(info)) throw invalid('it has an unknown simple value');
    else if (type === major.array || type === major.map || type === major.tag) container(type, info, depth);
    else argument(info);
  }

  function container(type: number, info: number, depth: number): void {
    checkNesting(depth);
    if (type === major.tag) {
      const tag = argument(info);
      if (!allowedTags.has(tag)) throw invalid(`tag ${tag} is not allowed`);
      item(depth + 1);
      return;
    }
    const keys = new Set<string | number>();
    repeat(info, () => {
      if (type === major.map && keys.size === keys.add(key()).size) throw invalid('a map has the same key twice');
      item(depth + 1);
    });
  }

  item(1);
  if (at !== bytes.length) throw invalid('bytes follow its end');
}
