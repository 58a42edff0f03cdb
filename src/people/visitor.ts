// Who a visitor is, for the re-entry rule and for the head count.
import type { Identity } from '../credentials/identity.ts';
import type { Pass } from '../passes/pass.ts';
import { matchKey } from '../policy/match-key.ts';
import type { PersonKeys } from '../policy/person-keys.ts';
import type { Reentry } from '../policy/reentry.ts';
import type { Attendance, Mover } from './attendance.ts';
import { narrowed, type GuestRow, type GuestRows } from './guest-rows.ts';
import type { Direction } from './movements.ts';
import type { OwnPasses } from './own-passes.ts';

export interface Visitor {
  credential: Identity;
  /** See `PersonKeys`. */
  byClaim: string[];
  row?: GuestRow;
  /** Found in the list of people, with nothing shown. */
  byName: boolean;
}

const marksOf = ({ person }: Pass) => [person.id, person.email].flatMap((it) => (it ? matchKey(it) : []));

export const moverOf = ({ credential: { identity }, byClaim, row, byName }: Visitor): Mover => ({
  names: [...new Set([...(row ? [row.name] : []), ...byClaim, identity])],
  credential: identity,
  row,
  byName,
});

/**
 * The credential with the person's names among its aliases. A guest who was let in by name has used up the row,
 * whatever they show later, even where a row may otherwise come in once with each credential.
 */
export function asPerson({ credential, byClaim, row, byName }: Visitor, { byGuest }: Reentry): Identity {
  const guest = row ? [row.name] : [];
  const named = guest.map((name) => `${name} by name`);
  const { recorded = [], sought = [] } = credential.aliases ?? {};
  return {
    identity: credential.identity,
    aliases: {
      recorded: [...recorded, ...byClaim, ...guest, ...(byName ? named : [])],
      sought: [...sought, ...byClaim, ...(byGuest || byName ? guest : named)],
    },
    // A person outlasts the credential that they came with.
    validUntil: byClaim.length || (row && byGuest) ? undefined : credential.validUntil,
  };
}

interface Sources {
  attendance: Attendance;
  guestRows: GuestRows;
  passes: OwnPasses;
  /** From when arrivals are counted. */
  since: () => string;
}

export type Identify = (credential: Identity, keys: PersonKeys | undefined, direction: Direction) => Visitor;

export function identifyFrom({ attendance, guestRows, passes, since }: Sources): Identify {
  /** Where nothing tells namesakes apart: the row that this credential has had, or else one that it can take. */
  function choose(rows: GuestRow[], identity: string, direction: Direction): GuestRow | undefined {
    const pass = passes.withIdentity(identity);
    const pseudonym = attendance.key.pseudonym(identity);
    const all = narrowed(rows, pass ? marksOf(pass) : []).map((row) => ({
      row,
      last: attendance.latestOf([row.name]),
    }));
    const chosen =
      all.find(({ last }) => last?.credential === pseudonym) ??
      all.find(({ last }) => (direction === 'in' ? !last || last.at < since() : last?.direction === 'in'));
    return (chosen ?? all[0])?.row;
  }

  return (credential, keys, direction) => {
    const rows = keys?.listed.length ? narrowed(guestRows.matching(keys.listed), keys.marks) : [];
    const row = rows.length > 1 ? choose(rows, credential.identity, direction) : rows[0];
    return { credential, byClaim: keys?.byClaim ?? [], row, byName: false };
  };
}
