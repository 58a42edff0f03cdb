// The radio process. bleno is a singleton, neither library can be shut down, and both read a stranger's packets
// with few checks, so they run here, where failing means exiting. It holds no key and is sent no credential in clear.
import { once, type EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { watchEstablishment } from '../hci/establishment.ts';
import { createMultiplexer } from '../hci/multiplexer.ts';
import { COMMAND } from '../hci/packets.ts';
import { answerRequests } from '../hci/requests.ts';
import { setUpController } from '../hci/setup.ts';
import { openTransport } from '../hci/transport.ts';
import type { Transport } from '../hci/types.ts';
import type { FromRadio } from '../messages.ts';
import { problemFrom, RadioError } from '../problems.ts';
import type { Device } from '../spec.ts';
import { serveCentral } from './central.ts';
import { loadBleno, loadNoble } from './libraries.ts';
import { createLobby } from './lobby.ts';
import { servePeripheral } from './peripheral.ts';
import { connectToStation } from './station.ts';

const LAST_RESET_MS = 300;

const station = connectToStation();
const send = (message: FromRadio) => station.send(message);
const multiplexer = createMultiplexer((packet) => transport?.write(packet), fail);
let transport: Transport | undefined;
let leaving: Promise<void> | undefined;

const device = JSON.parse(process.env.LINTEL_RADIO_DEVICE ?? '') as Device;
const opening = openTransport(device, { packet: (packet) => multiplexer.receive(packet), lost: fail });

/** Takes Lintel off the air, and gives the adapter back. */
async function leave(isAnswering: boolean): Promise<void> {
  transport = await opening;
  if (isAnswering) await Promise.race([multiplexer.command(COMMAND.reset), sleep(LAST_RESET_MS)]);
  await transport.close?.();
}

function exit(code: number): void {
  leaving ??= leave(code === 0)
    .catch(() => undefined)
    .then(() => process.exit(code));
}

function fail(error: unknown): void {
  if (!leaving) station.send({ type: 'problem', problem: problemFrom(error) }, () => exit(1));
}

/** Ctrl-C and systemd signal every process of the station, and the libraries' own handlers exit at once. */
function leaveOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.removeAllListeners(signal).on(signal, () => exit(0));
}

async function poweredOn(library: EventEmitter): Promise<void> {
  const [state] = (await once(library, 'stateChange')) as [string];
  if (state !== 'poweredOn') throw new RadioError('not-responding', `The adapter's state is "${state}".`);
}

async function start(): Promise<void> {
  transport = await opening;
  const controller = await setUpController(multiplexer);
  answerRequests(multiplexer);
  const established = watchEstablishment(multiplexer, controller.features);
  const lobby = createLobby({ ...multiplexer, ...controller.forLibraries });

  const blenoLibrary = loadBleno(lobby);
  const nobleLibrary = loadNoble(controller.forLibraries);
  await Promise.all([poweredOn(blenoLibrary.bleno), poweredOn(nobleLibrary.noble)]);
  leaveOnSignals();
  const central = serveCentral(nobleLibrary, established, send);
  const peripheral = servePeripheral(blenoLibrary, { lobby, central, send, failed: fail });

  station.onMessage((message) => {
    if (leaving) return;
    switch (message.type) {
      // Asking the controller is the only way to notice some adapters going away.
      case 'ping':
        return void controller.check().then(() => send({ type: 'pong' }), fail);
      case 'offer':
        peripheral.offer(message.offer, message.definition);
        return;
      case 'notify':
        peripheral.notify(message.offer, message.uuid, message.value);
        return;
      case 'close-offer':
        peripheral.close(message.offer);
        return;
      case 'scan':
        central.scan(message.services);
        return;
      case 'call':
        central.call(message.link, message.id, message.call);
        return;
      case 'close-link':
        central.close(message.link);
        return;
    }
  });
  send({ type: 'ready', address: transport.address });
}

station.onStop(() => exit(0));
leaveOnSignals();
process.on('uncaughtException', fail);
start().catch(fail);
