// A phone's host written straight on HCI, with neither library in it. It asks for nothing unless a test does.
import { once } from 'node:events';
import { connect } from 'node:net';
import { CHANNEL, fragments, frameReader } from '../../src/radio/hci/l2cap.ts';
import { commandPacket, uint16 } from '../../src/radio/hci/packets.ts';
import { readPackets } from '../../src/radio/hci/socket.ts';

/** 45 ms, as Android connects. */
const OWN_PARAMETERS = [36, 36, 0, 500].flatMap(uint16);
const hexOf = (bytes) => Buffer.from(bytes).reverse().toString('hex');

export async function startBarePhone(air, { grantsInterval = true } = {}) {
  const socket = connect(air.spec.slice('socket:'.length));
  await once(socket, 'connect');
  const [unread, waiting, listeners, read] = [[], new Set(), [], frameReader()];
  let ended;

  /** Takes the oldest event or frame that matches, now or when it comes. */
  function next(matches) {
    const at = unread.findIndex(matches);
    return at < 0
      ? new Promise((resolve) => waiting.add({ matches, resolve }))
      : Promise.resolve(unread.splice(at, 1)[0]);
  }
  const event = async (code, leCode) =>
    (await next(({ event }) => event?.[1] === code && (leCode === undefined || event[3] === leCode))).event;
  const frame = async (on, matches = () => true) =>
    (await next(({ channel, payload }) => channel === on && matches(payload))).payload;
  const command = (opcode, ...parameters) => socket.write(commandPacket(opcode, parameters.flat()));
  // It has one link, and the virtual controller counts handles from 0.
  const send = (channel, bytes) =>
    socket.write(Buffer.concat(fragments(0, { channel, payload: Buffer.from(bytes) }, 'host', 27)));

  function grantOrDecline(request) {
    send(CHANNEL.signalling, [0x13, request[1], 2, 0, grantsInterval ? 0 : 1, 0]);
    if (grantsInterval) command(0x2013, 0, 0, [...request.subarray(4)], 0, 0, 0, 0);
  }

  readPackets(socket, (packet) => {
    const item = packet[0] === 4 ? { event: packet } : read(packet);
    if (!item || item.event?.[1] === 0x13) return;
    if (item.event?.[1] === 0x05) ended.resolve(packet[6]);
    if (item.channel === CHANNEL.signalling && item.payload[0] === 0x12) return grantOrDecline(item.payload);
    if (item.channel === CHANNEL.att && item.payload[0] === 0x1b)
      return listeners.forEach((each) => each(item.payload));
    const waiter = waiting.values().find(({ matches }) => matches(item));
    if (waiting.delete(waiter)) waiter.resolve(item);
    else unread.push(item);
  });

  function request(...pdu) {
    send(CHANNEL.att, pdu.flat());
    return frame(CHANNEL.att, ([code, about]) => code === pdu[0] + 1 || (code === 1 && about === pdu[0]));
  }

  /** The type and address of an advertiser, and its two packets. */
  async function sight() {
    unread.length = 0;
    command(0x200c, 1, 0);
    const [first, second] = [await event(0x3e, 2), await event(0x3e, 2)];
    command(0x200c, 0, 0);
    return { peer: [...first.subarray(6, 13)], packets: [first, second].map((each) => each.subarray(14, -1)) };
  }

  async function linked() {
    const connection = await event(0x3e, 1);
    const handles = {};
    return {
      connection,
      closed: ended.promise,
      close: () => command(0x0406, 0, 0, 0x13),
      async discover() {
        for (let from = 1; ;) {
          const reply = await request(0x08, uint16(from), 0xff, 0xff, 0x03, 0x28);
          if (reply[0] === 1) return Object.keys(handles);
          for (let at = 2; at < reply.length; at += reply[1]) {
            handles[hexOf(reply.subarray(at + 5, at + reply[1]))] = from = reply.readUInt16LE(at + 3);
          }
        }
      },
      requestMtu: async (mtu) => Math.min(mtu, (await request(0x02, uint16(mtu))).readUInt16LE(1)),
      write: async (uuid, value) => void send(CHANNEL.att, [0x52, ...uint16(handles[uuid]), ...value]),
      onNotification: (listener) =>
        listeners.push((pdu) => {
          listener(
            Object.keys(handles).find((uuid) => handles[uuid] === pdu.readUInt16LE(1)),
            pdu.subarray(3),
          );
        }),
    };
  }

  return {
    ...{ command, send, event, frame, request, sight, unread },
    connect(peer) {
      ended = Promise.withResolvers();
      command(0x200d, 96, 0, 48, 0, 0, peer, 0, OWN_PARAMETERS, 0, 0, 0, 0);
      return linked();
    },
    /** Advertises a 16-bit service, and resolves when a central has connected. */
    advertise(service) {
      ended = Promise.withResolvers();
      command(0x2008, 4, 3, 3, uint16(parseInt(service, 16)));
      command(0x200a, 1);
      return linked();
    },
    close: () => void socket.destroy(),
  };
}
