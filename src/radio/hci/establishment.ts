// A controller reports a connection before the other side has answered, and it may never answer (Core, Vol 6,
// Part B, §4.5). This finds out, and then asks for speed.
import { CHANNEL, SIGNAL, signal } from './l2cap.ts';
import type { Connection, Multiplexer } from './multiplexer.ts';
import { COMMAND, FEATURE, LE_EVENT, STATUS, statusOf, uint16 } from './packets.ts';
import { FAST_PARAMETERS, LONGEST_PACKETS, SHORT_INTERVAL } from './parameters.ts';

/** Whether the connection that the central has just made to this peer turns out to be established. */
export type Established = (peer: string) => Promise<boolean>;

const PHY_1M_OR_2M = 0b11;

/** Nothing waits for the answers: a link whose other side declines goes on as it is. */
function askForSpeed(multiplexer: Multiplexer, features: number, { handle, role, interval }: Connection): void {
  // By L2CAP, which needs nothing of either controller. A central has chosen the interval itself.
  if (role === 'peripheral' && interval > SHORT_INTERVAL) {
    multiplexer.send(handle, CHANNEL.signalling, signal(SIGNAL.parameterRequest, 1, [...FAST_PARAMETERS]));
  }
  const ask = (opcode: number, rest: number[]) => void multiplexer.command(opcode, [...uint16(handle), ...rest]);
  if (features & FEATURE.dataLength) ask(COMMAND.setDataLength, LONGEST_PACKETS);
  // Of the PHYs that both sides allow, controllers take the fastest.
  if (features & FEATURE.phy2M) ask(COMMAND.setPhy, [0, PHY_1M_OR_2M, PHY_1M_OR_2M, 0, 0]);
}

export function watchEstablishment(multiplexer: Multiplexer, features: number): Established {
  const unanswered = new Map<Connection, (isEstablished: boolean) => void>();
  // The central makes one connection at a time.
  let latest: { peer: string; outcome: Promise<boolean> } | undefined;

  function settle(connection: Connection, isEstablished: boolean): void {
    unanswered.get(connection)?.(isEstablished);
    if (unanswered.delete(connection) && isEstablished) askForSpeed(multiplexer, features, connection);
  }

  multiplexer.observe({
    connected(connection) {
      const outcome = new Promise<boolean>((resolve) => unanswered.set(connection, resolve));
      if (connection.role !== 'central') return;
      latest = { peer: connection.peer, outcome };
      // A peripheral need not speak first, so it is asked something that its controller must answer.
      void multiplexer.command(COMMAND.readRemoteFeatures, uint16(connection.handle)).then((event) => {
        if (statusOf(event) !== STATUS.success) settle(connection, true);
      });
    },
    frame(connection) {
      settle(connection, true);
      return false;
    },
    event(connection, event) {
      if (event[3] === LE_EVENT.remoteFeatures && event[4] !== STATUS.notEstablished) settle(connection, true);
    },
    disconnected: (connection) => settle(connection, false),
  });

  return (peer) => (latest?.peer === peer ? latest.outcome : Promise.resolve(false));
}
