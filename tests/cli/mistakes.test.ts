import { spawnSync } from 'node:child_process';
import { existsSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launcher, lintel } from '../support/cli.ts';
import { testLog } from '../support/log.ts';
import { scratchFolder } from '../support/station.ts';

const misuse = (cause: string) => ({ code: 2, stderr: expect.stringContaining(cause) });

test("no output replaces a station's own file, or the passphrase that opens it", async () => {
  const { dataDir, stationKey } = testLog(1);
  stationKey();
  const [key, link, passphrase] = ['station.key', 'link', 'passphrase'].map((name) => join(dataDir, name));
  symlinkSync(key, link);
  writeFileSync(passphrase, 'correct horse battery');
  const before = [key, passphrase].map((path) => readFileSync(path));
  const run = (...words) => lintel([...words, '--data', dataDir]);

  for (const out of [key, link, join(dataDir, 'wallet.json')]) {
    expect(await run('trust', 'export', '--out', out)).toMatchObject(misuse('own file'));
  }
  expect(await run('backup', passphrase, '--passphrase-file', passphrase)).toMatchObject(misuse('will not replace'));
  expect([key, passphrase].map((path) => readFileSync(path))).toEqual(before);
});

test.skipIf(!existsSync('/dev/full')).each(['audit', 'policy'])('`%s export` onto a full disk says so', (command) => {
  const words = [launcher, command, 'export', '--data', testLog(1).dataDir];
  const stdio = ['ignore', openSync('/dev/full', 'w'), 'pipe'];
  expect(spawnSync(process.execPath, words, { stdio, encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: 'lintel: Standard output cannot be written: the disk is full.\n',
  });
});

test('a mistyped data folder is pointed out', async () => {
  const mistyped = ['--data', join(scratchFolder(), 'dorr')];
  expect(await lintel(['pin', 'remove', ...mistyped])).toMatchObject(misuse('no station'));
  expect((await lintel(['policy', 'preset', '18+', ...mistyped])).stderr).toContain('this is a new one');
});

test('an export that could hold nothing, or that Excel could not open, is refused', async () => {
  const { dataDir } = testLog(1);
  const exportLog = (...words) => lintel(['audit', 'export', '--data', dataDir, ...words]);
  expect(await exportLog('--from', '2026-03-01', '--to', '2026-03-01')).toMatchObject(misuse('next day'));
  expect(await exportLog('--out', join(dataDir, 'log.xlsx'))).toMatchObject(misuse('.csv'));
});
