// A wallet's list holds no keys, so its ticked issuers are held singly. This remembers which list brought them.
import { z } from 'zod';
import { sha256 } from '../../base/bytes.ts';
import { transact } from '../../db/database.ts';
import type { IssuerMenu } from './formats/mimoto.ts';
import type { Trusting } from './source-store.ts';

const menuSchema = z.object({
  id: z.string(),
  name: z.string(),
  url: z.string().optional(),
  /** Without those that were trusted before they were ticked, which do not go when the list does. */
  issuers: z.array(z.string()),
});

export interface MenuSummary extends z.output<typeof menuSchema> {
  kind: 'mimoto';
  entries: number;
}

export interface MenuStore {
  list(): MenuSummary[];
  /** By id, address or name. */
  find(wanted: string): MenuSummary | undefined;
  note(menu: IssuerMenu, ticked?: string[]): MenuSummary;
  /** With the issuers that it brought. */
  remove(menu: MenuSummary): void;
}

/** A file has no address, and is known by those that it offers. */
function identityOf({ url, issuers }: IssuerMenu) {
  const addresses = url ? [url] : issuers.map(({ address }) => address).sort();
  const digest = sha256(JSON.stringify(addresses)).toString('hex').slice(0, 16);
  return { id: `menu:${digest}`, name: `Wallet's list (${URL.parse(url ?? '')?.host ?? digest.slice(0, 6)})`, url };
}

export function openMenuStore({ settings, trust, db }: Trusting): MenuStore {
  const stored = settings.define('trust-menus', z.array(menuSchema).default([]));
  const others = (id: string) => stored.get().filter((menu) => menu.id !== id);

  function describe(menu: z.output<typeof menuSchema>): MenuSummary {
    const issuers = menu.issuers.filter((id) => trust.find(id));
    return { ...menu, kind: 'mimoto', issuers, entries: issuers.length };
  }

  const list = () => stored.get().map(describe);
  const find = (wanted: string) =>
    list().find(({ id, url, name }) => id === wanted || url === wanted || name.toLowerCase() === wanted.toLowerCase());

  return {
    list,
    find,
    note: (menu, ticked = []) =>
      transact(db, () => {
        const identity = identityOf(menu);
        const noted = { ...identity, issuers: [...new Set([...(find(identity.id)?.issuers ?? []), ...ticked])] };
        stored.set([...others(noted.id), noted]);
        return describe(noted);
      }),
    remove({ id, issuers }) {
      transact(db, () => {
        for (const issuer of issuers) trust.remove(issuer);
        stored.set(others(id));
      });
      trust.announceChange();
    },
  };
}
