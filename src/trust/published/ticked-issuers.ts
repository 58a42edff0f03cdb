// Issuers that were ticked on a wallet's menu are gathered, confirmed and held like any other.
import { excerpt, isProblem, Problem } from '../../base/problem.ts';
import { transact } from '../../db/database.ts';
import { proposeIssuer, type Proposal } from '../add-issuer.ts';
import type { IssuerMenu, MenuItem } from './formats/mimoto.ts';
import { openMenuStore } from './menu-store.ts';
import type { Trusting } from './source-store.ts';

export interface TickedProposal {
  preview: {
    issuers: Proposal['preview']['issuer'][];
    /** One issuer that cannot be reached does not hold up the others. */
    failures: { name: string; message: string }[];
  };
  accept: () => void;
}

/** Certify signs some formats under its address, and others under a DID. */
async function gatherItem(station: Trusting, { name, address }: MenuItem) {
  const failures: TickedProposal['preview']['failures'] = [];
  const propose = (at: string) =>
    proposeIssuer(station, { address: at }).catch((error: unknown) => {
      if (!isProblem(error)) throw error;
      failures.push({ name, message: error.message });
      return undefined;
    });
  const first = await propose(address);
  const second = first?.alsoSignsAs === undefined ? undefined : await propose(first.alsoSignsAs);
  const found = [first ?? [], second ?? []].flat().map(({ preview: { issuer, alreadyTrusted }, accept }) => {
    const details = alreadyTrusted ? {} : { name, types: first?.preview.offeredTypes.slice(0, 100) ?? [] };
    return { issuer: { ...issuer, ...details }, accept: () => accept(details) };
  });
  return { found, failures };
}

export async function proposeTicked(station: Trusting, menu: IssuerMenu, ids: string[]): Promise<TickedProposal> {
  const items = [...new Set(ids)].map((id) => {
    const item = menu.issuers.find((offered) => offered.id === id);
    if (!item) throw new Problem('bad-input', `The list offers no issuer "${excerpt(id)}".`);
    return item;
  });
  const gathered = await Promise.all(items.map((item) => gatherItem(station, item)));
  // Several items of a menu may be one issuer.
  const found = [...new Map(gathered.flatMap((it) => it.found).map((it) => [it.issuer.id, it])).values()];
  return {
    preview: { issuers: found.map(({ issuer }) => issuer), failures: gathered.flatMap(({ failures }) => failures) },
    accept() {
      transact(station.db, () => {
        const brought = found.map(({ issuer }) => issuer.id).filter((id) => !station.trust.find(id));
        for (const { accept } of found) accept();
        openMenuStore(station).note(menu, brought);
      });
      station.trust.announceChange();
    },
  };
}
