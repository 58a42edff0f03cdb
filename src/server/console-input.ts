// A file comes as one long text in JSON. Made on V8's heap, it would force a collection that stalls the door.
import { isAscii } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { isText, parseJson, type Json } from '../base/json.ts';
import { giveWay, pauseAfter, stepBytes } from '../base/steps.ts';

const [quote, backslash] = [0x22, 0x5c];

function endOfString(json: Buffer, start: number): number {
  for (let end = json.indexOf(quote, start); end >= 0; end = json.indexOf(quote, end + 1)) {
    let escapes = 0;
    while (json[end - escapes - 1] === backslash) escapes++;
    if (escapes % 2 === 0) return end;
  }
  return json.length;
}

/** Where each long string that needs no decoding starts and ends. */
function* plainStringsIn(json: Buffer): Generator<[number, number]> {
  for (let start = json.indexOf(quote) + 1, end; start > 0; start = json.indexOf(quote, end + 1) + 1) {
    end = endOfString(json, start);
    const content = end - start > stepBytes && json.subarray(start, end);
    if (content && isAscii(content) && !content.includes(backslash)) yield [start, end];
  }
}

function withTexts(value: Json | undefined, texts: Map<string, string>): Json | undefined {
  if (isText(value)) return texts.get(value) ?? value;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => withTexts(item, texts) ?? null);
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, withTexts(member, texts)]));
}

/** An operation's input. Node keeps a long Latin-1 text off the heap, so such texts are passed around the parser. */
export async function readInput(body: Buffer): Promise<Json | undefined> {
  const texts = new Map<string, string>();
  const decoder = new TextDecoder();
  let [json, read] = ['', 0];
  for (const [start, end] of body.length > stepBytes ? plainStringsIn(body) : []) {
    await giveWay();
    const placeholder = randomUUID();
    texts.set(placeholder, body.toString('latin1', start, end));
    json += decoder.decode(body.subarray(read, start)) + placeholder;
    read = end;
  }
  json += decoder.decode(body.subarray(read));
  const input = json ? parseJson(json, 'The request') : undefined;
  await pauseAfter(body);
  return texts.size > 0 ? withTexts(input, texts) : input;
}
