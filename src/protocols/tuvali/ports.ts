// What the two state machines need of a radio. UUIDs are lower-case hex without dashes: 4 digits or 32.

export type Property = 'read' | 'write' | 'writeWithoutResponse' | 'notify' | 'indicate';

export interface PeripheralPort {
  /** Advertises until one central connects, and serves that one connection. */
  offer(
    offer: {
      advertisement: Uint8Array;
      scanResponse: Uint8Array;
      service: string;
      characteristics: { uuid: string; properties: Property[] }[];
    },
    listener: {
      connected(): void;
      mtuChanged(mtu: number): void;
      subscribed(uuid: string): void;
      written(uuid: string, value: Uint8Array): void;
      ended(): void;
    },
  ): OfferPort;
}

export interface OfferPort {
  advertising: Promise<void>;
  notify(uuid: string, value: Uint8Array): void;
  close(): void;
}

export interface CentralPort {
  scan(service: string, seen: (sighting: { peer: string; serviceData: ServiceData }) => void): () => void;
  connect(peer: string, signal: AbortSignal): Promise<LinkPort>;
}

export type ServiceData = Partial<Record<string, Uint8Array>>;

export interface LinkPort {
  discover(service: string): Promise<string[]>;
  requestMtu(mtu: number): Promise<number>;
  write(uuid: string, value: Uint8Array, options: { withResponse: boolean }): Promise<void>;
  subscribe(uuid: string): Promise<void>;
  onNotification(listener: (uuid: string, value: Uint8Array) => void): void;
  closed: Promise<void>;
  close(): void;
}
