// Every kind of adapter as the same pipe of HCI packets.
import { execFile } from 'node:child_process';
import { once, type EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { promisify } from 'node:util';
import { problemFrom, RadioError } from '../problems.ts';
import type { Device } from '../spec.ts';
import { readPackets, readRefusal, writePacket } from './socket.ts';

export interface Transport {
  write(packet: Buffer): void;
}

export interface TransportListener {
  packet(packet: Buffer): void;
  lost(error: Error): void;
}

interface Driver extends EventEmitter {
  bindRaw(index: undefined, parameters: object): void;
  bindUser(index: number): void;
  start(): void;
  write(packet: Buffer): void;
}

const RESET_TIMEOUT_MS = 5_000;
// Not named `require`, which the build would declare a second time.
const loadModule = createRequire(import.meta.url);

function createDriver(kind: 'native' | 'uart' | 'usb'): Driver {
  const drivers = loadModule('@stoprocent/bluetooth-hci-socket') as { loadDriver(kind: string): new () => Driver };
  return new (drivers.loadDriver(kind))();
}

function attach(driver: Driver, listener: TransportListener): Transport {
  driver.on('data', (packet: Buffer) => listener.packet(packet));
  driver.on('error', (error: Error) => listener.lost(error));
  return { write: (packet) => driver.write(packet) };
}

async function openSocket(path: string, listener: TransportListener): Promise<Transport> {
  const socket = connect({ path });
  await once(socket, 'connect');
  // A service that refuses closes at once, so a failed write can overtake the reason.
  let failure: Error = new RadioError('no-adapter', `The controller at ${path} closed the connection.`);
  socket.on('error', (error) => (failure = error));
  socket.on('close', () => listener.lost(failure));
  readPackets(socket, (packet) => {
    const refusal = readRefusal(packet);
    if (refusal) listener.lost(refusal);
    else listener.packet(packet);
  });
  return { write: (packet) => writePacket(socket, packet) };
}

/** A dongle's driver resets it, and is up when the reset is answered. A wrong port never answers. */
async function openDongle(kind: 'uart' | 'usb', parameters: object, listener: TransportListener): Promise<Transport> {
  const driver = createDriver(kind);
  driver.bindRaw(undefined, { [kind]: parameters });
  const timeout = AbortSignal.timeout(RESET_TIMEOUT_MS);
  const up = once(driver, 'state', { signal: timeout });
  driver.start();
  await up.catch((error: unknown) => {
    throw timeout.aborted ? new RadioError('not-responding', 'The dongle did not answer an HCI reset.') : error;
  });
  // The USB driver says "up" again after each reset.
  driver.on('state', (isUp: boolean) => {
    if (!isUp) listener.lost(new RadioError('no-adapter', 'The dongle was unplugged.'));
  });
  return attach(driver, listener);
}

// The driver cannot close its file descriptor, so attempts that fail all use the same one.
let kernelDriver: Driver | undefined;

/**
 * Takes the kernel's user channel. Unlike a raw socket it is exclusive, so bluetoothd cannot answer
 * the wallet in Lintel's place, and may keep running for other adapters. It needs the adapter down.
 */
async function openKernelAdapter(index: number, listener: TransportListener): Promise<Transport> {
  const driver = (kernelDriver ??= createDriver('native'));
  try {
    driver.bindUser(index);
  } catch (error) {
    if (problemFrom(error).code !== 'adapter-busy') throw error;
    await promisify(execFile)('hciconfig', [`hci${index}`, 'down'], { timeout: RESET_TIMEOUT_MS }).catch(() => {
      throw error;
    });
    driver.bindUser(index);
  }
  const transport = attach(driver, listener);
  driver.start();
  return transport;
}

/** The drivers cannot be closed: a transport lasts as long as its process. */
export function openTransport(device: Device, listener: TransportListener): Promise<Transport> {
  switch (device.kind) {
    case 'socket':
      return openSocket(device.path, listener);
    case 'hci':
      return openKernelAdapter(device.index, listener);
    case 'uart':
      return openDongle('uart', { port: device.port, baudRate: device.baudRate }, listener);
    case 'usb':
      return openDongle('usb', { vid: device.vendor, pid: device.product }, listener);
  }
}
