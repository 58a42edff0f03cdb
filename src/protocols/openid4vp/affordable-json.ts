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

/** Answers are parsed on the station's main thread, which megabytes of tiny objects would hold for seconds. */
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
