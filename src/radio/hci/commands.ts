// Command flow control (Core, Vol 4, Part E, §4.4): one at a time, and none while the controller grants no credit.
import { RadioError } from '../problems.ts';
import { EVENT } from './packets.ts';

export interface CommandQueue {
  push(packet: Buffer, answered: (event: Buffer) => void): void;
  /** Takes a Command Complete or Command Status event. */
  receive(event: Buffer): void;
}

const COMMAND_TIMEOUT_MS = 8_000;

export function createCommandQueue(write: (packet: Buffer) => void, failed: (error: Error) => void): CommandQueue {
  const queue: { opcode: number; packet: Buffer; answered: (event: Buffer) => void; sent: boolean }[] = [];
  let timer: NodeJS.Timeout | undefined;
  let hasCredit = true;

  function sendNext(): void {
    const [next] = queue;
    if (!next || next.sent) return;
    timer ??= setTimeout(() => {
      failed(
        new RadioError('not-responding', `The controller did not answer HCI command 0x${next.opcode.toString(16)}.`),
      );
    }, COMMAND_TIMEOUT_MS);
    if (!hasCredit) return;
    next.sent = true;
    write(next.packet);
  }

  return {
    push(packet, answered) {
      queue.push({ opcode: packet.readUInt16LE(1), packet, answered, sent: false });
      sendNext();
    },
    receive(event) {
      const creditAt = event[1] === EVENT.commandComplete ? 3 : 4;
      hasCredit = event.readUInt8(creditAt) > 0;
      const isAnswer = queue[0]?.sent && queue[0].opcode === event.readUInt16LE(creditAt + 1);
      const done = isAnswer ? queue.shift() : undefined;
      if (done) {
        clearTimeout(timer);
        timer = undefined;
      }
      sendNext();
      done?.answered(event);
    },
  };
}
