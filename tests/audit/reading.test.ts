import { describe, expect, it } from 'vitest';
import { countToday } from '../../src/audit/today.ts';
import { filterSchema } from '../../src/audit/filter.ts';
import { readPage } from '../../src/audit/read.ts';
import { checkInEntry, testLog } from '../support/log.ts';

const because = (code: string) => [{ code, message: `Because ${code}.` }];

describe('a filter', () => {
  it.each([
    [{}, [4, 3, 2, 1]],
    [{ decision: 'reject' }, [2]],
    [{ channel: 'bluetooth' }, [2]],
    [{ kind: 'operator' }, [4]],
    [{ issuer: 'CITY' }, [3]],
    [{ reason: 'expired' }, [2]],
    [{ search: 'élodie' }, [3]],
    [{ search: "%' OR 1=1 --" }, []],
    [{ from: '2026-03-01T20:00:00+01:00' }, [4, 2]],
    [{ to: '2026-03-01T18:00:00Z' }, [3]],
    [{ decision: 'accept', channel: 'bluetooth' }, []],
  ])('%j finds %j, though the clock went back', async (filter, found) => {
    const { db, log, time } = testLog(1);
    time.now = new Date('2026-03-01T19:00:00Z');
    log.append(checkInEntry({ decision: 'reject', channel: 'bluetooth', reasons: because('expired') }));
    time.now = new Date('2026-03-01T17:00:00Z');
    log.append(checkInEntry({ issuer: 'did:web:city.example', personal: { claims: { name: 'Élodie' } } }));
    time.now = new Date('2026-03-01T20:00:00Z');
    log.append({ kind: 'operator', action: 'policy-changed', details: { on: 'reject' } });
    const { entries } = await readPage(db, filterSchema.parse(filter), { limit: 10 });
    expect(entries.map(({ seq }) => seq)).toEqual(found);
  });
});

it('pages through every entry once, while more are written', async () => {
  const { db, log } = testLog(450);
  const seen = [];
  let before: number | undefined;
  do {
    const page = await readPage(db, {}, { limit: 150, before });
    seen.push(...page.entries.map(({ seq }) => seq));
    before = page.next;
    log.append(checkInEntry());
  } while (before);
  expect(seen).toEqual(Array.from({ length: 450 }, (_, index) => 450 - index));
});

it("counts each of today's attempts once, under its last decision", async () => {
  const folder = testLog(3);
  const { log, time } = folder;
  const today = countToday(folder);
  time.now = new Date(2026, 2, 5, 10, 30);
  log.append(checkInEntry({ mode: 'rehearsal' }));
  log.append(checkInEntry({ checkInId: 'a', decision: 'review' }));
  log.append(checkInEntry({ checkInId: 'b', decision: 'reject', reasons: because('expired') }));
  expect((await today()).counts).toEqual({ accept: 0, review: 1, reject: 1 });

  time.now = new Date(2026, 2, 5, 11, 0);
  log.append({ kind: 'attendant', checkInId: 'a', decision: 'accept' });
  log.append({ kind: 'attendant', action: 'override', checkInId: 'b', decision: 'accept' });
  log.append(checkInEntry({ decision: 'reject', reasons: because('revoked') }));
  expect(await today()).toEqual({
    counts: { accept: 2, review: 0, reject: 1 },
    arrivals: [
      { hour: new Date(2026, 2, 5, 10).toISOString(), accept: 2, review: 0, reject: 0 },
      { hour: new Date(2026, 2, 5, 11).toISOString(), accept: 0, review: 0, reject: 1 },
    ],
    reasons: [{ code: 'revoked', count: 1 }],
  });

  time.now = new Date(2026, 2, 6, 0, 0);
  expect((await today()).counts).toEqual({ accept: 0, review: 0, reject: 0 });
});
