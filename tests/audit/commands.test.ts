import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { lintel } from '../support/cli.ts';
import { checkInEntry, testLog } from '../support/log.ts';
import { scratchFolder } from '../support/station.ts';

it('exports a span of local time, logs that, and overwrites nothing of the station', async () => {
  const { dataDir, log, time, db } = testLog(2);
  time.now = new Date('2026-03-01T23:30:00Z');
  log.append(checkInEntry());
  const exportLog = (...words: string[]) =>
    lintel(['audit', 'export', '--data', dataDir, ...words], { env: { TZ: 'Europe/Paris' } });
  const { stdout } = await exportLog('--from', '2026-03-02', '--to', '2026-03-02T00:00Z');
  expect(parse(stdout, { bom: true, columns: true })).toMatchObject([{ seq: '3', local_time: '2026-03-02 00:30:00' }]);
  expect(db.prepare('SELECT body FROM audit WHERE seq = 4').pluck().get()).toContain('log-exported');
  expect(await exportLog('--out', join(dataDir, 'lintel.db'))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('own file'),
  });
  expect(await exportLog('--from', '01/03/2026')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('2026-03-01'),
  });
});

it('names the first altered entry, and takes no empty folder for a whole log', async () => {
  const { dataDir, db } = testLog(5);
  expect(await lintel(['audit', 'verify', '--data', dataDir])).toMatchObject({ code: 0 });
  db.exec("UPDATE audit SET body = replace(body, 'accept', 'reject') WHERE seq > 2");
  expect(await lintel(['audit', 'verify', '--data', dataDir])).toMatchObject({
    code: 1,
    stdout: 'The chain is broken. Entry 3 has been altered.\n',
  });
  const mistyped = join(dataDir, 'other');
  expect(await lintel(['audit', 'verify', '--data', mistyped])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no station'),
  });
  expect(existsSync(mistyped)).toBe(false);
});

it('checks a signed export against a fingerprint, with no station', async () => {
  const { exported, stationKey } = testLog(3);
  const input = String(await exported({ format: 'signed' }));
  const env = { LINTEL_DATA: join(scratchFolder(), 'none') };
  const verify = (...words: string[]) => lintel(['audit', 'verify', '-', ...words], { input, env });
  expect(await verify('--fingerprint', stationKey().fingerprint.toLowerCase())).toMatchObject({ code: 0 });
  expect(await verify('--fingerprint', 'A'.repeat(40))).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('another station'),
  });
  expect((await verify()).stdout).toContain('NOT checked');
  expect(existsSync(env.LINTEL_DATA)).toBe(false);
});

it('backs a station up and restores it, however the passphrase was saved', async () => {
  const { dataDir, stationId } = testLog(3);
  const [file, saved, target] = ['backup', 'passphrase.txt', 'data'].map((name) => join(scratchFolder(), name));
  const backUp = (input: string) => lintel(['backup', file, '--data', dataDir, '--passphrase-file', '-'], { input });
  expect(await backUp('short')).toMatchObject({ code: 2, stderr: expect.stringContaining('10 characters') });
  expect(await backUp('crème brûlée\n')).toMatchObject({ code: 0 });
  writeFileSync(saved, '\uFEFFcrème brûlée \r', 'utf16le');
  const restored = await lintel(['restore', file, '--data', target, '--passphrase-file', saved, '--json']);
  expect(restored.json()).toMatchObject({ stationId, chain: { intact: true, entries: 4 } });
  expect(readFileSync(join(target, 'station.key'))).toEqual(readFileSync(join(dataDir, 'station.key')));
});
