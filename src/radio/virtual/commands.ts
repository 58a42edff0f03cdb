// A virtual controller's answers to the HCI commands that concern no link.
import { COMMAND, commandComplete, commandStatus, FEATURE, STATUS, uint16 } from '../hci/packets.ts';
import { connectionEvent, ownAddress, reset, type Controller } from './controller.ts';
import { runLinkCommand } from './link-commands.ts';

const ACL_BUFFERS = 8;
const BLUETOOTH_5_0 = 9;

/** Gives the events that answer the command. */
export function runCommand(controller: Controller, packet: Buffer, air: { aclBytes: number; rssi: number }): Buffer[] {
  const opcode = packet.readUInt16LE(1);
  const parameters = packet.subarray(4);
  const { model } = controller;
  const complete = (...result: number[]) => [commandComplete(opcode, result)];
  const ok = (...result: number[]) => complete(STATUS.success, ...result);
  const withLength = () => [...parameters.subarray(0, parameters.readUInt8(0) + 1)];

  switch (opcode) {
    case COMMAND.reset:
      reset(controller);
      return ok();
    case COMMAND.setEventMask:
    case COMMAND.writeLeHostSupport:
      return ok();
    case COMMAND.setLeEventMask:
      controller.leEventMask = parameters.readUInt16LE();
      return ok();
    case COMMAND.readLeHostSupport:
      return ok(1, 0);
    case COMMAND.readVersion:
      return ok(BLUETOOTH_5_0, 0, 0, BLUETOOTH_5_0, 0xff, 0xff, 0, 0);
    case COMMAND.readAddress:
      return ok(...(model.hasPublicAddress ? controller.publicAddress : Buffer.alloc(6)));
    case COMMAND.readRssi:
      return ok(...parameters.subarray(0, 2), air.rssi & 0xff);
    case COMMAND.readLeBufferSize:
      return ok(...uint16(air.aclBytes), ACL_BUFFERS);
    case COMMAND.readLeFeatures:
      return ok(...uint16(model.features), ...Buffer.alloc(6));
    case COMMAND.readDefaultDataLength:
    case COMMAND.writeDefaultDataLength:
      if (!(model.features & FEATURE.dataLength)) return complete(STATUS.unknownCommand);
      if (opcode === COMMAND.readDefaultDataLength) return ok(...controller.defaultDataLength);
      controller.defaultDataLength = [...parameters];
      return ok();
    // As on real controllers, parameters cannot change while they are in use.
    case COMMAND.setRandomAddress:
      if (controller.advertising || controller.scanning || controller.target) return complete(STATUS.disallowed);
      controller.randomAddress = Buffer.from(parameters);
      return ok();
    case COMMAND.setAdvertisingParameters:
      if (controller.advertising) return complete(STATUS.disallowed);
      controller.advertisingAddressType = parameters.readUInt8(5);
      return ok();
    case COMMAND.setScanParameters:
      if (controller.scanning) return complete(STATUS.disallowed);
      if (!ownAddress(controller, parameters.readUInt8(5))) return complete(STATUS.invalidParameters);
      controller.scansWithoutPause = parameters.readUInt16LE(1) === parameters.readUInt16LE(3);
      return ok();
    case COMMAND.setAdvertisingData:
      controller.advertisement = withLength();
      return ok();
    case COMMAND.setScanResponse:
      controller.scanResponse = withLength();
      return ok();
    case COMMAND.setAdvertisingEnable:
      if (parameters[0] === 1) {
        const isBusy = !model.combinesStates && (controller.scanning || controller.links.size > 0);
        if (controller.advertising || isBusy) return complete(STATUS.disallowed);
        if (!ownAddress(controller, controller.advertisingAddressType)) return complete(STATUS.invalidParameters);
      }
      controller.advertising = parameters[0] === 1;
      return ok();
    case COMMAND.setScanEnable:
      controller.scanning = parameters[0] === 1;
      return ok();
    case COMMAND.connect: {
      const own = ownAddress(controller, parameters.readUInt8(12));
      if (controller.target) return [commandStatus(opcode, STATUS.disallowed)];
      if (!own) return [commandStatus(opcode, STATUS.invalidParameters)];
      const copy = Buffer.from(parameters);
      controller.target = { peer: copy.subarray(5, 12), own, parameters: copy.subarray(13, 21) };
      return [commandStatus(opcode, STATUS.success)];
    }
    case COMMAND.cancelConnect: {
      const { target } = controller;
      if (!target) return complete(STATUS.disallowed);
      controller.target = undefined;
      return [...ok(), connectionEvent(STATUS.unknownConnection, 0, 'central', target.peer, target.parameters)];
    }
    default:
      return runLinkCommand(controller, opcode, parameters) ?? complete(STATUS.unknownCommand);
  }
}
