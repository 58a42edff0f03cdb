import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { openRetention } from '../../src/retention/retention.ts';
import { verifyLog } from '../../src/audit/chain.ts';
import { hashText } from '../../src/runtime/audit-entry.ts';
import { readPage } from '../../src/audit/read.ts';
import { databasePath } from '../../src/db/database.ts';
import { checkInEntry, testLog } from '../support/log.ts';
import { openAdmissions } from '../../src/people/admissions.ts';
import { startRetention } from '../../src/retention/schedule.ts';

const verify = ({ db, log }: ReturnType<typeof testLog>) => verifyLog(db, log.lastSeq);
const flip = "body = replace(body, 'accept', 'reject')";

describe('the chain', () => {
  it.each([0, 1, 450])('is whole with %i entries', async (entries) => {
    expect(await verify(testLog(entries))).toMatchObject({ intact: true, entries });
  });

  it.each([
    ['a changed decision', `UPDATE audit SET ${flip} WHERE seq IN (3, 5)`, 'altered', 3],
    ['a changed last entry', `UPDATE audit SET ${flip} WHERE seq = 6`, 'altered', 6],
    [
      'a change hashed anew',
      `UPDATE audit SET ${flip}, hash = digest(replace(body, 'accept', 'reject')) WHERE seq = 3`,
      'altered',
      3,
    ],
    ['a body that is no JSON', "UPDATE audit SET body = '{', hash = digest('{') WHERE seq = 2", 'altered', 2],
    ['changed personal data', `UPDATE audit SET personal = '{"pseudonym":"other"}' WHERE seq = 4`, 'altered', 4],
    ['personal data removed by hand', 'UPDATE audit SET personal = NULL WHERE seq = 4', 'altered', 4],
    ['a deleted entry', 'DELETE FROM audit WHERE seq = 3', 'missing', 3],
    ['a deleted start', 'DELETE FROM audit WHERE seq < 3', 'missing', 1],
    ['a deleted end', 'DELETE FROM audit WHERE seq > 4', 'cut-off', 5],
    [
      'a renumbered entry',
      'DELETE FROM audit WHERE seq = 2; UPDATE audit SET seq = 2 WHERE seq = 3',
      'out-of-order',
      2,
    ],
    [
      'an entry put before the first',
      'INSERT INTO audit (seq, body, hash) SELECT 0, body, hash FROM audit LIMIT 1',
      'out-of-order',
      0,
    ],
  ])('names %s', async (_, sql, code, seq) => {
    const folder = testLog(6);
    folder.db.function('digest', hashText).exec(sql);
    expect(await verify(folder)).toMatchObject({ intact: false, fault: { code, seq } });
  });

  it('still shows a deleted end after the door has gone on', async () => {
    const folder = testLog(6);
    folder.db.exec('DELETE FROM audit WHERE seq > 4');
    folder.log.append(checkInEntry());
    expect(await verify(folder)).toMatchObject({ fault: { code: 'missing', seq: 5 } });
  });
});

describe('retention', () => {
  it('erases old personal data from the file, keeps the new, and leaves the chain whole', async () => {
    const folder = testLog(250);
    folder.log.append(checkInEntry({ personal: { pseudonym: 'old-one', claims: { name: 'Amara Okafor' } } }));
    openAdmissions(folder.db).record('old-one', folder.time.now);
    folder.time.now = new Date('2026-05-31T18:00:00Z');
    folder.log.append(checkInEntry({ personal: { note: 'Known to the manager' } }));

    expect(await openRetention(folder).apply()).toBe(251);
    expect(await openRetention(folder).apply()).toBe(0);
    expect(await verify(folder)).toMatchObject({ intact: true, entries: 253 });
    const file = ['', '-wal'].map((end) => readFileSync(databasePath(folder.dataDir) + end, 'latin1')).join();
    expect(file).not.toMatch(/Amara|old-one/);
    expect(file).toContain('Known to the manager');
    const { entries } = await readPage(folder.db, {}, { limit: 3 });
    expect(entries[2]).toMatchObject({ seq: 251, decision: 'accept', issuer: 'did:web:town.example' });

    folder.db.exec('UPDATE audit SET personal = NULL');
    expect(await verify(folder)).toMatchObject({ fault: { seq: 252 } });
  });

  it('runs by itself, but not on a clock that has only just jumped ahead', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'setInterval', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const folder = testLog(2);
    const retention = startRetention(folder);
    const kept = folder.db.prepare('SELECT count(personal) FROM audit').pluck();
    folder.time.now = new Date('2040-01-01');
    await vi.advanceTimersByTimeAsync(60_000);
    expect([kept.get(), folder.log.lastSeq()]).toEqual([2, 2]);
    await vi.advanceTimersByTimeAsync(3_600_000);
    await vi.waitFor(() => expect(kept.get()).toBe(0));
    retention.close();
  });

  it('erases nothing when set to for ever', async () => {
    const folder = testLog(2);
    openRetention(folder).set(null);
    folder.time.now = new Date('2040-01-01');
    expect(await openRetention(folder).apply()).toBe(0);
  });
});
