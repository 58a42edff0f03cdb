// Answers what a phone may ask beside GATT. The libraries leave these to a kernel that is not there, and a request
// without an answer holds the phone for 30 s and then costs the link.
import { CHANNEL, SIGNAL, signal } from './l2cap.ts';
import type { Connection, Multiplexer, Role } from './multiplexer.ts';
import { COMMAND, LE_EVENT, STATUS, uint16 } from './packets.ts';
import { areValidParameters, eventLength } from './parameters.ts';

/** Responses, and the credit indication (Core, Vol 3, Part A, §4). Rejecting one could start an endless exchange. */
const UNANSWERED_SIGNALS = [SIGNAL.reject, 0x07, SIGNAL.parameterResponse, 0x15, 0x16, 0x18, 0x1a];
const NOT_UNDERSTOOD = 0x0000;
const SMP = { pairingFailed: 0x05, notSupported: 0x05 } as const;
const ATT = { error: 0x01, indication: 0x1d, confirmation: 0x1e, writeCommand: 0x52, commandFlag: 0x40 } as const;
const ATT_SEARCHES = [0x04, 0x06, 0x08, 0x10];
const ATTRIBUTE_NOT_FOUND = 0x0a;

/** The answer, which may be empty, to an ATT packet that the role's library would get wrong (Vol 3, Part F, §3.3). */
function attAnswer(role: Role, pdu: Buffer): number[] | undefined {
  const [opcode = 0] = pdu;
  const isCommand = (opcode & ATT.commandFlag) !== 0;
  if (role === 'central') {
    // Phones search the other side's services whatever the roles are. A central has none.
    if (ATT_SEARCHES.includes(opcode)) return [ATT.error, opcode, ...uint16(pdu.readUInt16LE(1)), ATTRIBUTE_NOT_FOUND];
    return isCommand ? [] : undefined;
  }
  if (opcode === ATT.indication) return [ATT.confirmation];
  // Odd opcodes are a server's, and bleno would refuse them as if they were requests.
  return (isCommand && opcode !== ATT.writeCommand) || opcode % 2 === 1 ? [] : undefined;
}

export function answerRequests(multiplexer: Multiplexer): void {
  function signalled({ handle, role }: Connection, payload: Buffer): void {
    const [code = SIGNAL.reject, identifier] = payload;
    if (!identifier || UNANSWERED_SIGNALS.includes(code)) return;
    const reply = (kind: number, result: number) =>
      multiplexer.send(handle, CHANNEL.signalling, signal(kind, identifier, uint16(result)));
    // Only a central can change the parameters (§4.20), and Lintel opens no channel.
    if (code !== SIGNAL.parameterRequest || role !== 'central') {
      reply(SIGNAL.reject, NOT_UNDERSTOOD);
      return;
    }
    const wanted = payload.subarray(4);
    const accepted = areValidParameters(wanted);
    reply(SIGNAL.parameterResponse, accepted ? 0 : 1);
    if (!accepted) return;
    void multiplexer.command(COMMAND.updateConnection, [...uint16(handle), ...wanted, ...eventLength(wanted)]);
  }

  multiplexer.observe({
    frame(connection, { channel, payload }) {
      const { handle, role } = connection;
      if (channel === CHANNEL.signalling) signalled(connection, payload);
      // Each protocol brings its own encryption, and a door has nobody to confirm a pairing (Vol 3, Part H, §3.3).
      if (channel === CHANNEL.security && payload[0] !== SMP.pairingFailed) {
        multiplexer.send(handle, channel, [SMP.pairingFailed, SMP.notSupported]);
      }
      const answer = channel === CHANNEL.att ? attAnswer(role, payload) : undefined;
      if (answer?.length) multiplexer.send(handle, channel, answer);
      return answer !== undefined;
    },
    event({ handle }, event) {
      const reply = (opcode: number, ...rest: number[]) =>
        void multiplexer.command(opcode, [...uint16(handle), ...rest]);
      if (event[3] === LE_EVENT.longTermKeyRequest) reply(COMMAND.refuseLongTermKey);
      if (event[3] !== LE_EVENT.parameterRequest) return;
      const wanted = event.subarray(6);
      if (areValidParameters(wanted)) reply(COMMAND.acceptParameters, ...wanted, ...eventLength(wanted));
      else reply(COMMAND.refuseParameters, STATUS.unacceptableParameters);
    },
  });
}
