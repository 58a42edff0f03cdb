import { expect, onTestFinished, test, vi } from 'vitest';
import { fragments } from '../../src/radio/hci/l2cap.ts';
import { createMultiplexer } from '../../src/radio/hci/multiplexer.ts';
import { COMMAND, commandComplete, commandPacket, EVENT, eventPacket } from '../../src/radio/hci/packets.ts';
import { serveCentral } from '../../src/radio/process/central.ts';
import { loadNoble } from '../../src/radio/process/libraries.ts';

const linked = (handle, role) => eventPacket(EVENT.le, [1, 0, handle, 0, role, ...Buffer.alloc(14)]);
const data = (handle) => Buffer.of(2, handle, 0, 5, 0, 1, 0, 4, 0, 0xaa);

function shared() {
  const [written, heard, failed] = [[], { central: [], peripheral: [] }, vi.fn()];
  const multiplexer = createMultiplexer((packet) => written.push(packet), failed);
  const attach = (role) => multiplexer.attach(role, (packet) => heard[role].push(packet));
  return { multiplexer, written, heard, failed, central: attach('central'), peripheral: attach('peripheral') };
}

test('commands go one at a time, each answer to its sender, and silence is a failure', () => {
  vi.useFakeTimers();
  const { multiplexer, written, heard, failed, central, peripheral } = shared();
  central(commandPacket(COMMAND.readVersion));
  peripheral(commandPacket(COMMAND.readAddress));
  expect(written).toHaveLength(1);
  multiplexer.receive(commandComplete(COMMAND.readVersion, [0]));
  expect([written.length, heard.central.length, heard.peripheral.length]).toEqual([2, 1, 0]);
  vi.runAllTimers();
  expect(failed).toHaveBeenCalledWith(expect.objectContaining({ code: 'not-responding' }));
  vi.useRealTimers();
});

test('the two roles together never use more buffers than the controller has', () => {
  const { multiplexer, written, central, peripheral } = shared();
  multiplexer.receive(commandComplete(COMMAND.readLeBufferSize, [0, 27, 0, 2]));
  multiplexer.receive(linked(1, 0));
  multiplexer.receive(linked(2, 1));
  for (const [send, handle] of [
    [central, 1],
    [peripheral, 2],
    [central, 1],
    [peripheral, 2],
  ])
    send(data(handle));
  expect(written).toHaveLength(2);
  multiplexer.receive(eventPacket(EVENT.packetsCompleted, [1, 1, 0, 1, 0]));
  expect(written).toHaveLength(3);
  multiplexer.receive(eventPacket(EVENT.disconnected, [0, 1, 0, 0x13]));
  expect(written).toHaveLength(4);
});

test('no command goes while the controller grants no credit', () => {
  const { multiplexer, written, central } = shared();
  central(commandPacket(COMMAND.readVersion));
  multiplexer.receive(commandComplete(COMMAND.readVersion, [0]).fill(0, 3, 4));
  central(commandPacket(COMMAND.readAddress));
  expect(written).toHaveLength(1);
  multiplexer.receive(commandComplete(0, []));
  expect(written).toHaveLength(2);
  multiplexer.receive(commandComplete(COMMAND.readAddress, [0]));
});

test('a frame of Lintel’s own waits for the last fragment of a library’s', () => {
  const { multiplexer, written, peripheral } = shared();
  multiplexer.receive(commandComplete(COMMAND.readLeBufferSize, [0, 27, 0, 8]));
  multiplexer.receive(linked(1, 1));
  const [first, last] = fragments(1, { channel: 4, payload: Buffer.alloc(40) }, 'host', 27);
  peripheral(first);
  multiplexer.send(1, 6, [5, 5]);
  peripheral(last);
  expect(written).toEqual([first, last, Buffer.from('0201000600020006000505', 'hex')]);
});

test('an advertisement that noble cannot read is dropped', () => {
  const multiplexer = createMultiplexer(vi.fn(), vi.fn());
  const noble = vi.fn(() => Buffer.alloc(0).readUInt8());
  multiplexer.attach('central', noble);
  multiplexer.receive(eventPacket(EVENT.le, [2, 1]));
  expect(noble).toHaveBeenCalledOnce();
});

test('patch "forget advertisers": noble’s record of every address is emptied', () => {
  vi.useFakeTimers();
  const multiplexer = createMultiplexer(vi.fn(), vi.fn());
  const { noble, forgetAdvertisers } = loadNoble(multiplexer);
  noble._bindings.init();
  for (const last of [1, 2, 3]) multiplexer.receive(eventPacket(EVENT.le, [2, 1, 0, 1, last, 0, 0, 0, 0, 0, 0, 200]));
  const remembered = () => Object.keys(noble._bindings._gap._discoveries);
  expect(remembered()).toHaveLength(3);
  forgetAdvertisers();
  expect(remembered()).toEqual([]);
  vi.useRealTimers();
});

test('patch "forget peers": services go with their link, and a phone once it has long been unheard', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const library = loadNoble(createMultiplexer(vi.fn(), vi.fn()));
  const { noble } = library;
  const central = serveCentral({ ...library, onRefusal: vi.fn() }, async () => true, vi.fn());
  const bindings = Object.assign(noble._bindings, {
    _scanServiceUuids: [],
    connect: (peer) => bindings.emit('connect', peer),
  });
  noble._allowDuplicates = true;
  vi.spyOn(noble, 'stopScanning').mockReturnValue();
  const hear = (address) => bindings.onDiscover(0, address, 'random', true, { serviceUuids: [], serviceData: [] }, -50);
  const remembered = () => [noble._peripherals, noble._services, bindings._addresses].map(Object.keys);

  for (const address of ['0a', '0b', '0c']) hear(address);
  central.call(1, 1, { name: 'connect', peer: '0a' });
  await vi.advanceTimersByTimeAsync(10 * 60_000);
  bindings.emit('servicesDiscover', '0a', ['1234']);
  hear('0b');
  await vi.advanceTimersByTimeAsync(10 * 60_000);
  expect(remembered()).toEqual(Array(3).fill(['0a', '0b']));

  expect(noble._services['0a']).toHaveProperty('1234');
  bindings.emit('disconnect', '0a');
  expect(noble._services['0a']).toEqual({});
  await vi.advanceTimersByTimeAsync(10 * 60_000);
  expect(remembered()).toEqual([[], [], []]);
});
