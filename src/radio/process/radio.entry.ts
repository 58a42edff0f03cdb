// The radio process. bleno is a singleton, neither library can be shut down, and both read a stranger's packets
// with few checks, so they run here, where failing means exiting. It holds no key and is sent no credential in clear.
import { once, type EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createMultiplexer } from '../hci/multiplexer.ts';
import { COMMAND, STATUS } from '../hci/packets.ts';
import { openTransport } from '../hci/transport.ts';
import type { FromRadio } from '../messages.ts';
import { problemFrom, RadioError } from '../problems.ts';
import type { Device } from '../spec.ts';
import { serveCentral } from './central.ts';
import { loadBleno, loadNoble } from './libraries.ts';
import { servePeripheral } from './peripheral.ts';
import { connectToStation } from './station.ts';

const BLUETOOTH_4_0 = 6;
const LAST_RESET_MS = 300;

const station = connectToStation();
const send = (message: FromRadio) => station.send(message);
let beforeExit = (): Promise<unknown> => Promise.resolve();

function fail(error: unknown): void {
  station.send({ type: 'problem', problem: problemFrom(error) }, () => process.exit(1));
}

async function poweredOn(library: EventEmitter): Promise<void> {
  const [state] = (await once(library, 'stateChange')) as [string];
  if (state !== 'poweredOn') throw new RadioError('not-responding', `The adapter's state is "${state}".`);
}

async function start(device: Device): Promise<void> {
  const multiplexer = createMultiplexer((packet) => transport.write(packet), fail);
  const transport = await openTransport(device, { packet: (packet) => multiplexer.receive(packet), lost: fail });

  // A predecessor that was killed leaves its links and its advertisement behind.
  await multiplexer.command(COMMAND.reset);
  const [, , , , , , status, version = 0] = await multiplexer.command(COMMAND.readVersion);
  if (status !== STATUS.success || version < BLUETOOTH_4_0) {
    throw new RadioError('adapter-unsupported', 'The adapter has no Bluetooth Low Energy.');
  }

  const blenoLibrary = loadBleno(multiplexer);
  const nobleLibrary = loadNoble(multiplexer);
  await Promise.all([poweredOn(blenoLibrary.bleno), poweredOn(nobleLibrary.noble)]);
  const peripheral = servePeripheral(blenoLibrary, send, fail);
  const central = serveCentral(nobleLibrary, send);

  station.onMessage((message) => {
    switch (message.type) {
      // Asking the controller is the only way to notice some adapters going away.
      case 'ping':
        return void multiplexer.command(COMMAND.readVersion).then(() => send({ type: 'pong' }));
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
  beforeExit = () => Promise.race([multiplexer.command(COMMAND.reset), sleep(LAST_RESET_MS)]);
  send({ type: 'ready' });
}

station.onStop(() => void beforeExit().then(() => process.exit(0)));
process.on('uncaughtException', fail);
start(JSON.parse(process.env.LINTEL_RADIO_DEVICE ?? '') as Device).catch(fail);
