// The station's end of the central role.
import type { CentralMessage, LinkCall, LinkResult, LinkResults, ToRadio } from './messages.ts';
import { RadioError } from './problems.ts';
import type { Central, Link, Sighting } from './types.ts';

export interface RemoteCentral extends Central {
  receive(message: CentralMessage): void;
  processStarted(): void;
  processEnded(): void;
}

interface LinkState {
  listeners: ((uuid: string, value: Uint8Array) => void)[];
  closed: PromiseWithResolvers<void>;
}

/** `send` says whether there is a process to hear it. */
export function remoteCentral(send: (message: ToRadio) => boolean): RemoteCentral {
  const scans = new Set<{ service: string; seen: (sighting: Sighting) => void }>();
  const links = new Map<number, LinkState>();
  const calls = new Map<number, PromiseWithResolvers<LinkResult>>();
  let lastId = 0;

  const updateScan = () => void send({ type: 'scan', services: [...scans].map(({ service }) => service) });

  function call<Call extends LinkCall>(link: number, request: Call): Promise<LinkResults[Call['name']]> {
    const id = ++lastId;
    const answer = Promise.withResolvers<LinkResult>();
    calls.set(id, answer);
    if (!send({ type: 'call', link, id, call: request })) failCall(id, 'Bluetooth is not available.');
    return answer.promise as Promise<LinkResults[Call['name']]>;
  }

  function failCall(id: number, message: string): void {
    calls.get(id)?.reject(new RadioError('link-failed', message));
    calls.delete(id);
  }

  function linkClosed(id: number): void {
    links.get(id)?.closed.resolve();
    links.delete(id);
  }

  async function connect(peer: string, signal: AbortSignal): Promise<Link> {
    signal.throwIfAborted();
    const id = ++lastId;
    const state: LinkState = { listeners: [], closed: Promise.withResolvers() };
    const close = () => void send({ type: 'close-link', link: id });
    links.set(id, state);
    signal.addEventListener('abort', close);
    try {
      await call(id, { name: 'connect', peer });
    } catch (error) {
      linkClosed(id);
      throw error;
    } finally {
      signal.removeEventListener('abort', close);
    }
    return {
      discover: (service) => call(id, { name: 'discover', service }),
      requestMtu: (mtu) => call(id, { name: 'requestMtu', mtu }),
      read: (uuid) => call(id, { name: 'read', uuid }),
      write: (uuid, value, { withResponse }) => call(id, { name: 'write', uuid, value, withResponse }),
      subscribe: (uuid) => call(id, { name: 'subscribe', uuid }),
      onNotification: (listener) => void state.listeners.push(listener),
      closed: state.closed.promise,
      close,
    };
  }

  return {
    connect,
    scan(service, seen) {
      const scan = { service, seen };
      scans.add(scan);
      updateScan();
      return () => {
        if (scans.delete(scan)) updateScan();
      };
    },
    receive(message) {
      switch (message.type) {
        case 'sighting':
          for (const { service, seen } of scans) if (message.services.includes(service)) seen(message.sighting);
          return;
        case 'result':
          calls.get(message.id)?.resolve(message.value);
          return void calls.delete(message.id);
        case 'failure':
          failCall(message.id, message.message);
          return;
        case 'notification':
          return links.get(message.link)?.listeners.forEach((listener) => listener(message.uuid, message.value));
        case 'link-closed':
          linkClosed(message.link);
          return;
      }
    },
    processStarted() {
      if (scans.size > 0) updateScan();
    },
    processEnded() {
      [...links.keys()].forEach(linkClosed);
      [...calls.keys()].forEach((id) => failCall(id, 'The radio stopped.'));
    },
  };
}
