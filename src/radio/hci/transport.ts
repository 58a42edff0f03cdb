// Every kind of adapter as the same pipe of HCI packets.
import { once } from 'node:events';
import { connect } from 'node:net';
import { RadioError } from '../problems.ts';
import type { Device } from '../spec.ts';
import { createDriver } from './drivers.ts';
import { borrowKernelAdapter } from './kernel.ts';
import { readPackets, readRefusal, writePacket } from './socket.ts';
import type { Transport, TransportListener } from './types.ts';

const RESET_TIMEOUT_MS = 5_000;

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
  driver.on('data', (packet: Buffer) => listener.packet(packet));
  driver.on('error', (error: Error) => listener.lost(error));
  return { write: (packet) => driver.write(packet) };
}

export function openTransport(device: Device, listener: TransportListener): Promise<Transport> {
  switch (device.kind) {
    case 'socket':
      return openSocket(device.path, listener);
    case 'hci':
      return borrowKernelAdapter(device, listener);
    case 'uart':
      return openDongle('uart', { port: device.port, baudRate: device.baudRate }, listener);
    case 'usb':
      return openDongle('usb', { vid: device.vendor, pid: device.product }, listener);
  }
}
