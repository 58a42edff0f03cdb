// An open adapter of any kind, as a pipe of HCI packets.

export interface Transport {
  /** By which a kernel adapter is known again. */
  address?: string;
  write(packet: Buffer): void;
  /** Gives the adapter back as it was found. A dongle has nobody to go back to, and stays open until the process ends. */
  close?(): Promise<void>;
}

export interface TransportListener {
  packet(packet: Buffer): void;
  lost(error: Error): void;
}
