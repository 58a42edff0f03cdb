import { serveAside } from '../base/aside.ts';
import { openPack } from './pack.ts';

const keysPerSlice = 10_000;

/** As JSON texts, which the door's thread parses one at a time. A sorted list is stored several times faster. */
function slicesOf(keys: string[]): string[] {
  const sorted = keys.toSorted();
  return Array.from({ length: Math.ceil(keys.length / keysPerSlice) }, (_, at) =>
    JSON.stringify(sorted.slice(at * keysPerSlice, (at + 1) * keysPerSlice)),
  );
}

export const jobs = {
  open(text: string) {
    const { fingerprint, content } = openPack(text);
    const { guestList, blockList } = content.lists;
    return {
      fingerprint,
      content: { ...content, lists: { guestList: slicesOf(guestList), blockList: slicesOf(blockList) } },
    };
  },
};

serveAside(jobs);
