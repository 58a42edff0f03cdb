import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { withoutNames } from '../../src/station/self-test-report.ts';
import { scratchFolder } from '../support/station.ts';
import { launch } from './launch.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));
vi.mock('node:child_process', async (original) => ({ ...(await original()), execFile: vi.fn() }));
// These take a while, and tests/e2e/laptop.spec.ts runs them.
vi.mock('../../src/self-test/channels.ts', () => ({ channelChecks: [] }));
vi.mock('../../src/self-test/files.ts', () => ({ fileChecks: [] }));
// The stand-in has no utility process, so the radio gets one of Node's.
vi.mock('../../src/main/desktop-services.ts', () => ({ desktopServices: () => ({}) }));

it.each([
  [['works', 'works'], 'passed'],
  [['works', 'refuses'], 'failed'],
])('tries the keychain across two launches: %s', async (keyrings, result) => {
  const file = join(scratchFolder(), 'report.json');
  const report = () => JSON.parse(readFileSync(file, 'utf8'));
  execFile.mockImplementation((_program, words, _options, done) => {
    void launch({ words, keyring: keyrings.shift() }).then(() => done(null));
  });
  let whileRunning, film;
  async function onLoad(_url, switches) {
    [whileRunning, film] = [report(), readFileSync(switches.get('use-file-for-fake-video-capture'), 'latin1')];
    throw new Error(`No window for ${homedir()} at http://127.0.0.1:1/#secret=abc`);
  }
  const { app } = await launch({ words: [`--self-test=${file}`, '--no-sandbox'], onLoad });

  expect(film).toMatch(/^YUV4MPEG2/);
  expect(whileRunning).toMatchObject({ ok: false });
  expect(whileRunning.checks.at(-1)).toMatchObject({ id: 'window', detail: 'Lintel ended during this check.' });
  const checks = Object.fromEntries(report().checks.map((check) => [check.id, check]));
  expect(checks).toMatchObject({
    sandbox: { result: 'skipped' },
    window: { result: 'failed', detail: 'No window for <folder> at <address>' },
    keychain: { result },
    'memory-limit': { result: 'passed' },
  });
  expect([app.exit.mock.calls, existsSync(app.getPath('userData'))]).toEqual([[[1]], false]);
});

it('keeps out where Lintel is installed, a home folder inside a URL, and the serial number of a dongle', () => {
  for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, resolve('/people/Zoë Okafor'));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(withoutNames(`Cannot find ${import.meta.filename}`)).toMatch(/^Cannot find <folder>.tests.main.self-test/);
  expect(withoutNames(pathToFileURL(join(homedir(), 'x')).href)).toBe('file://<folder>/x');
  expect(withoutNames('/dev/serial/by-id/usb-ZEPHYR_HCI_E6614103-if00 or /dev/tty.usbmodemE6614103 is gone')).toBe(
    '/dev/serial/by-id/<port> or /dev/tty.<port> is gone',
  );
});

it('keeps folders and addresses out of a report', () => {
  expect(withoutNames(`${join(homedir(), 'x')} 192.0.2.1 3C:22:FB:00:00:01`)).toMatch(
    /^<folder>.x <address> <address>$/,
  );
});
