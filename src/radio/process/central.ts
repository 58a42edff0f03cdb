// The central role, in the radio process: scanning, and any number of links.
import type { Characteristic, Peripheral } from '@abandonware/noble';
import { messageOf } from '../../base/problem.ts';
import type { Established } from '../hci/establishment.ts';
import type { CentralMessage, LinkCall, LinkResult } from '../messages.ts';
import type { PatchedNoble } from './libraries.ts';

/** ATT's own limit for an answer (Core, Vol 3, Part F, §3.3.3). */
const ANSWER_TIMEOUT_MS = 30_000;
/** In a crowd the first attempts often fail to establish. Each costs six connection intervals. */
const MAX_CONNECT_ATTEMPTS = 10;
const FORGET_INTERVAL_MS = 60_000;
/** By then a phone has another address (Core, Vol 3, Part C, Appendix A). */
const UNHEARD_MS = 15 * 60_000;

export interface CentralRole {
  scan(services: string[]): void;
  call(link: number, id: number, call: LinkCall): void;
  close(link: number): void;
  /** Stops scanning until `resume`, for the advertiser. Gives whether this role was using the controller. */
  giveWay(): boolean;
  resume(): void;
}

interface OpenLink {
  peripheral: Peripheral;
  stage: 'queued' | 'connecting' | 'connected';
  characteristics: Map<string, Characteristic>;
  /** noble's calls never settle once a link is gone. */
  interrupts: Set<(error: Error) => void>;
}

/** noble drops the leading zeros of 16-bit UUIDs everywhere but in service data. */
const padded = (uuid: string) => uuid.padStart(4, '0');

