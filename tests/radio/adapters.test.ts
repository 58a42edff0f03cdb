import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { locate } from '../../src/radio/locate.ts';
import { problemFrom } from '../../src/radio/problems.ts';
import { formatDevice, parseRadioSpec } from '../../src/radio/spec.ts';

/** A system whose `/sys/class/bluetooth` and `/run` hold these files. */
function systemWith(files, platform = 'linux') {
  const root = mkdtempSync(join(tmpdir(), 'lintel-system-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return { platform, adapters: join(root, 'sys'), run: join(root, 'run') };
}
const adapter = (name, soft = 0) => ({
  [`sys/${name}/rfkill3/soft`]: `${soft}\n`,
  [`sys/${name}/rfkill3/hard`]: '0\n',
});
const [first, second] = parseRadioSpec('auto');

test.each([
  'hci:0',
  'uart:/dev/ttyACM0',
  'uart:COM3@115200',
  'usb:0a12:0001',
  'socket:/tmp/a,b.sock',
  'hci:0,uart:COM3',
])('%s is a radio', (spec) => expect(parseRadioSpec(spec).map(formatDevice).join(',')).toBe(spec));

test.each([
  ['hci0', 'Use off, auto, hci:N'],
  ['', 'is not a radio'],
  ['usb:12:34', 'is not a radio'],
  ['hci:0,hci:0', 'must be different'],
  ['hci:0,hci:1,hci:2', 'at most two'],
])('"%s" is refused', (spec, message) => expect(() => parseRadioSpec(spec)).toThrow(message));

test('auto prefers an adapter that the radio service holds', () => {
  const system = systemWith({ ...adapter('hci0'), ...adapter('hci1'), 'run/lintel-radio-1/hci.sock': '' });
  expect(locate(first, system)).toEqual({ kind: 'socket', path: join(system.run, 'lintel-radio-1/hci.sock') });
  expect(locate(second, system)).toEqual({ kind: 'hci', index: 0 });
});

test('an adapter that came back under another number is still looked for', () => {
  const served = systemWith({ ...adapter('hci2'), 'run/lintel-radio-0/hci.sock': '' });
  const socket = { kind: 'socket', path: join(served.run, 'lintel-radio-0/hci.sock') };
  expect([locate(first, served), locate({ kind: 'hci', index: 0 }, served)]).toEqual([socket, socket]);
  const known = { kind: 'hci', index: 0, address: '0a0b0c0d0e0f' };
  expect(locate(known, systemWith(adapter('hci2')))).toEqual(known);
  expect(() => locate(known, systemWith({}))).toThrow('No such adapter');
});

test.each([
  ['no-adapter', first, {}, 'linux'],
  ['no-adapter', second, adapter('hci0'), 'linux'],
  ['no-adapter', { kind: 'hci', index: 2 }, adapter('hci0'), 'linux'],
  ['bluetooth-off', first, adapter('hci0', 1), 'linux'],
  ['adapter-unsupported', first, {}, 'darwin'],
  ['adapter-unsupported', first, {}, 'win32'],
])('%s is found without opening anything (%j)', (code, wanted, files, platform) => {
  expect(() => locate(wanted, systemWith(files, platform))).toThrow(expect.objectContaining({ code }));
});

test.each([
  ['Operation not permitted', 'no-permission'],
  ['Error: Permission denied, cannot open /dev/ttyACM0', 'no-permission'],
  ['connect EACCES /run/lintel-radio-0/hci.sock', 'no-permission'],
  ['LIBUSB_ERROR_ACCESS', 'no-permission'],
  ['Operation not possible due to RF-kill', 'bluetooth-off'],
  ['Device or resource busy', 'adapter-busy'],
  ['No compatible USB Bluetooth 4.0 device found!', 'no-adapter'],
  ['Something else', 'not-responding'],
])('a driver’s "%s" is explained as %s', (detail, code) => {
  expect(problemFrom(new Error(detail))).toMatchObject({ code, detail, remedy: expect.any(String) });
});
