// Finds the rows of a spreadsheet whose person has a pass already.
import { setImmediate as yieldToDoor } from 'node:timers/promises';
import { excerpt } from '../../base/problem.ts';
import { foldText, matchKey } from '../../policy/match-key.ts';
import type { Person } from '../attributes.ts';
import type { IssuedPass } from '../register.ts';
import type { PersonRow } from './people.ts';

type PassesAfter = (seq: number, limit: number) => { seq: number; pass: IssuedPass }[];
type Marks = ReturnType<typeof marksOf>;
type Holder = Marks & { fullName: string; revoked: boolean; matched?: boolean };

const perStep = 200;

const marksOf = ({ fullName = '', id, email, dateOfBirth }: Person) => ({
  name: matchKey(fullName),
  id: id && matchKey(id),
  email: email && foldText(email),
  dateOfBirth,
});

/** From the surest sign to the weakest. Namesakes differ in something that both of them have. */
const signs: { index: 'id' | 'name'; holds: (row: Marks, holder: Marks) => boolean }[] = [
  { index: 'id', holds: () => true },
  {
    index: 'name',
    holds: (row, holder) => Boolean(row.email) && row.email === holder.email && agree(row, holder, 'dateOfBirth'),
  },
  { index: 'name', holds: (row, holder) => agree(row, holder, 'id', 'email', 'dateOfBirth') },
];

const agree = (one: Marks, other: Marks, ...marks: (keyof Marks)[]) =>
  marks.every((mark) => !one[mark] || !other[mark] || one[mark] === other[mark]);

async function indexHolders(passesAfter: PassesAfter, counts: (pass: IssuedPass) => boolean) {
  const indexes = { id: new Map<string | undefined, Holder[]>(), name: new Map<string | undefined, Holder[]>() };
  for (let page = passesAfter(0, perStep); page.length; page = passesAfter(page.at(-1)?.seq ?? 0, perStep)) {
    for (const { pass } of page.filter(({ pass }) => counts(pass))) {
      const holder = {
        ...marksOf(pass.person),
        fullName: pass.person.fullName ?? '',
        revoked: pass.state === 'revoked',
      };
      for (const index of ['id', 'name'] as const) {
        if (!holder[index]) continue;
        const alike = indexes[index].get(holder[index]) ?? [];
        alike.push(holder);
        indexes[index].set(holder[index], alike);
      }
    }
    await yieldToDoor();
  }
  return indexes;
}

function describe(holder: Holder, row: Marks): string {
  const under = holder.name === row.name ? '' : `, with this ID and the name ${excerpt(holder.fullName, 60)}`;
  return holder.revoked ? `Had a pass that was revoked${under}.` : `Has a pass already${under}.`;
}

/**
 * By line, why a row is not new. A pass stands for one row, so a second ticket under one name is new. A revoked pass
 * counts, or the next import would undo the revocation.
 */
export async function findHolders(
  rows: PersonRow[],
  passesAfter: PassesAfter,
  counts: (pass: IssuedPass) => boolean,
): Promise<Map<number, string>> {
  const indexes = await indexHolders(passesAfter, counts);
  const found = new Map<number, string>();
  for (const { index, holds } of indexes.name.size ? signs : []) {
    for (const [at, { line, values }] of rows.entries()) {
      if (at % perStep === 0) await yieldToDoor();
      if (found.has(line)) continue;
      const row = marksOf(values);
      const holder = indexes[index].get(row[index])?.findLast((one) => !one.matched && holds(row, one));
      if (!holder) continue;
      holder.matched = true;
      found.set(line, describe(holder, row));
    }
  }
  return found;
}
