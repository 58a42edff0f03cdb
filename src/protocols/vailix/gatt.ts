// What Vailix puts on the air.
import type { Offer, Sighting } from '../../radio/types.ts';
import { KEY_BYTES, prefixOf, RPI_BYTES, type Identity } from './identity.ts';

const characteristic = (last: number) => `a1b2c3d4e5f67890abcdef123456789${last}`;

/** These stay the same when the service's UUID is changed. */
export const UUID = {
  rpiOut: characteristic(1),
  rpiIn: characteristic(2),
  metaOut: characteristic(3),
  metaIn: characteristic(4),
};

const AD_TYPE = { serviceList: 0x07, serviceData: 0x21 } as const;
const FLAGS = Buffer.from('020106', 'hex');

const structure = (type: number, data: Buffer) => Buffer.concat([Buffer.of(data.length + 1, type), data]);

export function offerOf({ rpi, metadataKey }: Identity, service: string): Offer {
  const uuid = Buffer.from(service, 'hex').reverse();
  // A shipped scanner gets service data as base64 and takes that text for hex, so only this gives it the right name.
  const prefix = Buffer.from(prefixOf(rpi), 'base64');
  return {
    advertisement: Buffer.concat([FLAGS, structure(AD_TYPE.serviceList, uuid)]),
    scanResponse: structure(AD_TYPE.serviceData, Buffer.concat([uuid, prefix])),
    service,
    characteristics: [
      { uuid: UUID.rpiOut, properties: ['read'], value: Buffer.from(rpi, 'hex') },
      { uuid: UUID.rpiIn, properties: ['write'], lengths: [RPI_BYTES, 2 * RPI_BYTES] },
      { uuid: UUID.metaOut, properties: ['read'], value: Buffer.from(metadataKey, 'hex') },
      { uuid: UUID.metaIn, properties: ['write'], lengths: [KEY_BYTES, 2 * KEY_BYTES] },
    ],
  };
}

/** The RPI prefix in Lintel's form, or in the plan's: 8 raw bytes and perhaps a byte of flags. */
export function advertisedPrefix(
  { serviceData, manufacturerData }: Pick<Sighting, 'serviceData' | 'manufacturerData'>,
  service: string,
): string | undefined {
  const data = Buffer.from(serviceData[service] ?? manufacturerData ?? []);
  if (data.length === 8 || data.length === 9) return data.toString('hex', 0, 8);
  return /^[0-9a-f]{16}$/.exec(data.toString('base64'))?.[0];
}
