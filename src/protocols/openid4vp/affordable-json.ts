// JSON from a visitor is bounded in all, and parsed on the door's thread only while that is quick.
import { createAllowance } from '../../base/http-body.ts';
import { isText, parseJson, type Json } from '../../base/json.ts';
import { checkNesting, overLimit } from '../../base/limits.ts';

const mostParts = 50_000;
const [quote, colon, ...brackets] = Buffer.from('":[{]}');
const [openList, openObject, closeList, closeObject] = brackets;

/** Bounded, because each repetition takes room on the matcher's stack. */
const quotedRun = /(?:[^"\\]+|\\.?){0,1000}/sy;

/** The place of the quote that closes a string. A pattern passes over a photo far faster than a loop. */
function endOfString(json: string, start: number): number {
  let at = start;
  while (at < json.length && json.charCodeAt(at) !== quote) {
    quotedRun.lastIndex = at;
    quotedRun.test(json);
    at = quotedRun.lastIndex;
  }
  return at;
}

/** Megabytes of tiny objects would take seconds to parse, and hundreds of megabytes to hold. */
export function affordable(json: string): string {
  if (json.length <= mostParts) return json;
  let [parts, depth] = [0, 0];
  for (let at = 0; at < json.length; at++) {
    const mark = json.charCodeAt(at);
    if (mark === quote) at = endOfString(json, at + 1);
    else if (mark === closeList || mark === closeObject) depth--;
    else if (mark === openList || mark === openObject || mark === colon) {
      if (mark !== colon) checkNesting(++depth);
      if (++parts > mostParts) throw overLimit('The number of JSON objects, lists and members', '50,000');
    }
  }
  return json;
}

export type ParseJson = (text: string, what?: string) => Json;

export const parseAffordable: ParseJson = (text, what) => parseJson(affordable(text), what);

/** Within these, an answer is read sooner than a thread starts. */
const quick = { characters: 1024 * 1024, values: 10_000 };
const waitForThread = createAllowance();

class NotQuick extends Error {}

/** Counts the values of all the texts that it is given, and errs on the high side. */
function quickParser(): ParseJson {
  let values = 0;
  return (text, what) => {
    if (text.length > quick.characters) throw new NotQuick();
    for (const marks = /[,[{]/g; marks.test(text);) if (++values > quick.values) throw new NotQuick();
    return parseJson(text, what);
  };
}

/** Reads an input of `length` with `here`, unless its JSON proves slow to parse. Then `aside` starts afresh. */
export async function hereOrAside<Read>(
  length: number,
  here: (parse: ParseJson) => Read | Promise<Read>,
  aside: () => Promise<Read>,
): Promise<Read> {
  try {
    if (length <= quick.characters) return await here(quickParser());
  } catch (error) {
    if (!(error instanceof NotQuick)) throw error;
  }
  // A short input that is slow to parse counts as a long one.
  return waitForThread(Math.max(length, quick.characters), aside);
}

/** A token on its way from one thread to another. Text is copied at once, and a parsed value piece by piece. */
export const asJsonText = (token: Json): Json => (isText(token) ? token : JSON.stringify(token));
