import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandPacket, eventPacket, packetReader } from '../../src/radio/hci/packets.ts';
import { formatDevice, parseRadioSpec } from '../../src/radio/spec.ts';
import { damagedText, fuzz } from '../support/fuzz.ts';

const body = fc.array(fc.nat(255), { maxLength: 255 });
const packet = fc.oneof(
  body.map((bytes) => commandPacket(0x2008, bytes)),
  body.map((bytes) => eventPacket(0x3e, bytes)),
  body.map((bytes) => Buffer.of(2, 0, 0, bytes.length, 0, ...bytes)),
);

test('packets come out of a stream whole, wherever it is cut', () =>
  fuzz(fc.tuple(fc.array(packet), fc.integer({ min: 1, max: 40 })), ([packets, step]) => {
    const [stream, found] = [Buffer.concat(packets), []];
    const read = packetReader((each) => found.push(each.toString('hex')));
    for (let at = 0; at < stream.length; at += step) read(stream.subarray(at, at + step));
    expect(found).toEqual(packets.map((each) => each.toString('hex')));
  }));

test('a --radio value names adapters that can be written again, or is refused', () =>
  fuzz(damagedText('hci:0,hci:1', 'uart:/dev/ttyACM0@115200', 'usb:0a12:0001', 'socket:/run/a.sock'), (spec) => {
    let devices;
    try {
      devices = parseRadioSpec(spec);
    } catch (error) {
      return error.code === 'bad-spec';
    }
    expect(devices.flatMap((device) => parseRadioSpec(formatDevice(device)))).toEqual(devices);
  }));
