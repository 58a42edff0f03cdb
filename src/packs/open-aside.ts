import { asideIn } from '../base/aside.ts';
import { siblingModule } from '../base/module-path.ts';
import { giveWay } from '../base/steps.ts';
import type { jobs } from './pack.entry.ts';
import { openPack, type OpenedPack } from './pack.ts';

const aside = asideIn<typeof jobs>(siblingModule(import.meta.url, 'pack.entry'));

/** A pack of this length is opened in a few milliseconds. */
const shortPack = 64 * 1024;

async function keysIn(slices: string[]): Promise<string[]> {
  const keys: string[] = [];
  for (const slice of slices) {
    await giveWay();
    keys.push(...(JSON.parse(slice) as string[]));
  }
  return keys;
}

/** As `openPack`, on another thread if the pack is long. */
export async function openPackAside(text: string): Promise<OpenedPack> {
  if (text.length <= shortPack) return openPack(text);
  const { fingerprint, content } = await aside('open', text);
  const lists = { guestList: await keysIn(content.lists.guestList), blockList: await keysIn(content.lists.blockList) };
  await giveWay();
  return { fingerprint, content: { ...content, lists } };
}
