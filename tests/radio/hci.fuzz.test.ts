import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { fragments, frameReader } from '../../src/radio/hci/l2cap.ts';
import { createMultiplexer } from '../../src/radio/hci/multiplexer.ts';
import { answerRequests } from '../../src/radio/hci/requests.ts';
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

test('a frame is joined whole, whatever its fragments’ size and whatever came before', () =>
  fuzz(fc.tuple(body, body, fc.integer({ min: 1, max: 251 })), ([noise, bytes, size]) => {
    const read = frameReader();
    read(Buffer.of(2, 0, 0x20, noise.length, 0, ...noise));
    const frame = { channel: 4, payload: Buffer.from(bytes) };
    expect(fragments(0, frame, 'controller', size).flatMap((each) => read(each) ?? [])).toEqual([frame]);
  }));

test('a frame gets at most one answer, and two stations never answer each other for ever', () =>
  fuzz(
    fc.tuple(fc.nat(1), fc.integer({ min: 4, max: 7 }), fc.nat(0x20), fc.array(fc.nat(255), { maxLength: 14 })),
    ([role, channel, code, rest]) => {
      function answersTo(frame, ownRole) {
        const frames = [];
        const multiplexer = createMultiplexer((sent) => frames.push(sent[0] === 2 && frameReader()(sent)), vi.fn());
        answerRequests(multiplexer);
        multiplexer.receive(eventPacket(0x3e, [1, 0, 0, 0, ownRole, ...Buffer.alloc(14)]));
        multiplexer.receive(fragments(0, frame, 'controller', 27)[0]);
        for (const opcode of [0x0406, 0x2013])
          multiplexer.receive(eventPacket(0x0f, [0, 1, opcode & 255, opcode >> 8]));
        return frames.filter(Boolean);
      }
      const answers = answersTo({ channel, payload: Buffer.of(code, ...rest) }, role);
      expect(answers.length).toBeLessThanOrEqual(1);
      expect(answers.flatMap((answer) => answersTo(answer, 1 - role))).toEqual([]);
    },
  ));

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
