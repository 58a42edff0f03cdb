// What the virtual air does to ATT packets on their way.

export interface Conditions {
  /** The share of long writes that never arrive. Those that must be answered are damaged instead. */
  loss: number;
  /** The share of long writes that arrive with one bit flipped. */
  corruption: number;
  /** The most that an MTU exchange can agree on, as if the phone could do no more. */
  mtu: number;
  /** In dBm. */
  rssi: number;
  /** How many of the next connections are reported and then fail to establish. */
  failedConnections: number;
  /** Sees each ATT packet first, and gives what travels in its place: nothing to lose it. */
  intercept?: (pdu: Buffer, from: 'central' | 'peripheral') => Buffer | undefined;
}

export const CLEAR_AIR: Conditions = { loss: 0, corruption: 0, mtu: 517, rssi: -50, failedConnections: 0 };

const ATT = { mtuRequest: 0x02, mtuResponse: 0x03, writeRequest: 0x12, writeCommand: 0x52 } as const;
/** Longer than any control write. Tuvali recovers lost chunks, and nothing else. */
const LONG_WRITE_BYTES = 3 + 45;

/** The Park–Miller generator: enough to make a run repeatable. */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = (Math.abs(Math.trunc(seed)) % (modulus - 1)) + 1;
  const next = () => (state = (state * 48271) % modulus) / modulus;
  // A small seed gives a small first value.
  next();
  return next;
}

export function disturb(
  original: Buffer,
  from: 'central' | 'peripheral',
  conditions: Conditions,
  random: () => number,
): Buffer | undefined {
  const pdu = conditions.intercept ? conditions.intercept(original, from) : original;
  if (!pdu) return undefined;
  const [opcode] = pdu;
  if ((opcode === ATT.mtuRequest || opcode === ATT.mtuResponse) && pdu.length === 3) {
    pdu.writeUInt16LE(Math.min(pdu.readUInt16LE(1), conditions.mtu), 1);
  }
  if ((opcode !== ATT.writeCommand && opcode !== ATT.writeRequest) || pdu.length < LONG_WRITE_BYTES) return pdu;
  const lost = random() < conditions.loss;
  if (lost && opcode === ATT.writeCommand) return undefined;
  if (lost || random() < conditions.corruption) pdu.writeUInt8(pdu.readUInt8(pdu.length - 1) ^ 1, pdu.length - 1);
  return pdu;
}
