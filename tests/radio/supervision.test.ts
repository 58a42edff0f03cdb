import { fork, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { commandPacket } from '../../src/radio/hci/packets.ts';
import { firstState, openRadio, startRadio } from '../../src/radio/radio.ts';
import { startRadioService } from '../../src/radio/service.ts';
import { parseRadioSpec } from '../../src/radio/spec.ts';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { connectTo, offerService, roundTrip, stateWhere } from './support.ts';

const folder = mkdtempSync(join(tmpdir(), 'lintel-radio-test-'));
let air, phone;

beforeAll(async () => {
  air = await startVirtualAir({ path: join(folder, 'air.sock') });
  phone = await openRadio(air.spec);
});
afterAll(async () => {
  await phone.close();
  await air.close();
  rmSync(folder, { recursive: true });
});

function start(spec, options) {
  const radio = startRadio(parseRadioSpec(spec)[0], options);
  onTestFinished(() => radio.close());
  return radio;
}
const ready = (radio) => stateWhere(radio, ({ status }) => status === 'ready');
const down = (radio) => stateWhere(radio, ({ status }) => status === 'unavailable');

test('a radio names what is missing, and comes back by itself with its adapter', async () => {
  const path = join(folder, 'late.sock');
  const radio = start(`socket:${path}`);
  expect(radio.state.problem).toMatchObject({ code: 'no-adapter', remedy: expect.stringContaining('Plug in') });
  const late = await startVirtualAir({ path });
  await ready(radio);
  await late.close();
  expect((await down(radio)).problem.code).toBe('no-adapter');
});

test('a hung radio process is replaced, and its link ends', async () => {
  const radio = start(air.spec, { pingIntervalMs: 250 });
  const { pid } = await ready(radio);
  const offer = await offerService(radio);
  const link = await connectTo(phone, offer);
  process.kill(pid, 'SIGSTOP');
  expect((await down(radio)).problem).toMatchObject({ code: 'not-responding', detail: 'The radio process hung.' });
  await Promise.all([offer.ended, link.closed]);
  expect((await ready(radio)).pid).not.toBe(pid);
});

test('a controller that has silently lost its setup is set up again', async () => {
  const own = await startVirtualAir();
  const radio = start(own.spec, { pingIntervalMs: 250 });
  onTestFinished(() => own.close());
  await ready(radio);
  const offer = await offerService(radio);
  own.cutPower();
  expect((await down(radio)).problem.detail).toBe('The controller has reset itself.');
  await Promise.all([offer.ended, ready(radio)]);
});

test('the radio starts afresh when the computer has slept', async () => {
  const radio = start(air.spec, { pingIntervalMs: 250 });
  const { pid } = await ready(radio);
  const offer = await offerService(radio);
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 60_000);
  await offer.ended;
  await stateWhere(radio, (state) => state.pid && state.pid !== pid);
  expect(await roundTrip(radio, phone)).toBe(true);
});

test('the radio runs behind a port like that of an Electron utility process', async () => {
  const parentPort = `process.parentPort = {
    postMessage: (data) => process.send(data),
    on: (name, listener) => process.on(name, (data) => listener({ data })),
  };`;
  function forkUtility(path, env) {
    const execArgv = ['--import', `data:text/javascript,${encodeURIComponent(parentPort)}`];
    const child = fork(path, { env, execArgv, serialization: 'advanced' });
    return Object.assign(child, { postMessage: (message) => child.send(message) });
  }
  const radio = start(air.spec, { fork: forkUtility });
  await ready(radio);
  expect(await roundTrip(radio, phone)).toBe(true);
});

// Node cannot make a pseudo-terminal.
const PTY_BRIDGE = `
import os, select, socket, sys, tty
master, slave = os.openpty()
tty.setraw(slave)
air = socket.socket(socket.AF_UNIX)
air.connect(sys.argv[1])
print(os.ttyname(slave), flush=True)
while True:
    for source in select.select([master, air], [], [])[0]:
        air.sendall(os.read(master, 4096)) if source == master else os.write(master, air.recv(4096))
`;
const hasPty = process.platform === 'linux' && spawnSync('python3', ['--version']).status === 0;

test.runIf(hasPty)('a serial dongle works through the real UART driver, until it is unplugged', async () => {
  const dongle = spawn('python3', ['-c', PTY_BRIDGE, join(folder, 'air.sock')]);
  onTestFinished(() => void dongle.kill());
  const port = String((await once(dongle.stdout, 'data'))[0]).trim();
  const radio = start(`uart:${port}`);
  expect(await firstState(radio)).toMatchObject({ status: 'ready', adapter: `uart:${port}` });
  expect(await roundTrip(radio, phone)).toBe(true);
  dongle.kill();
  expect((await down(radio)).status).toBe('unavailable');
  await radio.close();
});

describe('the radio service', () => {
  async function serve(name, device = parseRadioSpec(air.spec)[0]) {
    const path = join(folder, name);
    const service = await startRadioService(device, path);
    onTestFinished(() => service.close());
    return path;
  }

  test('lends its adapter to one station at a time, and takes a dead one off the air', async () => {
    const path = await serve('one.sock');
    expect(statSync(path).mode & 0o777).toBe(0o660);
    const radio = start(`socket:${path}`);
    const { pid } = await ready(radio);
    await expect(openRadio(`socket:${path}`)).rejects.toMatchObject({ code: 'adapter-busy' });
    const next = await openRadio(`socket:${path},${air.spec}`);
    expect(next.state.adapter).toBe(air.spec);
    await next.close();

    const link = await connectTo(phone, await offerService(radio));
    process.kill(pid, 'SIGKILL');
    await link.closed;
    await stateWhere(radio, (state) => state.pid && state.pid !== pid);
    expect(await roundTrip(radio, phone)).toBe(true);
  });

  test('passes on Low Energy commands and no others', async () => {
    const received = [];
    const adapter = createServer((socket) => {
      socket.unref().on('data', (bytes) => {
        received.push(bytes.readUInt16LE(1));
        socket.write(Buffer.of(4, 0x0e, 4, 1, bytes[1], bytes[2], 0));
      });
    });
    await once(adapter.listen(join(folder, 'adapter.sock')), 'listening');
    onTestFinished(() => void adapter.close());
    const station = connect(await serve('two.sock', { kind: 'socket', path: join(folder, 'adapter.sock') }));
    async function statusOf(opcode) {
      station.write(commandPacket(opcode));
      return (await once(station, 'data'))[0][6];
    }
    const [vendorCommand, classicInquiry, readVersion] = [0xfc4c, 0x0401, 0x1001];
    expect([await statusOf(vendorCommand), await statusOf(classicInquiry), await statusOf(readVersion)]).toEqual([
      1, 1, 0,
    ]);
    expect(received).toEqual([readVersion]);
  });

  test('tells the station why it has no adapter', async () => {
    const path = await serve('three.sock', { kind: 'socket', path: join(folder, 'absent.sock') });
    await expect(openRadio(`socket:${path}`)).rejects.toThrow(/No Bluetooth adapter was found.*absent\.sock/);
  });

  test('leaves alone a file, or another service, at its path', async () => {
    writeFileSync(join(folder, 'notes'), 'keep');
    mkdirSync(join(folder, 'photos'));
    await expect(serve('notes')).rejects.toThrow('is not a socket');
    await expect(serve('photos')).rejects.toThrow('is not a socket');
    await serve('four.sock');
    await expect(serve('four.sock')).rejects.toThrow('Another service is listening');
  });
});
