import { checkNesting, overLimit } from '../../base/limits.ts';

const mostParts = 50_000;
const [quote, backslash, colon, ...brackets] = Buffer.from('"\\:[{]}');
const [openList, openObject, closeList, closeObject] = brackets;

/** Answers are parsed on the station's main thread, which megabytes of tiny objects would hold for seconds. */
export function affordable(json: string): string {
  if (json.length <= mostParts) return json;
  let [parts, depth, quoted] = [0, 0, false];
  for (let at = 0; at < json.length; at++) {
    const mark = json.charCodeAt(at);
    if (mark === quote) quoted = !quoted;
    else if (quoted) at += Number(mark === backslash);
    else if (mark === closeList || mark === closeObject) depth--;
    else if (mark === openList || mark === openObject || mark === colon) {
      if (mark !== colon) checkNesting(++depth);
      if (++parts > mostParts) throw overLimit('The number of JSON objects, lists and members', '50,000');
    }
  }
  return json;
}
