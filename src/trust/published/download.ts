import { isProblem } from '../../base/problem.ts';
import { isFetchable, type Fetcher } from '../fetch.ts';
import { knownLists } from './known-lists.ts';

const listTypes = 'application/cbor, application/vnd.etsi.tsl+xml, application/jose, application/json, */*;q=0.5';

const isPage = (bytes: Buffer) => /^\s*<(!doctype html|html)/i.test(bytes.toString('latin1', 0, 200));

/** A signed list may come over HTTP, if the operator gave such an address. */
export async function downloadList(url: string, fetcher: Fetcher): Promise<Buffer> {
  const get = (address: string) => fetcher(address, listTypes, isFetchable(url) ? 'https' : 'web');
  const index = knownLists.find((known) => known.url === url)?.index;
  if (!index) return get(url);
  const direct = await get(url).catch((error: unknown) => {
    if (isProblem(error) && error.code === 'not-published') return undefined;
    throw error;
  });
  if (direct && !isPage(direct)) return direct;
  const page = await get(index.url);
  const link = index.link.exec(page.toString())?.[0];
  return link ? get(new URL(link, index.url).href) : page;
}
