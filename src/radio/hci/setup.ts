// Prepares a controller beyond what the libraries do, and amends the commands in which they fix a poor value.
import { randomBytes } from 'node:crypto';
import { RadioError } from '../problems.ts';
import type { Multiplexer } from './multiplexer.ts';
import { ADDRESS_TYPE, COMMAND, FEATURE, PACKET, STATUS, statusOf, uint16 } from './packets.ts';
import { eventLength, FAST_PARAMETERS, LONGEST_PACKETS } from './parameters.ts';

export interface ControllerSetup {
  /** The first 16 bits of its LE features. */
  features: number;
  /** The multiplexer as the libraries get it. */
  forLibraries: Pick<Multiplexer, 'attach'>;
  /** Rejects if the controller has lost its setup. Some do so without a word, when USB power is saved or in sleep. */
  check(): Promise<void>;
}

const BLUETOOTH_4_0 = 6;
/** The five events of Bluetooth 4.0, and Remote Connection Parameter Request. */
const LE_EVENT_MASK = 0x3f;
/** 30 ms in each 60 ms, in units of 0.625 ms. noble listens without a pause, which leaves no time to advertise. */
const SCAN_INTERVAL_AND_WINDOW = [...uint16(96), ...uint16(48)];

/** Least significant byte first. The two top bits mark it as static (Core, Vol 6, Part B, §1.3.2.1). */
const randomStaticAddress = () => [...randomBytes(5), randomBytes(1).readUInt8() | 0xc0];

function amend(packet: Buffer, ownAddressType: number): Buffer {
  if (packet[0] !== PACKET.command) return packet;
  const parameters = packet.subarray(4);
  switch (packet.readUInt16LE(1)) {
    case COMMAND.setLeEventMask:
      parameters[0] = LE_EVENT_MASK;
      break;
    case COMMAND.setAdvertisingParameters:
      parameters[5] = ownAddressType;
      break;
    case COMMAND.setScanParameters:
      parameters.set([...SCAN_INTERVAL_AND_WINDOW, ownAddressType], 1);
      break;
    case COMMAND.connect:
      parameters.set([ownAddressType, ...FAST_PARAMETERS, ...eventLength(FAST_PARAMETERS)], 12);
  }
  return packet;
}

export async function setUpController(multiplexer: Multiplexer): Promise<ControllerSetup> {
  /** What a command returns after its status, unless it is refused. */
  async function ask(opcode: number, parameters?: number[]): Promise<Buffer | undefined> {
    const event = await multiplexer.command(opcode, parameters);
    return statusOf(event) === STATUS.success ? event.subarray(7) : undefined;
  }

  // A predecessor that was killed leaves its links and its advertisement behind.
  await ask(COMMAND.reset);
  const [version = 0] = (await ask(COMMAND.readVersion)) ?? [];
  const features = version >= BLUETOOTH_4_0 ? (await ask(COMMAND.readLeFeatures))?.readUInt16LE() : undefined;
  if (features === undefined) throw new RadioError('adapter-unsupported', 'The adapter has no Bluetooth Low Energy.');

  // Some dongles have no public address, and a phone that is bonded with the laptop's would ask for a key.
  const isRandom = (await ask(COMMAND.setRandomAddress, randomStaticAddress())) !== undefined;
  const ownAddressType = isRandom ? ADDRESS_TYPE.random : ADDRESS_TYPE.public;

  const hasDataLength = (features & FEATURE.dataLength) !== 0;
  if (hasDataLength) await ask(COMMAND.writeDefaultDataLength, LONGEST_PACKETS);
  // The default data length is the one setting of Lintel's that can be read back.
  const probe = async () => (await ask(hasDataLength ? COMMAND.readDefaultDataLength : COMMAND.readVersion))?.join();
  const asSetUp = await probe();

  return {
    features,
    forLibraries: {
      attach(role, receiver) {
        const write = multiplexer.attach(role, receiver);
        return (packet) => write(amend(packet, ownAddressType));
      },
    },
    async check() {
      if ((await probe()) !== asSetUp) throw new RadioError('not-responding', 'The controller has reset itself.');
    },
  };
}
