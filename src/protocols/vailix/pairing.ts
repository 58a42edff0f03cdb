// Discovery and pairing: both Bluetooth roles at once, consent, and scanned codes.
import { Problem } from '../../base/problem.ts';
import type { Central, Peripheral } from '../../radio/types.ts';
import { readFreshCode } from './code.ts';
import type { Contacts } from './contacts.ts';
import { advertisedPrefix } from './gatt.ts';
import { displayName, prefixOf, type Identity } from './identity.ts';
import { initiate } from './initiator.ts';
import { createNearby, type NearbyUser, type Neighbour } from './nearby.ts';
import type { VailixOptions } from './options.ts';
import { perMinute } from './rate-limit.ts';
import { startResponder, type Responder } from './responder.ts';

interface Setting {
  options: () => VailixOptions;
  now: () => number;
  identityAt: (timeMs: number) => Identity;
  contacts: Contacts;
  /** The nearby list may have changed. */
  changed: () => void;
  /** Once for each new contact. */
  paired: (displayName: string) => void;
  /** An incoming pairing could not be stored. */
  failed: (error: unknown) => void;
}

export interface TakenCode {
  displayName: string;
  outcome: 'paired' | 'requested';
}

export interface Pairing {
  getNearbyUsers: () => NearbyUser[];
  /** Advertises and scans. Does nothing if it already does so on this radio. */
  startDiscovery: (radio: Central & Peripheral) => void;
  stopDiscovery: () => void;
  /** Stops discovery, and drops the requests that nobody has answered. */
  stop: () => void;
  /** To be called once a second. */
  tick: () => void;
  /** Pairs, or accepts a request without a new connection. */
  pairWithUser: (id: string) => Promise<void>;
  /** Deletes a contact, or refuses a request. The other side keeps its copy. */
  unpairUser: (id: string) => void;
  /** A code that the operator scans has consent. One that a visitor shows at the door is like an incoming pairing. */
  takeCode: (text: string, how: { consented: boolean }) => TakenCode;
}

interface Discovery {
  radio: Central & Peripheral;
  service: string;
  responder: Responder;
  stopped: AbortController;
}

const PER_MINUTE = { incoming: 20, outgoing: 20, codes: 20 };

const tooOften = () =>
  new Problem('vailix-too-often', 'There were too many pairings in the last minute. Wait a moment.');

export function createPairing({ options, now, identityAt, contacts, changed, paired, failed }: Setting): Pairing {
  const nearby = createNearby(options, now);
  const incoming = perMinute(PER_MINUTE.incoming, now);
  const outgoing = perMinute(PER_MINUTE.outgoing, now);
  const codes = perMinute(PER_MINUTE.codes, now);
  let discovery: Discovery | undefined;

  const own = () => identityAt(now());
  const isOwn = (prefix: string) =>
    [own(), identityAt(now() - options().rpiDurationMs)].some(({ rpi }) => prefixOf(rpi) === prefix);

  function store(neighbour: Neighbour, identity: Identity): boolean {
    const isNew = !contacts.isPaired(neighbour.prefix);
    const stored = contacts.add(identity);
    neighbour.request = undefined;
    if (isNew) paired(displayName(identity.rpi));
    return stored;
  }

  /** Stores what someone offers if there is consent, and otherwise holds it for the operator. */
  function offered(identity: Identity, consented: boolean): 'paired' | 'requested' | 'too-soon' {
    const neighbour = nearby.met(prefixOf(identity.rpi));
    if (consented || options().autoAcceptIncomingPairs || neighbour.attempt) {
      const stored = store(neighbour, identity);
      // Both tapped at once, and theirs came first.
      neighbour.attempt?.abort();
      return stored ? 'paired' : 'too-soon';
    }
    if (contacts.isPaired(neighbour.prefix)) return 'paired';
    // The first stands, so that nobody can change what the operator is about to accept.
    neighbour.request ??= { identity, at: now() };
    return 'requested';
  }

  function received(identity: Identity): void {
    try {
      if (!isOwn(prefixOf(identity.rpi))) offered(identity, false);
    } catch (error) {
      failed(error);
    }
    changed();
  }

  async function connectTo(neighbour: Neighbour): Promise<void> {
    const { peer, prefix } = neighbour;
    if (!discovery || !peer)
      throw new Problem('vailix-peer-left', 'That person must start the pairing from their app.');
    if (list().some(({ pairing }) => pairing)) throw new Problem('busy', 'Another pairing is under way.');
    if (!outgoing.admit()) throw tooOften();
    const { radio, service, responder, stopped } = discovery;
    neighbour.attempt = new AbortController();
    const cancel = AbortSignal.any([neighbour.attempt.signal, stopped.signal]);
    changed();
    try {
      const identity = await initiate(radio, { peer, prefix, service }, own(), cancel);
      if (!neighbour.attempt.signal.aborted) store(neighbour, identity);
    } catch (error) {
      // Their own attempt may be what stood in the way, and it pairs both.
      await responder.idle();
      if (!contacts.isPaired(prefix)) throw error;
    } finally {
      neighbour.attempt = undefined;
    }
  }

  function find(id: string): Neighbour {
    const neighbour = nearby.find(id);
    if (!neighbour) throw new Problem('vailix-peer-left', 'That person is no longer nearby.');
    return neighbour;
  }

  const list = () => nearby.list(contacts.isPaired);

  function stopDiscovery(): void {
    if (!discovery) return;
    discovery.stopped.abort();
    discovery.responder.stop();
    discovery = undefined;
    nearby.forgetAdvertisers();
  }

  return {
    getNearbyUsers: list,
    stopDiscovery,
    stop(): void {
      stopDiscovery();
      nearby.clear();
    },

    startDiscovery(radio: Central & Peripheral): void {
      const service = options().serviceUUID.replaceAll('-', '');
      if (discovery?.radio === radio && discovery.service === service) return;
      stopDiscovery();
      const responder = startResponder(radio, { service, own, connections: incoming, received });
      discovery = { radio, service, responder, stopped: new AbortController() };
      const stopScanning = radio.scan(service, (sighting) => {
        const prefix = advertisedPrefix(sighting, service);
        if (prefix && !isOwn(prefix) && nearby.heard(prefix, sighting.peer, sighting.rssi)) changed();
      });
      discovery.stopped.signal.addEventListener('abort', stopScanning);
    },

    tick(): void {
      nearby.removeStale();
      discovery?.responder.refresh();
    },

    async pairWithUser(id: string): Promise<void> {
      const neighbour = find(id);
      try {
        if (neighbour.request) store(neighbour, neighbour.request.identity);
        else if (!contacts.isPaired(neighbour.prefix)) await connectTo(neighbour);
      } finally {
        changed();
      }
    },

    unpairUser(id: string): void {
      const neighbour = find(id);
      neighbour.attempt?.abort();
      neighbour.request = undefined;
      contacts.forget(neighbour.prefix);
      changed();
    },

    takeCode(text: string, { consented }: { consented: boolean }) {
      const identity = readFreshCode(text, now(), options().rpiDurationMs);
      const name = displayName(identity.rpi);
      if (isOwn(prefixOf(identity.rpi))) throw new Problem('vailix-bad-code', 'This is the station’s own Vailix code.');
      if (!codes.admit()) throw tooOften();
      const outcome = offered(identity, consented);
      changed();
      if (outcome === 'too-soon') throw new Problem('vailix-too-often', `${name} was paired a short while ago.`);
      return { displayName: name, outcome };
    },
  };
}
