// Finds the columns of a list that hold a claim.
import { headedBy, nameFields, namedColumn, valuesIn } from '../media/roster/columns.ts';
import { meaningOf } from '../media/roster/heading.ts';
import { joinWords } from '../media/roster/names.ts';
import type { Roster, RosterRow } from '../media/roster/roster.ts';
import { cellValue } from '../media/spreadsheet/cells.ts';
import { fullNames, isOneOf } from './claim-names.ts';

export interface ClaimColumns {
  /** Empty if the operator has to choose. */
  chosen: number[];
  valueOf(row: RosterRow): string;
  /** Many credentials leave the middle name out. */
  withoutMiddleName?(row: RosterRow): string | undefined;
}

export const leafOf = (claim: string) => claim.split('.').at(-1) ?? claim;

const joining = (chosen: number[]): ClaimColumns => ({
  chosen,
  valueOf: ({ cells }) => joinWords(...chosen.map((column) => cellValue(cells[column]))),
});

function nameColumns({ columns }: Roster): ClaimColumns | undefined {
  const hasHalves = columns.firstName !== undefined && columns.lastName !== undefined;
  if (!hasHalves && (columns.fullName ?? columns.name) === undefined) return undefined;
  const parts = nameFields.filter((field) => field !== 'fullName' && !(hasHalves && field === 'name'));
  // Beside first names, "Name" is the surname.
  const inOrder =
    columns.firstName === undefined
      ? parts
      : parts.toSorted((one, other) => Number(one === 'name') - Number(other === 'name'));
  const halvesOf = ({ name }: RosterRow) => (name.firstName && name.lastName ? name : undefined);
  return {
    chosen:
      hasHalves || columns.fullName === undefined
        ? inOrder.flatMap((field) => columns[field] ?? [])
        : [columns.fullName],
    valueOf: (row) => row.name.fullName,
    withoutMiddleName: (row) => halvesOf(row) && joinWords(row.name.firstName, row.name.lastName),
  };
}

function recognised(roster: Roster, claim: string): ClaimColumns | undefined {
  const leaf = leafOf(claim);
  const byName = isOneOf(leaf, fullNames) ? nameColumns(roster) : undefined;
  if (byName) return byName;
  const field = meaningOf(leaf)?.field;
  const byClaim = roster.layout.columns.findIndex((column) => column.heading && column.claim === claim);
  const column = [
    headedBy(roster.table, claim),
    headedBy(roster.table, leaf),
    field && roster.columns[field],
    byClaim,
  ].find((at) => at !== undefined && at >= 0);
  return column === undefined ? undefined : joining([column]);
}

/** `named` are headings, letters or numbers. The cells of several columns are joined, as a first and a last name are. */
export function claimColumns(roster: Roster, claim: string, named: string[] = []): ClaimColumns {
  const { table } = roster;
  const found = recognised(roster, claim);
  if (named.length) {
    const chosen = named.map((name) => namedColumn(table, name));
    return chosen.length > 1 && chosen.join() === found?.chosen.join() ? found : joining(chosen);
  }
  if (found) return found;
  const inUse = [...roster.layout.columns.keys()].filter((column) => valuesIn(table, column).length);
  return joining(inUse.length > 1 ? [] : inUse);
}
