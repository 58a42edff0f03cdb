// The radio service: the one part of Lintel that may hold privileges. It relays HCI between an adapter and one
// station, and reads nothing that comes over the air: bleno and noble run on the station's side, unprivileged.
import { once } from 'node:events';
import { chmod, lstat, rm } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';
import { COMMAND, commandComplete, commandPacket, EVENT, PACKET, STATUS } from './hci/packets.ts';
import { readPackets, refusalPacket, writePacket } from './hci/socket.ts';
import { openTransport } from './hci/transport.ts';
import type { Transport } from './hci/types.ts';
import { problem, problemFrom, RadioError, type RadioProblem } from './problems.ts';
import type { Device } from './spec.ts';

/** A station gets Low Energy and no more: no vendor commands, no firmware, no classic Bluetooth. */
const ALLOWED = new Set<number>(Object.values(COMMAND));
const OWNER_AND_GROUP = 0o660;
const RESET_TIMEOUT_MS = 2_000;

export interface RadioService {
  /** Settles if an adapter other than the kernel's goes away. The process should then exit and be restarted. */
  lost: Promise<RadioProblem>;
  close(): Promise<void>;
}

/** Removes what a killed service left behind, and nothing else. */
async function clearStaleSocket(path: string): Promise<void> {
  const stats = await lstat(path).catch(() => undefined);
  if (!stats) return;
  if (!stats.isSocket()) throw new RadioError('bad-spec', `${path} exists and is not a socket.`);
  const probe = connect({ path });
  const answered = await once(probe, 'connect').then(Boolean, () => false);
  probe.destroy();
  if (answered) throw new RadioError('adapter-busy', `Another service is listening on ${path}.`);
  await rm(path);
}

export async function startRadioService(device: Device, path: string): Promise<RadioService> {
  const lost = Promise.withResolvers<RadioProblem>();
  let transport: Transport | undefined;
  let station: Socket | undefined;
  let relay: ((packet: Buffer) => void) | undefined;
  let skipReset: (() => void) | undefined;
  let idle = Promise.resolve();
  let address: string | undefined;

  /** Stays open for the station's first command, so that the station reads the reason before it sees the end. */
  function refuse(socket: Socket, reason: RadioProblem): void {
    socket.resume().write(refusalPacket(reason));
    socket.setTimeout(RESET_TIMEOUT_MS, () => socket.destroy());
  }

  /** Ends the links and the advertisement of a station that has gone. */
  function reset(adapter: Transport): Promise<void> {
    return new Promise((resolve) => {
      setTimeout(resolve, RESET_TIMEOUT_MS).unref();
      skipReset = resolve;
      relay = (packet) => {
        const isCompletion = packet[0] === PACKET.event && packet[1] === EVENT.commandComplete;
        if (isCompletion && packet.readUInt16LE(4) === COMMAND.reset) resolve();
      };
      adapter.write(commandPacket(COMMAND.reset));
    });
  }

  /** The computer has its Bluetooth whenever no station does. */
  async function giveBack(): Promise<void> {
    const adapter = transport;
    if (!adapter) return;
    await reset(adapter);
    if (!adapter.close) return;
    transport = undefined;
    await adapter.close();
  }

  function adapterLost(error: Error): void {
    const reason = problemFrom(error);
    skipReset?.();
    if (device.kind !== 'hci') lost.resolve(reason);
    else if (station) refuse(station, reason);
  }

  async function serve(socket: Socket): Promise<void> {
    await idle;
    const adapter = (transport ??= await openTransport(device.kind === 'hci' ? { ...device, address } : device, {
      packet: (packet) => relay?.(packet),
      lost: adapterLost,
    }));
    address = adapter.address ?? address;
    if (socket.destroyed) return;
    relay = (packet) => writePacket(socket, packet);
    readPackets(socket, (packet) => {
      const opcode = packet.readUInt16LE(1);
      if (packet[0] === PACKET.acl || (packet[0] === PACKET.command && ALLOWED.has(opcode))) adapter.write(packet);
      else writePacket(socket, commandComplete(opcode, [STATUS.unknownCommand]));
    });
  }

  const server = createServer((socket) => {
    socket.on('error', () => undefined);
    if (station) {
      refuse(socket, problem('adapter-busy', 'Another station is using the radio service.'));
      return;
    }
    station = socket;
    const serving = serve(socket).catch((error: unknown) => refuse(socket, problemFrom(error)));
    socket.on('close', () => {
      station = undefined;
      idle = serving.then(giveBack).catch((error: unknown) => lost.resolve(problemFrom(error)));
    });
  });

  await clearStaleSocket(path);
  await once(server.listen({ path }), 'listening');
  if (process.platform !== 'win32') await chmod(path, OWNER_AND_GROUP);

  return {
    lost: lost.promise,
    async close() {
      const left = station && new Promise((resolve) => station?.destroy().on('close', resolve));
      await Promise.all([left, new Promise((resolve) => server.close(resolve))]);
      await idle;
    },
  };
}
