// bleno serves one central, and anyone in range can connect. Centrals wait here, unseen by bleno, until they speak
// and it is their turn, so that one that never establishes, or says nothing, takes nothing from the next.
import type { Multiplexer, Receiver } from '../hci/multiplexer.ts';
import { EVENT, handleAt, LE_EVENT, PACKET } from '../hci/packets.ts';

export interface Lobby extends Pick<Multiplexer, 'attach'> {
  /** Hears of each central that comes or goes, and of time passing for one. */
  onChange(listener: (hasConnected: boolean) => void): void;
  /** Lets centrals in. */
  open(): void;
  /** The central that bleno serves stays for as long as it likes. Others are sent away, now and from now on. */
  admit(): void;
  /** Sends everyone away, now and from now on. */
  close(): void;
  /** Whether to advertise for another central. */
  hasRoom(): boolean;
  isEmpty(): boolean;
  /** For a controller that cannot advertise beside its links: sends away whoever has had a turn's time. */
  makeRoom(): void;
}

export const LOBBY_TIMING = {
  /** A phone speaks within this time, and nearly always is the only one. */
  firstWord: 500,
  /** For discovery and the MTU exchange, when another central is waiting. */
  turn: 4_000,
  stay: 10_000,
};

const MAX_CENTRALS = 3;
/** A client waits for the answer to each request, and has no handle to write to before the first. */
const MAX_HELD_PACKETS = 8;

interface Central {
  handle: number;
  /** Its connection event, and then what it has said. */
  held: Buffer[];
  stage: 'new' | 'waiting' | 'overdue' | 'admitted' | 'leaving';
  timers: NodeJS.Timeout[];
}

export function createLobby(multiplexer: Pick<Multiplexer, 'attach' | 'disconnect'>): Lobby {
  const centrals = new Map<number, Central>();
  let served: Central | undefined;
  let toBleno: Receiver = () => undefined;
  let changed: ((hasConnected: boolean) => void) | undefined;
  let isOpen = false;

  function setStage(central: Central, stage: Central['stage']): void {
    central.stage = stage;
    central.timers.splice(0).forEach(clearTimeout);
  }

  function sendAway(central: Central): void {
    if (central.stage === 'leaving') return;
    setStage(central, 'leaving');
    multiplexer.disconnect(central.handle);
  }

  function startClock(central: Central): void {
    const reach = (stage: Central['stage']) => () => {
      central.stage = stage;
      serveNext();
      changed?.(false);
    };
    setStage(central, 'new');
    central.timers.push(
      setTimeout(reach('waiting'), LOBBY_TIMING.firstWord),
      setTimeout(reach('overdue'), LOBBY_TIMING.turn),
      setTimeout(sendAway, LOBBY_TIMING.stay, central),
    );
  }

  function pass(central: Central, packet: Buffer): void {
    try {
      toBleno(packet);
    } catch {
      // bleno checks no lengths.
      sendAway(central);
    }
  }

  function serveNext(): void {
    const next = centrals.values().find(({ held, stage }) => held.length > 1 && stage !== 'leaving');
    if (!next) return;
    if (served) {
      if (served.stage === 'overdue') sendAway(served);
      return;
    }
    served = next;
    startClock(next);
    for (const packet of next.held.splice(0)) pass(next, packet);
  }

  function arrived(event: Buffer): void {
    const central: Central = { handle: handleAt(event, 5), held: [event], stage: 'new', timers: [] };
    centrals.set(central.handle, central);
    // A connection can complete just after the advertisement was withdrawn.
    if (isOpen) startClock(central);
    else sendAway(central);
    changed?.(true);
  }

  function left(event: Buffer): void {
    const central = centrals.get(handleAt(event, 4));
    if (!central) return;
    centrals.delete(central.handle);
    setStage(central, 'leaving');
    if (central === served) {
      served = undefined;
      toBleno(event);
    }
    serveNext();
    changed?.(false);
  }

  function spoke(packet: Buffer): void {
    const central = centrals.get(handleAt(packet, 1));
    if (!central || central.stage === 'leaving') return;
    if (central === served) pass(central, packet);
    else if (central.held.push(packet) > MAX_HELD_PACKETS) sendAway(central);
    else serveNext();
  }

  function receive(packet: Buffer): void {
    if (packet[0] === PACKET.acl) spoke(packet);
    else if (packet[1] === EVENT.le && packet[3] === LE_EVENT.connected) arrived(packet);
    else if (packet[1] === EVENT.disconnected) left(packet);
    else toBleno(packet);
  }

  return {
    attach(role, receiver) {
      toBleno = receiver;
      return multiplexer.attach(role, receive);
    },
    onChange: (listener) => void (changed = listener),
    open: () => void (isOpen = true),
    admit() {
      isOpen = false;
      for (const central of centrals.values()) {
        if (central === served) setStage(central, 'admitted');
        else sendAway(central);
      }
    },
    close() {
      isOpen = false;
      centrals.forEach(sendAway);
    },
    hasRoom: () => centrals.size < MAX_CENTRALS && centrals.values().every(({ stage }) => stage !== 'new'),
    isEmpty: () => centrals.size === 0,
    makeRoom() {
      for (const central of centrals.values()) if (central.stage === 'overdue') sendAway(central);
    },
  };
}
