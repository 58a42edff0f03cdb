import { excerpt, Problem } from '../base/problem.ts';
import type { Pass } from './pass.ts';
import { openPassRows, type PassRow, type PassRows, type PassSelection } from './rows.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

export interface IssuedPass extends Pass {
  state: 'valid' | 'expired' | 'revoked';
  revokedAt?: string;
}

export interface Register {
  rows: PassRows;
  find: (id: string) => IssuedPass | undefined;
  /** Throws if there is none. */
  get(id: string): IssuedPass;
  add(pass: Pass, batch: string): void;
  /** The newest first. */
  page(selection: PassSelection, limit?: number, offset?: number): { passes: IssuedPass[]; total: number };
  /** The next passes in the order of issue, for a reader that must not stall the door. The first `seq` is 1. */
  after: (seq: number, limit: number) => { seq: number; pass: IssuedPass }[];
  unrevokedIds(selection: PassSelection): string[];
}

/** So that "jose" finds José. */
const searchable = (text: string) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().trim();
const normalised = (selection: PassSelection) => ({ ...selection, search: searchable(selection.search ?? '') });

/** The passes that this station has issued. Whoever reads a pass can use it, so each is sealed. */
export function openRegister({ db, secrets, clock }: DataFolder): Register {
  const rows = openPassRows(db);

  function open({ id, sealed, revokedAt }: PassRow): IssuedPass {
    const pass = JSON.parse(secrets.unseal(`pass ${id}`, sealed).toString()) as Pass;
    if (revokedAt) return { ...pass, state: 'revoked', revokedAt };
    return { ...pass, state: new Date(pass.expiresAt) <= clock() ? 'expired' : 'valid' };
  }

  function find(id: string): IssuedPass | undefined {
    const row = rows.get(id);
    return row && open(row);
  }

  return {
    rows,
    find,
    get(id: string): IssuedPass {
      const pass = find(id);
      if (!pass) throw new Problem('not-found', `This station has no pass "${excerpt(id)}".`);
      return pass;
    },
    add(pass: Pass, batch: string): void {
      const { id, statusIndex, type, person } = pass;
      const searchText = searchable([person.fullName, person.id, id].filter(Boolean).join('\n'));
      const sealed = secrets.seal(`pass ${id}`, Buffer.from(JSON.stringify(pass)));
      rows.add({ id, statusIndex, batch, typeId: type.id, typeName: type.name, searchText, sealed });
    },
    page: (selection: PassSelection, limit = -1, offset = 0) => ({
      passes: rows.page(normalised(selection), limit, offset).map(open),
      total: rows.count(normalised(selection)),
    }),
    after: (seq: number, limit: number) => rows.after(seq, limit).map((row) => ({ seq: row.seq, pass: open(row) })),
    unrevokedIds: (selection: PassSelection) => rows.unrevokedIds(normalised(selection)),
  };
}

/** What lists show of a pass: nothing that opens a door. */
export const summaryOf = ({
  id,
  person,
  extras,
  type,
  issuedAt,
  validFrom,
  expiresAt,
  state,
  revokedAt,
}: IssuedPass) => ({
  id,
  name: person.fullName ?? '',
  idNumber: person.id,
  ticketType: extras?.ticketType,
  type,
  issuedAt,
  validFrom,
  expiresAt,
  state,
  revokedAt,
});
