// Borrowing an adapter, from a stand-in for Linux and bluetoothd behind the native driver's interface.
import { EventEmitter, once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { COMMAND, commandComplete, commandPacket, uint16 } from '../../src/radio/hci/packets.ts';
import { readRefusal } from '../../src/radio/hci/socket.ts';
import { openTransport } from '../../src/radio/hci/transport.ts';
import { startRadioService } from '../../src/radio/service.ts';

vi.mock('../../src/radio/hci/drivers.ts', () => ({ createDriver: () => new Driver() }));

const adapters = new Map();
let system;
const plugIn = (index, settings = {}) =>
  adapters.set(index, { address: index + 1, powered: true, le: true, ...settings }).get(index);

function manage(operation, index, [powered]) {
  const free = [...adapters.keys()].filter((each) => !adapters.get(each).taken);
  const adapter = adapters.get(index);
  if (operation === 3) return [0, ...[free.length, ...free].flatMap(uint16)];
  if (!free.includes(index)) return [0x11];
  if (operation === 4)
    return [0, adapter.address, ...Buffer.alloc(8), 1, adapter.le ? 2 : 0, 0, 0, +adapter.powered, 0, 0, 0];
  if (!system.privileged) return [0x14];
  adapter.powered = powered === 1;
  return [0];
}

class Driver extends EventEmitter {
  bindControl() {}
  start() {}
  bindUser(index) {
    const adapter = adapters.get(index);
    if (!system.privileged) throw new Error('Operation not permitted');
    if (!adapter) throw new Error('No such device');
    if (adapter.powered || adapter.taken) throw new Error('Device or resource busy');
    if (adapter.broken) throw new Error('Input/output error');
    this.adapter = Object.assign(adapter, { taken: true });
  }
  stop() {
    this.adapter.taken = false;
    if (system.bluetoothd) setTimeout(() => (this.adapter.powered = true), 20);
  }
  write(packet) {
    const answer = (bytes) => setImmediate(() => this.emit('data', Buffer.from(bytes)));
    if (!this.adapter) {
      const result = manage(packet.readUInt16LE(0), packet.readUInt16LE(2), packet.subarray(6));
      answer([1, 0, packet[2], packet[3], ...uint16(2 + result.length), packet[0], packet[1], ...result]);
    } else if ([...adapters.values()].includes(this.adapter)) {
      answer(commandComplete(packet.readUInt16LE(1), [0]));
    } else {
      this.emit('error', new Error('Broken pipe'));
    }
  }
}

beforeEach(() => {
  adapters.clear();
  system = { privileged: true, bluetoothd: true };
});

const borrow = (index = 0) => openTransport({ kind: 'hci', index }, { packet() {}, lost() {} });

test.each([
  [true, true],
  [false, true],
  [true, false],
])('an adapter goes back as it was (on: %s, bluetoothd switches it on: %s)', async (powered, bluetoothd) => {
  system.bluetoothd = bluetoothd;
  const adapter = plugIn(0, { powered });
  const transport = await borrow();
  expect(adapter.taken).toBe(true);
  await transport.close();
  await new Promise((resolve) => setTimeout(resolve, 30));
  expect(adapter).toMatchObject({ taken: false, powered });
});

test.each([
  ['not permitted', {}, false],
  ['has no Bluetooth Low Energy', { le: false }, true],
  ['Input/output error', { broken: true }, true],
  ['busy', { taken: true }, true],
])('an adapter that cannot be had is left on: %s', async (message, settings, privileged) => {
  system.privileged = privileged;
  const adapter = plugIn(0, settings);
  await expect(borrow()).rejects.toThrow(message);
  expect(adapter.powered).toBe(true);
});

test('the service lets go when its station leaves, and knows a replugged adapter by its address', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'lintel-kernel-'));
  const service = await startRadioService({ kind: 'hci', index: 0 }, join(folder, 'hci.sock'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  async function ask(station) {
    station.write(commandPacket(COMMAND.readVersion));
    return readRefusal((await once(station, 'data'))[0])?.code ?? 'answered';
  }
  const leave = (station, adapter) => (station.destroy(), vi.waitUntil(() => !adapter.taken, 30_000));
  const [first, other] = [plugIn(0), plugIn(1)];

  let station = connect(join(folder, 'hci.sock'));
  expect(await ask(station)).toBe('answered');
  await leave(station, first);
  await vi.waitUntil(() => first.powered, 30_000);

  station = connect(join(folder, 'hci.sock'));
  expect(await ask(station)).toBe('answered');
  adapters.delete(0);
  const replugged = plugIn(2, { address: first.address });
  expect(await ask(station)).toBe('no-adapter');
  await leave(station, first);

  expect(await ask(connect(join(folder, 'hci.sock')))).toBe('answered');
  expect([replugged.taken, other.taken]).toEqual([true, undefined]);
  await service.close();
  expect(replugged).toMatchObject({ taken: false, powered: true });
});
