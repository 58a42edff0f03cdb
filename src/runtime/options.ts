import type { TrustedIssuer } from '../credentials/trust-material.ts';
import type { KeyProtector } from '../db/master-key.ts';
import type { StationEvent } from './events.ts';

/** What a host gives a station for one run. A feature may declare a member of its own type, as the policy does. */
export interface StationOptions {
  dataDir: string;
  /** Trusted for this run, beside what is stored. */
  extraTrust?: TrustedIssuer[];
  /** The wallet listener's address and port, and the URL that wallets reach it by. Each overrides what is stored. */
  host?: string;
  port?: number;
  publicUrl?: string;
  /** `off`, `auto`, `hci:N`, `uart:PORT` or `socket:PATH`. */
  radio?: string;
  /** Keeps Vailix discovery on, as if its screen were open. */
  vailix?: boolean;
  /** The connection string of the venue's PostgreSQL database. */
  hub?: string;
  demo?: boolean;
  clock?: () => Date;
  onEvent?: (event: StationEvent) => void;
  /** What only Electron has. */
  desktop?: Desktop;
}

export interface Desktop {
  keyProtector?: KeyProtector;
  /** Starts a module in a process of its own. Without it, `child_process.fork` is used. */
  fork?: (modulePath: string, env: Record<string, string>) => DesktopChild;
  /** False if the app was started without Chromium's sandbox. */
  sandboxed: boolean;
  /** What makes the app's executable run the self-test. */
  selfTestArguments(reportFile: string): string[];
  leaveKiosk(): void;
  /** Asks for a backup, closes the station, restores it and starts again. */
  restore(): void;
  quit(): void;
}

/** The part of Electron's `UtilityProcess` that the station uses. */
export interface DesktopChild {
  postMessage(message: unknown): void;
  on(event: 'message' | 'exit', listener: (value: unknown) => void): unknown;
  kill(): boolean;
}
