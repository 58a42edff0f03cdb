import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lintel } from '../support/cli.ts';
import { scratchFolder } from '../support/station.ts';

test('every command has help', async () => {
  const { code, stdout } = await lintel(['--help']);
  expect(code).toBe(0);
  for (const name of [
    'start',
    'demo',
    'serve',
    'verify',
    'trust',
    'policy',
    'audit',
    'issue',
    'wallet',
    'radio',
    'doctor',
  ]) {
    expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
  }
  expect(await lintel(['verifi'])).toMatchObject({ code: 2, stderr: expect.stringContaining('verify') });
});

test.skipIf(process.platform === 'win32')(
  'with no Electron it opens an app window, with the secret off the command line',
  async () => {
    const folder = scratchFolder();
    const [browser, seen] = [join(folder, 'browser'), join(folder, 'seen')];
    writeFileSync(browser, `#!/bin/sh\necho "$@" > "${seen}"\ncat "\${1#--app=file://}" > "${seen}.page"\n`, {
      mode: 0o755,
    });
    const words = ['--data', join(folder, 'data'), '--host', '127.0.0.1', '--port', '0', '--radio', 'off'];
    const { code, stdout } = await lintel(words, { env: { LINTEL_BROWSER: browser, DISPLAY: ':99' } });
    const [address] = /http:\S+/.exec(stdout);
    expect([code, stdout]).toEqual([0, expect.stringContaining('Chromium window')]);
    expect(readFileSync(`${seen}.page`, 'utf8')).toContain(address);
    expect(readFileSync(seen, 'utf8')).not.toContain('secret');
  },
);
