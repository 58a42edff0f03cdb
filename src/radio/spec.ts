import { RadioError } from './problems.ts';

/** Something that can be opened as an HCI controller. */
export type Device =
  /** `address` is what the adapter turned out to have, and finds it again under another number. */
  | { kind: 'hci'; index: number; address?: string }
  | { kind: 'uart'; port: string; baudRate: number }
  | { kind: 'usb'; vendor: number; product: number }
  | { kind: 'socket'; path: string };

/** `auto` stands for the first (rank 0) or second adapter that the system has at the time. */
export type Adapter = Device | { kind: 'auto'; rank: number };

export const DEFAULT_BAUD_RATE = 1_000_000;
const FORMS = 'off, auto, hci:N, uart:PORT[@BAUD], usb:VID:PID or socket:PATH, or two adapters with a comma between';

function parseDevice(text: string): Device {
  const [, index] = /^hci:(\d{1,3})$/.exec(text) ?? [];
  if (index) return { kind: 'hci', index: Number(index) };
  const [, port, baudRate = DEFAULT_BAUD_RATE] = /^uart:(.+?)(?:@([1-9]\d{3,7}))?$/.exec(text) ?? [];
  if (port) return { kind: 'uart', port, baudRate: Number(baudRate) };
  const [, vendor, product] = /^usb:([\da-f]{4}):([\da-f]{4})$/i.exec(text) ?? [];
  if (vendor && product) return { kind: 'usb', vendor: parseInt(vendor, 16), product: parseInt(product, 16) };
  const [, path] = /^socket:(.+)$/.exec(text) ?? [];
  if (path) return { kind: 'socket', path };
  throw new RadioError('bad-spec', `"${text}" is not a radio. Use ${FORMS}.`);
}

/** The adapters that a `--radio` value names: none, one or two. */
export function parseRadioSpec(spec: string): Adapter[] {
  if (spec === 'off') return [];
  if (spec === 'auto') return [0, 1].map((rank) => ({ kind: 'auto', rank }));
  const parts = spec.split(/,\s*(?=(?:hci|uart|usb|socket):)/);
  if (parts.length > 2) throw new RadioError('bad-spec', 'Lintel uses at most two Bluetooth adapters.');
  // A virtual air gives each of its clients a controller, so a socket may be named twice.
  if (parts[0] === parts[1] && !spec.startsWith('socket:')) {
    throw new RadioError('bad-spec', 'The two Bluetooth adapters must be different ones.');
  }
  return parts.map(parseDevice);
}

export function formatDevice(device: Device): string {
  const hex = (id: number) => id.toString(16).padStart(4, '0');
  switch (device.kind) {
    case 'hci':
      return `hci:${device.index}`;
    case 'uart':
      return `uart:${device.port}${device.baudRate === DEFAULT_BAUD_RATE ? '' : `@${device.baudRate}`}`;
    case 'usb':
      return `usb:${hex(device.vendor)}:${hex(device.product)}`;
    case 'socket':
      return `socket:${device.path}`;
  }
}
