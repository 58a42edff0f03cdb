// The only file that touches private parts of bleno 0.6.2 and noble 1.9.2-26. Each patch has a test of its name.
import { EventEmitter } from 'node:events';
import Module, { createRequire } from 'node:module';
import type BlenoApi from '@abandonware/bleno';
import type * as NobleApi from '@abandonware/noble';
import type { Multiplexer, Role } from '../hci/multiplexer.ts';
import { uint16 } from '../hci/packets.ts';

// Not named `require`, which the build would declare a second time.
const loadModule = createRequire(import.meta.url);

const MIN_MTU = 23;
const MAX_MTU = 517;
const ATT = {
  channel: 4,
  error: 0x01,
  mtuRequest: 0x02,
  mtuResponse: 0x03,
  notification: 0x1b,
  indication: 0x1d,
} as const;
const INDICATIONS_ONLY = 0x0002;

type ControllerAccess = Pick<Multiplexer, 'attach'>;

/** What the libraries expect of `bluetooth-hci-socket`. bleno also makes one for the kernel, which stays silent. */
function socketClass(multiplexer: ControllerAccess, role: Role) {
  return class extends EventEmitter {
    write: (packet: Buffer) => void = () => undefined;
    bindRaw(): number {
      this.write = multiplexer.attach(role, (packet) => this.emit('data', packet));
      return 0;
    }
    bindControl = () => undefined;
    start = () => undefined;
    setFilter = () => undefined;
    isDevUp = () => true;
  };
}

/**
 * Patch "own socket": the libraries get the multiplexer in place of their native socket, which then need not be
 * installed, and bleno speaks HCI on macOS too, where CoreBluetooth cannot advertise service data.
 */
function loadOver(multiplexer: ControllerAccess, role: Role, load: () => unknown): unknown {
  const loader = Module as unknown as { _load: (request: string, ...rest: unknown[]) => unknown };
  const original = loader._load;
  loader._load = (request, ...rest) =>
    request === '@abandonware/bluetooth-hci-socket'
      ? socketClass(multiplexer, role)
      : original(request === './mac/bindings' ? './hci-socket/bindings' : request, ...rest);
  try {
    return load();
  } finally {
    loader._load = original;
  }
}

type Bleno = typeof BlenoApi;

interface BlenoInternals {
  _bindings: {
    _gap: { restartAdvertising(): void };
    _gatt: {
      maxMtu: number;
      _handles: ({ type: string; uuid?: string; valueHandle?: number; value?: Buffer } | undefined)[];
      send(pdu: Buffer): void;
      handleConfirmation(): void;
    };
  };
}

export interface PatchedBleno {
  bleno: Bleno & EventEmitter;
  /** Only while a central is connected. */
  notify: (uuid: string, value: Uint8Array) => void;
}

export function loadBleno(multiplexer: ControllerAccess): PatchedBleno {
  const bleno = loadOver(multiplexer, 'peripheral', () => loadModule('@abandonware/bleno')) as PatchedBleno['bleno'];
  const { _gap: gap, _gatt: gatt } = (bleno as unknown as BlenoInternals)._bindings;

  // Patch "MTU 517": bleno stops at 256, where Android 14 wallets give up.
  gatt.maxMtu = MAX_MTU;

  // Patch "no old advertisement": bleno would put a used key back on the air after each disconnect.
  gap.restartAdvertising = () => undefined;

  // Patch "refused advertisement": bleno never calls back when the controller refuses.
  bleno.on('advertisingStartError', (error: Error) => bleno.emit('advertisingStart', error));

  // Patch "indications in turn": ATT allows one unconfirmed indication.
  let indications: Buffer[] = [];
  bleno.on('disconnect', () => (indications = []));
  gatt.handleConfirmation = () => {
    indications.shift();
    if (indications[0]) gatt.send(indications[0]);
  };

  // Patch "notify without subscription": Android wallets never subscribe, and bleno notifies only those who do.
  function notify(uuid: string, value: Uint8Array): void {
    const handle = gatt._handles.find((each) => each?.type === 'characteristic' && each.uuid === uuid)?.valueHandle;
    if (handle === undefined) return;
    const indicate = gatt._handles[handle + 1]?.value?.readUInt16LE() === INDICATIONS_ONLY;
    const pdu = Buffer.concat([Buffer.of(indicate ? ATT.indication : ATT.notification, ...uint16(handle)), value]);
    if (!indicate || indications.push(pdu) === 1) gatt.send(pdu);
  }

  return { bleno, notify };
}

interface NobleGatt extends EventEmitter {
  _mtu: number;
  _desired_mtu: number;
  _aclStream: EventEmitter;
  _security: string;
  exchangeMtu: (this: NobleGatt) => void;
  onAclStreamData: (this: NobleGatt, channel: number, pdu: Buffer) => void;
  writeAtt(pdu: Buffer): void;
}

type ByPeer = Record<string, unknown>;

