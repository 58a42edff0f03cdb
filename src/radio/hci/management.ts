// Linux's Bluetooth management socket (BlueZ, doc/mgmt-api.txt): each adapter's address, and its power switch.
import { RadioError } from '../problems.ts';
import { createDriver } from './drivers.ts';
import { uint16 } from './packets.ts';

export interface AdapterInfo {
  index: number;
  /** Absent if it has no public one. */
  address?: string;
  hasLowEnergy: boolean;
  isPowered: boolean;
}

export interface Management {
  /** Leaves out an adapter that a program has taken. */
  list(): Promise<AdapterInfo[]>;
  describe(index: number): Promise<AdapterInfo | undefined>;
  /** The kernel may refuse: `describe` tells. */
  setPowered(index: number, isPowered: boolean): Promise<void>;
}

const OPERATION = { readIndexList: 0x0003, readInfo: 0x0004, setPowered: 0x0005 } as const;
const ANSWER_EVENTS = [0x0001, 0x0002];
const SETTING = { powered: 1 << 0, lowEnergy: 1 << 9 } as const;
const NO_INDEX = 0xffff;
const ANSWER_TIMEOUT_MS = 5_000;

export function openManagement(): Management {
  const driver = createDriver('native');
  // The driver reports a socket that cannot be made as an event, which throws while nobody listens.
  driver.bindControl();
  // A write that fails gets no answer, which is reported.
  driver.on('error', () => undefined);
  driver.start();

  /** What the command returns, unless it is refused. */
  function ask(operation: number, index: number, parameters: number[] = []): Promise<Buffer | undefined> {
    const { promise, resolve, reject } = Promise.withResolvers<Buffer | undefined>();
    const silence = new RadioError('not-responding', 'The kernel did not answer about its Bluetooth adapters.');
    const timer = setTimeout(reject, ANSWER_TIMEOUT_MS, silence);
    function hear(event: Buffer): void {
      if (!ANSWER_EVENTS.includes(event.readUInt16LE(0))) return;
      if (event.readUInt16LE(2) !== index || event.readUInt16LE(6) !== operation) return;
      resolve(event[8] === 0 ? event.subarray(9) : undefined);
    }
    driver.on('data', hear);
    driver.write(Buffer.from([...[operation, index, parameters.length].flatMap(uint16), ...parameters]));
    return promise.finally(() => {
      clearTimeout(timer);
      driver.off('data', hear);
    });
  }

  async function describe(index: number): Promise<AdapterInfo | undefined> {
    const info = await ask(OPERATION.readInfo, index);
    if (!info) return undefined;
    const address = info.subarray(0, 6);
    return {
      index,
      address: address.some(Boolean) ? address.toString('hex') : undefined,
      hasLowEnergy: (info.readUInt32LE(9) & SETTING.lowEnergy) !== 0,
      isPowered: (info.readUInt32LE(13) & SETTING.powered) !== 0,
    };
  }

  return {
    describe,
    async list() {
      const indexes = (await ask(OPERATION.readIndexList, NO_INDEX)) ?? Buffer.alloc(2);
      const each = Array.from({ length: indexes.readUInt16LE() }, (_, at) =>
        describe(indexes.readUInt16LE(2 + 2 * at)),
      );
      return (await Promise.all(each)).flatMap((info) => info ?? []);
    },
    async setPowered(index, isPowered) {
      await ask(OPERATION.setPowered, index, [Number(isPowered)]);
    },
  };
}
