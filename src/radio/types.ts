// The radio as its users see it. UUIDs are lower-case hex without dashes: 4 digits or 32.
import type { RadioProblem } from './problems.ts';
import type { Adapter } from './spec.ts';

export interface Characteristic {
  uuid: string;
  properties: ('read' | 'write' | 'writeWithoutResponse' | 'notify' | 'indicate')[];
  /** What a read gives, for the whole connection. */
  value?: Uint8Array;
  /** A write of any other length is refused. */
  lengths?: number[];
}

export interface Offer {
  advertisement: Uint8Array;
  scanResponse: Uint8Array;
  service: string;
  characteristics: Characteristic[];
}

export interface OfferListener {
  /** A central has taken the offer. One that never establishes its connection, or says nothing, does not. */
  connected(): void;
  mtuChanged?(mtu: number): void;
  subscribed?(uuid: string): void;
  written(uuid: string, value: Uint8Array): void;
  /** Called once, last, and never before `offer` returns: the link ended, the offer was closed, or the radio failed. */
  ended(): void;
}

export interface OpenOffer {
  /** Settles when both packets are on the air, or cannot be. */
  advertising: Promise<void>;
  /** Reaches the central whether or not it has subscribed. */
  notify(uuid: string, value: Uint8Array): void;
  /** Stops advertising, or drops the link. */
  close(): void;
}

export interface Peripheral {
  /** Advertises until one central takes the offer, and serves that one connection. Ends any earlier offer. */
  offer(offer: Offer, listener: OfferListener): OpenOffer;
}

export interface Sighting {
  /** Opaque: what `connect` takes. */
  peer: string;
  rssi: number;
  serviceData: Partial<Record<string, Uint8Array>>;
  manufacturerData?: Uint8Array;
}

/** Every call rejects when the link ends. The MTU stays 23 until `requestMtu`, or the peer's own request. */
export interface Link {
  /** The service's characteristics; none if the peer lacks it. Comes before any use of them. */
  discover(service: string): Promise<string[]>;
  /** Gives the agreed MTU. If the peer asked first, that exchange stands. */
  requestMtu(mtu: number): Promise<number>;
  read(uuid: string): Promise<Uint8Array>;
  write(uuid: string, value: Uint8Array, options: { withResponse: boolean }): Promise<void>;
  subscribe(uuid: string): Promise<void>;
  onNotification(listener: (uuid: string, value: Uint8Array) => void): void;
  closed: Promise<void>;
  close(): void;
}

export interface Central {
  /** Reports every advertisement of the service, through restarts of the radio, until the result is called. */
  scan(service: string, seen: (sighting: Sighting) => void): () => void;
  /** Waits for the peer until the signal aborts, and tries again if the connection fails to establish. */
  connect(peer: string, signal: AbortSignal): Promise<Link>;
}

export type RadioState =
  | { status: 'starting' }
  | { status: 'ready'; adapter: string; pid: number | undefined }
  | { status: 'unavailable'; problem: RadioProblem };

/** One adapter, in both roles. */
export interface Radio extends Peripheral, Central {
  readonly state: RadioState;
  onState(listener: (state: RadioState) => void): () => void;
  /** Changes to another adapter, or to none. Links and offers end. */
  use(adapter: Adapter | undefined): void;
  close(): Promise<void>;
}
