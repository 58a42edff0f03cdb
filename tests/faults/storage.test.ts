// A clear message, no acceptance that is not in the log, and nothing overwritten.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { brief, newCode, testDoor } from '../door/support.ts';
import { lintel } from '../support/cli.ts';
import { scratchFolder } from '../support/station.ts';

const serveOnce = (dataDir: string, port = 0) =>
  lintel(['serve', '--data', dataDir, '--host', '127.0.0.1', '--port', `${port}`, '--radio', 'off']);

test('a full disk: nobody gets in unlogged, no pass is used up, and the log later says what it missed', async () => {
  const { scan, station, screen, entries, checkIns } = await testDoor({ reentry: 'reject' });
  await scan(newCode());
  // SQLite fails with the same error past this size as on a full disk.
  station.db.pragma(`max_page_count = ${station.db.pragma('page_count', { simple: true })}`);
  let [accepted, code, result] = [0, '', 'accept'];
  for (; result === 'accept'; accepted++) result = brief(await scan((code = newCode())));
  expect(result).toBe('reject: log-failed');
  expect(screen().logProblem).toContain('the disk is full');
  expect(checkIns()).toHaveLength(accepted);

  station.db.pragma('max_page_count = 100000');
  expect(brief(await scan(code))).toBe('accept');
  expect(screen().logProblem).toBeUndefined();
  expect(entries().at(-2)).toMatchObject({ action: 'log-recovered', details: { unlogged: 1 } });
  expect((await lintel(['audit', 'verify', '--data', station.dataDir])).code).toBe(0);
});

test('a read-only database: neither the door nor the attendant can accept', async () => {
  const { scan, station, screen, door, call } = await testDoor({ faceCheck: true });
  const waiting = await scan(newCode());
  station.db.pragma('query_only = ON');
  await door.decide(waiting.id, 'accept');
  expect(await waiting.settled).toBe('reject');
  const refused = await scan(newCode());
  expect(screen().result.reasons[0].message).toContain('read-only');
  await expect(door.override(refused.id, 'Let them in')).rejects.toMatchObject({ code: 'too-late' });
  await expect(call('station.changePreferences', { doorName: 'North' })).rejects.toThrow('read-only');
  station.db.pragma('query_only = OFF');
});

test('with a log that cannot be written, the PIN still leads out of the kiosk, and guesses are still slowed', async () => {
  const leaveKiosk = vi.fn();
  const { station, call } = await testDoor({}, { desktop: { leaveKiosk } });
  await call('lock.setPin', { pin: '481516' });
  await call('lock.lock');
  station.db.pragma('query_only = ON');
  await call('lock.unlock', { pin: '481516' });
  await call('station.leaveKiosk');
  expect(leaveKiosk).toHaveBeenCalled();
  for (const code of ['pin-wrong', 'pin-wrong', 'pin-wrong', 'pin-wait']) {
    await expect(call('lock.unlock', { pin: '0000' })).rejects.toMatchObject({ code });
  }
  station.db.pragma('query_only = OFF');
});

test.each([
  ['damaged', (path) => writeFileSync(path, 'not a database, '.repeat(500)), 'damaged'],
  ['from a newer version', (path) => new Sqlite(path).exec('PRAGMA user_version = 99').close(), 'newer Lintel'],
])('a database that is %s is named and left as it is', async (_, prepare, words) => {
  const path = join(scratchFolder(), 'lintel.db');
  prepare(path);
  const before = readFileSync(path);
  expect(await serveOnce(join(path, '..'))).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a second instance is refused, and the first goes on', async () => {
  const { scan, station } = await testDoor();
  expect(await serveOnce(station.dataDir)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('already running'),
  });
  expect(brief(await scan(newCode()))).toBe('accept');
});

test('a port in use is named', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address();
  const named = { code: 2, stderr: expect.stringMatching(new RegExp(`${port}.*(in use|another program)`, 'i')) };
  expect(await serveOnce(scratchFolder(), port)).toMatchObject(named);
  expect(
    await lintel(['serve', '--data', scratchFolder(), '--radio', 'off', '--console-port', `${port}`]),
  ).toMatchObject(named);
});
