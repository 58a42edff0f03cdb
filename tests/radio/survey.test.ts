import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { THIS_SYSTEM } from '../../src/radio/locate.ts';
import { parseRadioSpec } from '../../src/radio/spec.ts';
import { surveyAdapters } from '../../src/radio/survey.ts';

test('Linux’s adapters get their USB names, and serial dongles the path that survives a replug', async () => {
  const root = mkdtempSync(join(tmpdir(), 'lintel-system-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const system = { platform: 'linux', adapters: join(root, 'sys'), run: root, serialPorts: join(root, 'by-id') };
  const usbDevices = [
    { idVendor: '8087', removable: 'fixed' },
    { idVendor: '0a12', removable: 'removable', product: 'CSR8510 A10' },
    { idVendor: '0b05', removable: 'unknown' },
  ];
  usbDevices.forEach((attributes, index) => {
    const device = join(root, `usb${index}`);
    mkdirSync(join(device, 'interface'), { recursive: true });
    for (const [name, value] of Object.entries(attributes)) writeFileSync(join(device, name), `${value}\n`);
    mkdirSync(join(system.adapters, `hci${index}`), { recursive: true });
    symlinkSync(join(device, 'interface'), join(system.adapters, `hci${index}`, 'device'));
  });
  const port = join(system.serialPorts, 'usb-ZEPHYR_Zephyr_HCI_UART_sample_E3A1C5F07B2D9A44-if00');
  mkdirSync(port, { recursive: true });

  expect(await surveyAdapters(system)).toEqual({
    adapters: [
      { radio: 'hci:0', kind: 'hci', name: 'Built-in Bluetooth' },
      { radio: 'hci:1', kind: 'hci', name: 'CSR8510 A10' },
      { radio: 'hci:2', kind: 'hci', name: 'ASUS Bluetooth adapter' },
      { radio: `uart:${port}`, kind: 'uart', name: 'ZEPHYR Zephyr HCI UART sample' },
    ],
  });
});

const csr = { idVendor: 0x0a12, idProduct: 1 };
const plugged = { uart: [{ path: 'COM1' }, { path: 'COM3', idVendor: '2FE3', idProduct: '0004' }], usb: [csr, csr] };

test.each([
  ['win32', { 'uart:COM3': 'Zephyr serial dongle', 'usb:0a12:0001': 'CSR Bluetooth dongle' }, /nRF52840.*WinUSB/],
  ['darwin', { 'uart:COM3': 'Zephyr serial dongle' }, /nRF52840.*do not work on a Mac/],
])('%s is offered the dongles that can work there, and told which to get', async (platform, names, advice) => {
  const { adapters, dongleNeeded } = await surveyAdapters({ ...THIS_SYSTEM, platform }, (kind) => plugged[kind]);
  expect(adapters.map(({ radio, name }) => [radio, name])).toEqual(Object.entries(names));
  expect(adapters.map(({ radio }) => parseRadioSpec(radio)[0].kind)).toEqual(adapters.map(({ kind }) => kind));
  expect(dongleNeeded).toMatch(advice);
});

test('a driver that cannot be loaded does not hide the other’s dongles', async () => {
  const list = (kind) => plugged[kind === 'usb' ? 'missing' : kind].slice();
  const { adapters } = await surveyAdapters({ ...THIS_SYSTEM, platform: 'win32' }, list);
  expect(adapters).toMatchObject([{ radio: 'uart:COM3' }]);
});