interface NobleBindings extends Record<'_addresses' | '_addresseTypes' | '_connectable' | 'scannable', ByPeer> {
  _gatts: Partial<Record<string, NobleGatt>>;
  _gap: { _discoveries: object };
  _hci: { _aclQueue: { handle: number }[]; _aclConnections: Map<number, unknown>; flushAcl: () => Promise<void> };
}

type Noble = typeof NobleApi &
  EventEmitter & { cancelConnect(peer: string): void } & Record<
    '_peripherals' | '_services' | '_characteristics' | '_descriptors',
    ByPeer
  >;

export interface PatchedNoble {
  noble: Noble;
  requestMtu: (peer: string, mtu: number) => Promise<number>;
  /** Calls back whenever the peer refuses a read or a write. */
  onRefusal: (peer: string, listener: (code: number) => void) => void;
  forgetAdvertisers: () => void;
  /** After a connection has ended. */
  forgetServices: (peer: string) => void;
  /** It cannot be connected to until it is heard again. */
  forgetPeer: (peer: string) => void;
}

export function loadNoble(multiplexer: ControllerAccess): PatchedNoble {
  const bindings = loadOver(multiplexer, 'central', () => {
    const Bindings = loadModule('@abandonware/noble/lib/hci-socket/bindings') as new (options: object) => unknown;
    return new Bindings({});
  }) as NobleBindings;
  const noble = new (loadModule('@abandonware/noble/lib/noble') as new (bindings: NobleBindings) => Noble)(bindings);

  function gattOf(peer: string): NobleGatt {
    const gatt = bindings._gatts[peer];
    if (!gatt) throw new Error('The connection has ended.');
    return gatt;
  }

  // Patch "MTU on request": noble asks for 256 as soon as it connects, which no wallet does.
  const { prototype } = loadModule('@abandonware/noble/lib/hci-socket/gatt') as { prototype: NobleGatt };
  const { exchangeMtu, onAclStreamData } = prototype;
  prototype.exchangeMtu = function () {
    this._desired_mtu = MAX_MTU;
    // Patch "no pairing": noble would answer a refusal for want of encryption by pairing, and wait for ever.
    this._security = 'medium';
  };

  // Patch "the peer's MTU": noble forgets an exchange that the peer began, and ignores one that equals its own request.
  const exchangedByPeer = new WeakSet<NobleGatt>();
  prototype.onAclStreamData = function (channel, pdu) {
    if (channel !== ATT.channel || pdu[0] !== ATT.mtuRequest) {
      onAclStreamData.call(this, channel, pdu);
      return;
    }
    this.writeAtt(Buffer.of(ATT.mtuResponse, ...uint16(this._desired_mtu)));
    this._mtu = Math.max(MIN_MTU, Math.min(pdu.readUInt16LE(1), this._desired_mtu));
    exchangedByPeer.add(this);
  };

  // Patch "no data for a dead link": noble queues a write a tick late, and throws if the link has gone by then.
  const hci = bindings._hci;
  const flushAcl = hci.flushAcl.bind(hci);
  hci.flushAcl = () => {
    hci._aclQueue = hci._aclQueue.filter(({ handle }) => hci._aclConnections.has(handle));
    return flushAcl();
  };

  return {
    noble,
    requestMtu: (peer, mtu) =>
      new Promise((resolve) => {
        const gatt = gattOf(peer);
        if (exchangedByPeer.has(gatt)) {
          resolve(gatt._mtu);
          return;
        }
        gatt._desired_mtu = mtu;
        gatt.once('mtu', () => resolve((gatt._mtu = Math.max(MIN_MTU, Math.min(gatt._mtu, mtu)))));
        exchangeMtu.call(gatt);
      }),
    // Patch "refusals": noble takes a refused read for an empty value, and waits for ever after a refused write.
    onRefusal(peer, listener) {
      const readsAndWrites = [0x0a, 0x12, 0x16, 0x18];
      gattOf(peer)._aclStream.prependListener('data', (channel: number, pdu: Buffer) => {
        const [opcode, request = 0, , , code = 0] = pdu;
        if (channel === ATT.channel && opcode === ATT.error && readsAndWrites.includes(request)) listener(code);
      });
    },
    // Patch "forget advertisers": noble keeps every address that it hears, and phones change theirs all day.
    forgetAdvertisers: () => (bindings._gap._discoveries = {}),
    // Patch "forget peers": noble keeps every service that it has found, and each ISO 18013-5 session has a new one.
    forgetServices(peer) {
      for (const known of [noble._services, noble._characteristics, noble._descriptors]) known[peer] = {};
    },
    forgetPeer(peer) {
      const { _peripherals, _services, _characteristics, _descriptors } = noble;
      const { _addresses, _addresseTypes, _connectable, scannable } = bindings;
      for (const known of [_peripherals, _services, _characteristics, _descriptors])
        Reflect.deleteProperty(known, peer);
      for (const known of [_addresses, _addresseTypes, _connectable, scannable]) Reflect.deleteProperty(known, peer);
    },
  };
}
