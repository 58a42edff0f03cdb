// HCI packets with their H4 type byte (Bluetooth Core, Vol 4, Parts A and E).

export const PACKET = { command: 0x01, acl: 0x02, event: 0x04 } as const;

export const EVENT = {
  disconnected: 0x05,
  commandComplete: 0x0e,
  commandStatus: 0x0f,
  hardwareError: 0x10,
  packetsCompleted: 0x13,
  le: 0x3e,
  vendor: 0xff,
} as const;

export const LE_EVENT = {
  connected: 0x01,
  advertisingReport: 0x02,
  connectionUpdated: 0x03,
  remoteFeatures: 0x04,
  longTermKeyRequest: 0x05,
  parameterRequest: 0x06,
} as const;

/** Bits of a controller's LE features (Vol 6, Part B, §4.6). */
export const FEATURE = { dataLength: 1 << 5, phy2M: 1 << 8 } as const;
export const ADDRESS_TYPE = { public: 0x00, random: 0x01 } as const;
export const ROLE = { central: 0x00, peripheral: 0x01 } as const;

/** Every command that Lintel, bleno and noble need. */
export const COMMAND = {
  disconnect: 0x0406,
  setEventMask: 0x0c01,
  reset: 0x0c03,
  readLeHostSupport: 0x0c6c,
  writeLeHostSupport: 0x0c6d,
  readVersion: 0x1001,
  readBufferSize: 0x1005,
  readAddress: 0x1009,
  readRssi: 0x1405,
  setLeEventMask: 0x2001,
  readLeBufferSize: 0x2002,
  readLeFeatures: 0x2003,
  setRandomAddress: 0x2005,
  setAdvertisingParameters: 0x2006,
  setAdvertisingData: 0x2008,
  setScanResponse: 0x2009,
  setAdvertisingEnable: 0x200a,
  setScanParameters: 0x200b,
  setScanEnable: 0x200c,
  connect: 0x200d,
  cancelConnect: 0x200e,
  updateConnection: 0x2013,
  readRemoteFeatures: 0x2016,
  refuseLongTermKey: 0x201b,
  acceptParameters: 0x2020,
  refuseParameters: 0x2021,
  setDataLength: 0x2022,
  readDefaultDataLength: 0x2023,
  writeDefaultDataLength: 0x2024,
  setPhy: 0x2032,
} as const;

export const STATUS = {
  success: 0x00,
  unknownCommand: 0x01,
  unknownConnection: 0x02,
  supervisionTimeout: 0x08,
  disallowed: 0x0c,
  invalidParameters: 0x12,
  endedByUser: 0x13,
  endedLocally: 0x16,
  unsupportedByPeer: 0x1a,
  unacceptableParameters: 0x3b,
  notEstablished: 0x3e,
} as const;

export const uint16 = (value: number): number[] => [value & 0xff, value >> 8];
export const handleAt = (packet: Buffer, offset: number): number => packet.readUInt16LE(offset) & 0x0fff;

export const commandPacket = (opcode: number, parameters: number[] = []): Buffer =>
  Buffer.of(PACKET.command, ...uint16(opcode), parameters.length, ...parameters);

export const eventPacket = (code: number, parameters: number[]): Buffer =>
  Buffer.of(PACKET.event, code, parameters.length, ...parameters);

export const commandComplete = (opcode: number, result: number[]): Buffer =>
  eventPacket(EVENT.commandComplete, [1, ...uint16(opcode), ...result]);

export const commandStatus = (opcode: number, status: number): Buffer =>
  eventPacket(EVENT.commandStatus, [status, 1, ...uint16(opcode)]);

/** The status in a Command Complete or Command Status event. */
export const statusOf = (event: Buffer): number | undefined => event[event[1] === EVENT.commandStatus ? 3 : 6];

function packetLength(bytes: Buffer): number {
  switch (bytes[0]) {
    case PACKET.command:
      return bytes.length < 4 ? Infinity : 4 + bytes.readUInt8(3);
    case PACKET.acl:
      return bytes.length < 5 ? Infinity : 5 + bytes.readUInt16LE(3);
    case PACKET.event:
      return bytes.length < 3 ? Infinity : 3 + bytes.readUInt8(2);
    default:
      throw new Error('The other end does not speak HCI (H4).');
  }
}

/** Cuts a byte stream into packets. H4 cannot find its place again, so an unknown type throws. */
export function packetReader(onPacket: (packet: Buffer) => void): (bytes: Buffer) => void {
  let held: Buffer = Buffer.alloc(0);
  return (bytes) => {
    held = held.length > 0 ? Buffer.concat([held, bytes]) : bytes;
    while (held.length > 0) {
      const length = packetLength(held);
      if (held.length < length) return;
      const packet = held.subarray(0, length);
      held = held.subarray(length);
      onPacket(packet);
    }
  };
}