export function serveCentral(
  library: PatchedNoble,
  established: Established,
  send: (message: CentralMessage) => void,
): CentralRole {
  const { noble } = library;
  const seen = new Map<string, { peripheral: Peripheral; at: number }>();
  const links = new Map<number, OpenLink>();
  let wanted: string[] = [];
  let connecting = false;
  let givingWay = false;
  let connections: Promise<unknown> = Promise.resolve();

  function forgetPassersBy(): void {
    library.forgetAdvertisers();
    const linked = new Set([...links.values()].map(({ peripheral }) => peripheral.id));
    for (const [peer, { at }] of seen) {
      if (linked.has(peer) || performance.now() < at + UNHEARD_MS) continue;
      seen.delete(peer);
      library.forgetPeer(peer);
    }
  }

  setInterval(forgetPassersBy, FORGET_INTERVAL_MS);

  noble.on('discover', (peripheral: Peripheral) => {
    const { serviceUuids, serviceData, manufacturerData } = peripheral.advertisement;
    seen.set(peripheral.id, { peripheral, at: performance.now() });
    send({
      type: 'sighting',
      services: [...serviceUuids, ...serviceData.map(({ uuid }) => uuid)].map(padded),
      sighting: {
        peer: peripheral.id,
        rssi: peripheral.rssi,
        serviceData: Object.fromEntries(serviceData.map(({ uuid, data }) => [uuid, data])),
        manufacturerData,
      },
    });
  });

  /** Many controllers cannot scan and start a connection at once. */
  function applyScan(): void {
    if (wanted.length > 0 && !connecting && !givingWay) noble.startScanning(wanted, true);
    else noble.stopScanning();
  }

  function drop(id: number, link: OpenLink): void {
    links.delete(id);
    send({ type: 'link-closed', link: id });
    link.interrupts.forEach((interrupt) => interrupt(new Error('The connection ended.')));
  }

  async function establish(id: number, link: OpenLink): Promise<undefined> {
    if (!links.has(id)) throw new Error('The connection was cancelled.');
    const { peripheral } = link;
    link.stage = 'connecting';
    connecting = true;
    applyScan();
    try {
      for (let attempt = 1; ; attempt++) {
        await peripheral.connectAsync();
        if (await established(peripheral.id)) break;
        if (!links.has(id) || attempt === MAX_CONNECT_ATTEMPTS) throw new Error('The other side did not answer.');
      }
      // The link can end in the very batch of events that began it, and then this throws.
      library.onRefusal(peripheral.id, (code) => {
        link.interrupts.forEach((interrupt) => interrupt(new Error(`The other side refused (ATT error ${code}).`)));
      });
    } catch (error) {
      drop(id, link);
      throw error;
    } finally {
      connecting = false;
      applyScan();
    }
    link.stage = 'connected';
    peripheral.once('disconnect', () => {
      // noble keeps one object for each address, so an interrupted discovery would go on in the next connection.
      peripheral.removeAllListeners();
      library.forgetServices(peripheral.id);
      drop(id, link);
    });
    // A cancellation can come too late for the controller.
    if (!links.has(id)) peripheral.disconnect();
    return undefined;
  }

  function connect(id: number, peer: string): Promise<undefined> {
    const peripheral = seen.get(peer)?.peripheral;
    if (!peripheral) throw new Error('That device has not been seen lately.');
    const link: OpenLink = { peripheral, stage: 'queued', characteristics: new Map(), interrupts: new Set() };
    links.set(id, link);
    const turn = connections.then(() => establish(id, link));
    connections = turn.catch(() => undefined);
    return turn;
  }

  async function discover(id: number, link: OpenLink, uuid: string): Promise<string[]> {
    const services = await link.peripheral.discoverServicesAsync([]);
    const service = services.find((each) => padded(each.uuid) === uuid);
    const found = (await service?.discoverCharacteristicsAsync([])) ?? [];
    for (const characteristic of found) {
      const name = padded(characteristic.uuid);
      link.characteristics.set(name, characteristic);
      characteristic.on('data', (value: Buffer, isNotification: boolean) => {
        if (isNotification) send({ type: 'notification', link: id, uuid: name, value });
      });
    }
    return found.map((each) => padded(each.uuid));
  }

  async function perform(id: number, link: OpenLink, call: Exclude<LinkCall, { name: 'connect' }>) {
    if (call.name === 'discover') return discover(id, link, call.service);
    if (call.name === 'requestMtu') return library.requestMtu(link.peripheral.id, call.mtu);
    const characteristic = link.characteristics.get(call.uuid);
    if (!characteristic) throw new Error(`The other side has no characteristic ${call.uuid}.`);
    if (call.name === 'read') return characteristic.readAsync();
    if (call.name === 'write') await characteristic.writeAsync(Buffer.from(call.value), !call.withResponse);
    else await characteristic.subscribeAsync();
    return undefined;
  }

  async function run(id: number, call: LinkCall): Promise<LinkResult> {
    if (call.name === 'connect') return connect(id, call.peer);
    const link = links.get(id);
    if (!link) throw new Error('The connection ended.');
    const { promise: interrupted, reject: interrupt } = Promise.withResolvers<never>();
    const timer = setTimeout(() => interrupt(new Error('The other side did not answer.')), ANSWER_TIMEOUT_MS);
    link.interrupts.add(interrupt);
    try {
      return await Promise.race([interrupted, perform(id, link, call)]);
    } finally {
      clearTimeout(timer);
      link.interrupts.delete(interrupt);
    }
  }

  return {
    scan(services) {
      wanted = services.flatMap((uuid) => [uuid, uuid.length === 4 ? uuid.replace(/^0+/, '') : uuid]);
      applyScan();
    },
    call(link, id, call) {
      run(link, call).then(
        (value) => send({ type: 'result', id, value }),
        (error: unknown) => send({ type: 'failure', id, message: messageOf(error) }),
      );
    },
    giveWay() {
      const wasScanning = wanted.length > 0 && !givingWay;
      givingWay = true;
      if (wasScanning) applyScan();
      return wasScanning || links.size > 0;
    },
    resume() {
      if (!givingWay) return;
      givingWay = false;
      applyScan();
    },
    close(id) {
      const link = links.get(id);
      if (link?.stage === 'connected') {
        link.peripheral.disconnect();
        return;
      }
      if (link?.stage === 'connecting') noble.cancelConnect(link.peripheral.id);
      links.delete(id);
    },
  };
}
