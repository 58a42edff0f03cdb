// The real USB driver on a pretend bus.
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import { createMultiplexer } from '../../src/radio/hci/multiplexer.ts';
import { COMMAND, PACKET } from '../../src/radio/hci/packets.ts';
import { openTransport } from '../../src/radio/hci/transport.ts';
import { runCommand } from '../../src/radio/virtual/commands.ts';
import { createController } from '../../src/radio/virtual/controller.ts';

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
replaceModule('usb', { usb: {}, getDeviceList: () => [dongle] });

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
