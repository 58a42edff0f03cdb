// Which adapters are plugged in, by name. Nothing is opened: a serial port may be a barcode scanner's.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDriver, type ListedDevice } from './hci/drivers.ts';
import { kernelAdapters, namesIn, THIS_SYSTEM, type System } from './locate.ts';
import { DEFAULT_BAUD_RATE, formatDevice } from './spec.ts';

export interface FoundAdapter {
  /** The `--radio` value that chooses it. */
  radio: string;
  kind: 'hci' | 'uart' | 'usb';
  name: string;
}

export interface Survey {
  adapters: FoundAdapter[];
  /** Which dongle to bring, where the computer's own Bluetooth cannot serve. */
  dongleNeeded?: string;
}

type Lister = (kind: 'uart' | 'usb') => ListedDevice[] | Promise<ListedDevice[]>;

const SERIAL_DONGLE = 'a Nordic nRF52840 USB dongle with Zephyr’s hci_uart firmware';
const DONGLE_NEEDED: Partial<Record<NodeJS.Platform, string>> = {
  win32:
    `Windows’s own Bluetooth cannot talk to wallets. Before the event, get ${SERIAL_DONGLE}. ` +
    'A CSR8510 or Broadcom BCM20702 dongle also serves, once its driver is replaced with WinUSB.',
  darwin:
    `A Mac’s own Bluetooth cannot talk to wallets. Before the event, get ${SERIAL_DONGLE}. ` +
    'Ordinary USB Bluetooth dongles do not work on a Mac.',
};

/** By USB vendor id. */
const MAKERS: Partial<Record<number, string>> = {
  0x0403: 'FTDI',
  0x0489: 'Foxconn',
  0x050d: 'Belkin',
  0x0a12: 'CSR',
  0x0a5c: 'Broadcom',
  0x0b05: 'ASUS',
  0x0cf3: 'Qualcomm',
  0x10c4: 'Silicon Labs',
  0x1286: 'Marvell',
  0x1366: 'SEGGER',
  0x1915: 'Nordic',
  0x1a86: 'WCH',
  0x2fe3: 'Zephyr',
  0x303a: 'Espressif',
  0x413c: 'Dell',
  0x8087: 'Intel',
};

const usbId = (id: number | string = 0) => (typeof id === 'string' ? parseInt(id, 16) : id);
const makerOf = (vendor: number | string | undefined) => MAKERS[usbId(vendor)] ?? 'USB';

const serialPort = (port: string, name: string): FoundAdapter => ({
  radio: formatDevice({ kind: 'uart', port, baudRate: DEFAULT_BAUD_RATE }),
  kind: 'uart',
  name,
});

function kernelAdapter(index: number, system: System): FoundAdapter {
  function usbAttribute(name: string): string {
    // Not joined, which would fold the ".." before the kernel follows the link to the USB interface.
    const path = `${join(system.adapters, `hci${index}`, 'device')}/../${name}`;
    return existsSync(path) ? readFileSync(path, 'utf8').trim() : '';
  }
  const vendor = usbAttribute('idVendor');
  const isBuiltIn = !vendor || usbAttribute('removable') === 'fixed';
  const name = isBuiltIn ? 'Built-in Bluetooth' : usbAttribute('product') || `${makerOf(vendor)} Bluetooth adapter`;
  return { radio: formatDevice({ kind: 'hci', index }), kind: 'hci', name };
}

/** udev's links keep their names when a replugged dongle gets another ttyACM number. */
function linuxSerialPorts({ serialPorts }: System): FoundAdapter[] {
  return namesIn(serialPorts).map((link) => {
    const name = link.replace(/^usb-|(_[\dA-F]{4,})?-if\d+(-port\d+)?$/gi, '').replaceAll('_', ' ');
    return serialPort(join(serialPorts, link), name);
  });
}

async function dongles(platform: NodeJS.Platform, list: Lister): Promise<FoundAdapter[]> {
  // A driver that cannot list has nothing to offer, and the other may.
  const listed = (kind: 'uart' | 'usb') => Promise.try(list, kind).catch(() => []);
  const ports = (await listed('uart')).flatMap(({ path, idVendor }) =>
    path && idVendor ? serialPort(path, `${makerOf(idVendor)} serial dongle`) : [],
  );
  const usb = (platform === 'win32' ? await listed('usb') : []).map(({ idVendor, idProduct }): FoundAdapter => {
    const radio = formatDevice({ kind: 'usb', vendor: usbId(idVendor), product: usbId(idProduct) });
    return { radio, kind: 'usb', name: `${makerOf(idVendor)} Bluetooth dongle` };
  });
  // Two dongles of one model have the same ids.
  return [...new Map([...ports, ...usb].map((adapter) => [adapter.radio, adapter])).values()];
}

export async function surveyAdapters(
  system: System = THIS_SYSTEM,
  list: Lister = (kind) => createDriver(kind).getDeviceList(),
): Promise<Survey> {
  if (system.platform !== 'linux') {
    return { adapters: await dongles(system.platform, list), dongleNeeded: DONGLE_NEEDED[system.platform] };
  }
  const known = kernelAdapters(system).map((index) => kernelAdapter(index, system));
  return { adapters: [...known, ...linuxSerialPorts(system)] };
}
