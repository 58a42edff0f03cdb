// A virtual controller's answers to the HCI commands about one link, which the peer's controller takes part in.
import {
  COMMAND,
  commandComplete,
  commandStatus,
  eventPacket,
  FEATURE,
  handleAt,
  LE_EVENT,
  STATUS,
  uint16,
} from '../hci/packets.ts';
import { disconnectionEvent, leEvent, unlink, type Controller, type LinkEnd } from './controller.ts';

/** Only a phone encrypts, so Lintel's own tables lack these. */
export const START_ENCRYPTION = 0x2019;
export const ENCRYPTION_CHANGED = 0x08;
const KEY_MISSING = 0x06;
const PHY_2M = 0b10;

interface Command {
  controller: Controller;
  handle: number;
  end: LinkEnd;
  /** After the handle. */
  parameters: Buffer;
}

interface Procedure {
  /** Whether Command Status answers it, and not Command Complete. */
  isPending: boolean;
  needs?: number;
  /** Gives the events that follow the answer. */
  run(command: Command): Buffer[];
}

const hears = ({ leEventMask }: Controller, code: number) => (leEventMask & (1 << (code - 1))) !== 0;

/** A peer's host is asked if it listens for that (Core, Vol 6, Part B, §5.1.7). If not, only a central has its way. */
function updateConnection({ controller, handle, end, parameters }: Command): Buffer[] {
  const wanted = Buffer.from(parameters.subarray(0, 8));
  const updated = (at: number, status: number) =>
    leEvent(LE_EVENT.connectionUpdated, [status, ...uint16(at), ...wanted.subarray(2)]);
  function apply(): Buffer {
    end.airTime.agree({ intervalMs: wanted.readUInt16LE(2) * 1.25 });
    end.peer.toHost(updated(end.peerHandle, STATUS.success));
    return updated(handle, STATUS.success);
  }

  const far = end.peer.links.get(end.peerHandle);
  if (!far || !hears(end.peer, LE_EVENT.parameterRequest)) {
    return [end.role === 'central' ? apply() : updated(handle, STATUS.unsupportedByPeer)];
  }
  far.parametersAnswered = (accepted) =>
    controller.toHost(accepted ? apply() : updated(handle, STATUS.unacceptableParameters));
  end.peer.toHost(leEvent(LE_EVENT.parameterRequest, [...uint16(end.peerHandle), ...wanted]));
  return [];
}

function answerParameters(end: LinkEnd, accepted: Buffer | undefined): Buffer[] {
  end.parametersAnswered?.(accepted);
  end.parametersAnswered = undefined;
  return [];
}

const PROCEDURES: Partial<Record<number, Procedure>> = {
  [COMMAND.disconnect]: {
    isPending: true,
    run({ controller, handle, parameters }) {
      unlink(controller, handle, parameters.readUInt8(0));
      return [disconnectionEvent(handle, STATUS.endedLocally)];
    },
  },
  [COMMAND.readRemoteFeatures]: {
    isPending: true,
    run({ handle, end }) {
      const features = [...uint16(end.peer.model.features), ...Buffer.alloc(6)];
      return [leEvent(LE_EVENT.remoteFeatures, [STATUS.success, ...uint16(handle), ...features])];
    },
  },
  [COMMAND.updateConnection]: { isPending: true, run: updateConnection },
  [COMMAND.acceptParameters]: { isPending: false, run: ({ end, parameters }) => answerParameters(end, parameters) },
  [COMMAND.refuseParameters]: { isPending: false, run: ({ end }) => answerParameters(end, undefined) },
  [COMMAND.setDataLength]: {
    isPending: false,
    needs: FEATURE.dataLength,
    run({ end, parameters }) {
      if (end.peer.model.features & FEATURE.dataLength) end.airTime.agree({ packetBytes: parameters.readUInt16LE(0) });
      return [];
    },
  },
  [COMMAND.setPhy]: {
    isPending: true,
    needs: FEATURE.phy2M,
    run({ end, parameters }) {
      const isWanted = parameters.readUInt8(1) & parameters.readUInt8(2) & PHY_2M;
      if (isWanted && end.peer.model.features & FEATURE.phy2M) end.airTime.agree({ phy: 2 });
      return [];
    },
  },
  [START_ENCRYPTION]: {
    isPending: true,
    run({ end, parameters }) {
      end.peer.toHost(leEvent(LE_EVENT.longTermKeyRequest, [...uint16(end.peerHandle), ...parameters.subarray(0, 10)]));
      return [];
    },
  },
  [COMMAND.refuseLongTermKey]: {
    isPending: false,
    run({ end }) {
      end.peer.toHost(eventPacket(ENCRYPTION_CHANGED, [KEY_MISSING, ...uint16(end.peerHandle), 0]));
      return [];
    },
  },
};

/** Gives the events that answer the command, or nothing if this controller does not know it. */
export function runLinkCommand(controller: Controller, opcode: number, parameters: Buffer): Buffer[] | undefined {
  const procedure = PROCEDURES[opcode];
  if (!procedure || (procedure.needs && !(controller.model.features & procedure.needs))) return undefined;
  const handle = handleAt(parameters, 0);
  const end = controller.links.get(handle);
  const status = end ? STATUS.success : STATUS.unknownConnection;
  const answer = procedure.isPending
    ? commandStatus(opcode, status)
    : commandComplete(opcode, [status, ...uint16(handle)]);
  return [answer, ...(end ? procedure.run({ controller, handle, end, parameters: parameters.subarray(2) }) : [])];
}
