// Borrows an adapter from Linux, through the user channel. Unlike a raw socket that is exclusive, so bluetoothd cannot
// answer the wallet in Lintel's place, and may keep running for other adapters.
import { setTimeout as sleep } from 'node:timers/promises';
import { problemFrom, RadioError } from '../problems.ts';
import { createDriver, type Driver } from './drivers.ts';
import { openManagement, type AdapterInfo, type Management } from './management.ts';
import { COMMAND, commandPacket } from './packets.ts';
import type { Transport, TransportListener } from './types.ts';

const POLL_MS = 100;
const MAX_TAKE_ATTEMPTS = 10;
/** bluetoothd takes a returned adapter for a new one, and switches it on within this many polls if it is going to. */
const BLUETOOTHD_POLLS = 15;

let management: Management | undefined;
// A driver closes its file descriptor only after it has started, so attempts that fail all use the same one.
let unbound: Driver | undefined;
// A stopped driver closes its descriptor again when it is collected, and by then the number is another file's.
const stopped: Driver[] = [];

/** The user channel needs the adapter off, and bluetoothd may switch on one that it has only just found. */
async function bind(driver: Driver, index: number, switchOff: (() => Promise<void>) | undefined): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      driver.bindUser(index);
      return;
    } catch (error) {
      if (!switchOff || attempt === MAX_TAKE_ATTEMPTS || problemFrom(error).code !== 'adapter-busy') throw error;
    }
    if (attempt > 1) await sleep(POLL_MS);
    await switchOff();
  }
}

async function restorePower(kernel: Management, { index, address, isPowered }: AdapterInfo): Promise<void> {
  for (let poll = 0; ; poll++) {
    const now = await kernel.describe(index);
    // It was unplugged.
    if (!now || now.address !== address) return;
    if (now.isPowered || poll === BLUETOOTHD_POLLS) {
      if (now.isPowered !== isPowered) await kernel.setPowered(index, isPowered);
      return;
    }
    await sleep(POLL_MS);
  }
}

/** An adapter that was replugged may have another number, so the one with `address` comes first. */
export async function borrowKernelAdapter(
  wanted: { index: number; address?: string },
  listener: TransportListener,
): Promise<Transport> {
  const kernel = (management ??= openManagement());
  const adapters = await kernel.list();
  const found =
    adapters.find(({ address }) => address !== undefined && address === wanted.address) ??
    adapters.find(({ index }) => index === wanted.index);
  if (found?.hasLowEnergy === false) {
    throw new RadioError('adapter-unsupported', `hci${found.index} has no Bluetooth Low Energy.`);
  }

  const index = found?.index ?? wanted.index;
  const driver = (unbound ??= createDriver('native'));
  try {
    await bind(driver, index, found && (() => kernel.setPowered(index, false)));
  } catch (error) {
    if (found?.isPowered) await kernel.setPowered(index, true);
    throw error;
  }
  unbound = undefined;
  let isOpen = true;
  driver.on('data', (packet: Buffer) => isOpen && listener.packet(packet));
  driver.on('error', (error: Error) => {
    if (!isOpen) return;
    const isUnplugged = /broken pipe|bad state/i.test(error.message);
    listener.lost(isUnplugged ? new RadioError('no-adapter', `hci${index} was unplugged.`) : error);
  });
  driver.start();

  return {
    address: found?.address,
    write(packet) {
      if (isOpen) driver.write(packet);
    },
    async close() {
      if (!isOpen) return;
      isOpen = false;
      // `stop` waits for the driver's thread, which reads for up to a second unless a packet wakes it.
      driver.write(commandPacket(COMMAND.readVersion));
      driver.stop();
      stopped.push(driver);
      if (found) await restorePower(kernel, found);
    },
  };
}
