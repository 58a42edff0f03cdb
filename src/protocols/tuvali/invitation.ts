// The QR code and the advertisement that it points to.
import { TuvaliError } from './errors.ts';
import { SCAN_RESPONSE_SERVICE, SERVICE } from './gatt.ts';
import type { ServiceData } from './ports.ts';

// Inji routes on this prefix case-sensitively, so the URI must never pass through `URL`.
const SCHEME = 'OPENID4VP://';
const KEY_PREFIX_BYTES = 5;
const KEY_BYTES = 32;
// 14 bytes fill the advertisement. Android reads "+" as a space and iOS does not, so names need no escaping.
export const NAME = /^[A-Za-z0-9_-]{1,14}$/;

/** All that a wallet takes from the QR code: the rest of the key comes from the scan response. */
export interface Invitation {
  name: string;
  keyPrefix: Buffer;
}

const isTuvaliUri = (text: string): boolean => text.startsWith(SCHEME);

export function formatUri(name: string, publicKey: Buffer): string {
  if (!NAME.test(name)) {
    throw new TuvaliError('TVV_UNK_001', 'A Bluetooth name is 1 to 14 letters, digits, "_" or "-".');
  }
  return `${SCHEME}connect?name=${name}&key=${publicKey.toString('hex')}`;
}

export function parseUri(uri: string): Invitation {
  if (!isTuvaliUri(uri)) throw new TuvaliError('TVW_CON_001', `A Bluetooth invitation starts with ${SCHEME}.`);
  const query = new URLSearchParams(uri.slice(uri.indexOf('?') + 1));
  const name = query.get('name');
  const key = query.get('key');
  if (!name) throw new TuvaliError('TVW_CON_001', 'The invitation has no name.');
  if (!key || !/^(?:[0-9a-f]{2}){5,}$/i.test(key)) {
    throw new TuvaliError('TVW_CON_001', 'The invitation has no key in hexadecimal.');
  }
  return { name, keyPrefix: Buffer.from(key, 'hex').subarray(0, KEY_PREFIX_BYTES) };
}

const identifier = ({ name, keyPrefix }: Invitation) => Buffer.concat([Buffer.from(`${name}_`), keyPrefix]);

function serviceData(uuid: string, data: Buffer): Buffer {
  return Buffer.concat([Buffer.of(data.length + 3, 0x16), Buffer.from(uuid, 'hex').reverse(), data]);
}

export function advertise(name: string, publicKey: Buffer): { advertisement: Buffer; scanResponse: Buffer } {
  const flagsAndServiceList = Buffer.from('02010603030100', 'hex');
  const keyPrefix = publicKey.subarray(0, KEY_PREFIX_BYTES);
  return {
    advertisement: Buffer.concat([flagsAndServiceList, serviceData(SERVICE, identifier({ name, keyPrefix }))]),
    scanResponse: serviceData(SCAN_RESPONSE_SERVICE, publicKey.subarray(KEY_PREFIX_BYTES)),
  };
}

/** The verifier's whole public key, if this advertiser is the one that the invitation names. */
export function advertisedKey(invitation: Invitation, data: ServiceData): Buffer | undefined {
  const head = data[SERVICE];
  const tail = data[SCAN_RESPONSE_SERVICE];
  if (!head || tail?.length !== KEY_BYTES - KEY_PREFIX_BYTES) return undefined;
  return identifier(invitation).equals(head) ? Buffer.concat([invitation.keyPrefix, tail]) : undefined;
}
