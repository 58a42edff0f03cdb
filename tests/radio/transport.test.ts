// Adapters that no test machine has: the real USB driver on a pretend bus, and a stand-in for the kernel's driver.
import { EventEmitter } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createMultiplexer } from '../../src/radio/hci/multiplexer.ts';
import { COMMAND, PACKET } from '../../src/radio/hci/packets.ts';
import { openTransport } from '../../src/radio/hci/transport.ts';
import { createController, runCommand } from '../../src/radio/virtual/controller.ts';

const fromDriver = createRequire(createRequire(import.meta.url).resolve('@stoprocent/bluetooth-hci-socket'));

function replaceModule(name, exports) {
  fromDriver.cache[fromDriver.resolve(name)] = { loaded: true, exports };
}

const endpoints = Object.fromEntries(
  [0x02, 0x81, 0x82].map((id) => [id, Object.assign(new EventEmitter(), { startPoll() {} })]),
);
const controller = createController(Buffer.alloc(6), (packet) =>
  setImmediate(() => endpoints[0x81].emit('data', packet.subarray(1))),
);
const dongle = {
  deviceDescriptor: { idVendor: 0x0a12, idProduct: 1 },
  open() {},
  interfaces: [{ endpoint: (id) => endpoints[id], claim() {} }],
  controlTransfer: (...setup) =>
    runCommand(controller, Buffer.of(PACKET.command, ...setup[4]), { aclBytes: 27, rssi: 0 }).forEach(
      controller.toHost,
    ),
};
const kernel = Object.assign(new EventEmitter(), { bindUser: vi.fn(), start: vi.fn() });
replaceModule('usb', { usb: {}, getDeviceList: () => [dongle] });
replaceModule('./lib/native.js', function NativeDriver() {
  return kernel;
});

test('a USB dongle is found by its ids, survives a reset, and is lost when its endpoint fails', async () => {
  const lost = vi.fn();
  const listener = { packet: (packet) => multiplexer.receive(packet), lost };
  await expect(openTransport({ kind: 'usb', vendor: 1, product: 1 }, listener)).rejects.toThrow('No compatible USB');
  const transport = await openTransport({ kind: 'usb', vendor: 0x0a12, product: 1 }, listener);
  const multiplexer = createMultiplexer(transport.write, lost);
  await multiplexer.command(COMMAND.reset);
  expect((await multiplexer.command(COMMAND.readVersion))[7]).toBe(9);
  expect(lost).not.toHaveBeenCalled();
  endpoints[0x81].emit('error', new Error('LIBUSB_TRANSFER_NO_DEVICE'));
  expect(lost).toHaveBeenCalledOnce();
});

test.skipIf(process.platform === 'win32')(
  'a kernel adapter that is up is taken down first, and only then',
  async () => {
    const folder = await mkdtemp(join(tmpdir(), 'lintel-hciconfig-'));
    onTestFinished(() => (vi.unstubAllEnvs(), rm(folder, { recursive: true })));
    writeFileSync(join(folder, 'hciconfig'), '#!/bin/sh\necho "$@" >> "$0.calls"\n', { mode: 0o755 });
    vi.stubEnv('PATH', folder);
    const failOnce = (message) =>
      kernel.bindUser.mockImplementationOnce(() => {
        throw new Error(message);
      });
    const open = () => openTransport({ kind: 'hci', index: 1 }, { packet() {}, lost() {} });

    failOnce('Operation not permitted');
    await expect(open()).rejects.toThrow('not permitted');
    failOnce('Device or resource busy');
    await open();
    expect(readFileSync(join(folder, 'hciconfig.calls'), 'utf8')).toBe('hci1 down\n');
    expect([kernel.bindUser.mock.calls, kernel.start.mock.calls.length]).toEqual([[[1], [1], [1]], 1]);
  },
);
