// The station as a Vailix contact. Nothing here touches the door, and no contact reaches the log.
import { Problem } from '../base/problem.ts';
import { openContactStorage } from './storage.ts';
import { formatCode, isVailixCode } from '../protocols/vailix/code.ts';
import { openContacts } from '../protocols/vailix/contacts.ts';
import { displayName, prefixOf } from '../protocols/vailix/identity.ts';
import type { NearbyUser } from '../protocols/vailix/nearby.ts';
import { MINUTE_MS, type VailixOptions } from '../protocols/vailix/options.ts';
import { createPairing, type TakenCode } from '../protocols/vailix/pairing.ts';
import type { Metadata } from '../protocols/vailix/reports/metadata.ts';
import type { AdapterLender } from '../runtime/adapter-loan.ts';
import { describeFailure } from '../runtime/failure.ts';
import { createDiscovery } from './discovery.ts';
import {
  acknowledgeMatches,
  countPeople,
  listContacts,
  listMatches,
  type ListedContact,
  type Match,
} from './people.ts';
import { openReports } from './reports.ts';
import { openVailixSettings } from './settings.ts';
import type { VailixState } from './state.ts';
import type { Runtime } from '../runtime/runtime.ts';

export interface VailixDescription {
  options: VailixOptions;
  hasAppSecret: boolean;
  /** Turned on by `--vailix`. */
  fixed: boolean;
  isBleSupported: boolean;
  /** The days that a report can cover. */
  days: string[];
  checkedAt: number | undefined;
  checkProblem: string | undefined;
}

export interface Vailix {
  describe(): VailixDescription;
  enable(enabled: boolean): void;
  configure(next: VailixOptions, appSecret?: string): void;

  /** Borrows an adapter for a few seconds. An open screen calls it again and again. */
  startDiscovery(): void;
  stopDiscovery(): void;
  getNearbyUsers(): NearbyUser[];
  pairWithUser(id: string): Promise<void>;
  unpairUser(id: string): void;

  /** The station's own code as a picture, so that its text stays out of the screen's process. */
  code(): Promise<string>;
  /** A code that the operator scans on the Vailix screen. */
  pairWithCode(text: string): TakenCode;
  /** A code shown at the door. True if Vailix took it, and it is then no check-in. */
  takeScannedCode(text: string): boolean;

  contacts(): ListedContact[];
  forgetContact(id: string): void;

  /** Warns the contacts of these days, through the report server. */
  report(days: string[], metadata?: Metadata): Promise<{ identifiers: number }>;
  checkReports(): Promise<{ newMatches: number }>;
  matches(): Match[];
  /** Marks matches as seen. */
  acknowledge(ids: string[]): void;
  close(): Promise<void>;
}

const tickMs = 1_000;
const upkeepMs = 30 * MINUTE_MS;
const scanNoteMs = 5_000;

export function startVailix(runtime: Runtime, bluetooth: AdapterLender): Vailix {
  const now = () => runtime.clock().getTime();
  const settings = openVailixSettings(runtime);
  const { options, identityAt } = settings;
  const always = runtime.options.vailix === true;
  const contacts = openContacts(openContactStorage(runtime.db, runtime.secrets), options, now);
  const reports = openReports(runtime, settings, contacts);
  let closed = false;
  let failure: string | undefined;
  let scanned: { note: VailixState['scanned']; at: number } | undefined;

  const isOn = () => !closed && (always || settings.isEnabled());
  const failed = (error: unknown) => void (failure = describeFailure(error).message);
  const discovery = createDiscovery(bluetooth, isOn, always, update);
  const pairing = createPairing({
    options,
    now,
    identityAt,
    contacts,
    changed: update,
    failed,
    paired(name) {
      failure = undefined;
      runtime.emit({ event: 'paired', displayName: name });
    },
  });

  /** Brings the radio and the screens in line. Timers and the radio call it, so it never throws. */
  function update(): void {
    let state: VailixState = { enabled: isOn(), ...discovery.state(), nearby: [], contacts: 0, newMatches: 0 };
    try {
      const radio = discovery.radio();
      if (!isOn()) pairing.stop();
      else if (radio) pairing.startDiscovery(radio);
      else pairing.stopDiscovery();
      pairing.tick();
      state = { ...state, ...countPeople(contacts), nearby: pairing.getNearbyUsers() };
      if (isOn()) state.displayName = displayName(identityAt(now()).rpi);
    } catch (error) {
      failed(error);
    }
    state = { ...state, failure, scanned: scanned && now() - scanned.at < scanNoteMs ? scanned.note : undefined };
    if (JSON.stringify(state) !== JSON.stringify(runtime.topics.latest.vailix)) runtime.topics.publish('vailix', state);
  }

  function requireOn(): void {
    if (!isOn()) throw new Problem('vailix-off', 'Vailix is turned off. Turn it on first.');
  }

  function checkReports() {
    requireOn();
    return reports.check().finally(update);
  }

  /** Contacts expire also while Vailix is off. */
  function upkeep(): void {
    try {
      contacts.forgetExpired();
      // The Vailix screen shows why a check failed.
      if (isOn() && reports.hasServer()) checkReports().catch(() => undefined);
    } catch (error) {
      failed(error);
    }
    update();
  }

  const timers = [setTimeout(upkeep), setInterval(upkeep, upkeepMs), setInterval(() => isOn() && update(), tickMs)];
  discovery.update();

  return {
    describe: () => ({
      options: options(),
      hasAppSecret: settings.appSecret() !== undefined,
      fixed: always,
      isBleSupported: bluetooth.isSupported(),
      ...reports.describe(),
    }),
    enable(enabled: boolean): void {
      settings.enable(enabled);
      discovery.update();
    },
    configure(next: VailixOptions, appSecret?: string): void {
      settings.configure(next, appSecret);
      contacts.forgetExpired();
      update();
    },

    startDiscovery(): void {
      requireOn();
      discovery.start();
    },
    stopDiscovery: discovery.stop,
    getNearbyUsers: pairing.getNearbyUsers,
    pairWithUser: (id: string) => pairing.pairWithUser(id),
    unpairUser: (id: string) => pairing.unpairUser(id),

    async code(): Promise<string> {
      requireOn();
      const { toString } = await import('qrcode');
      const svg = await toString(formatCode(identityAt(now()), now()), { type: 'svg', errorCorrectionLevel: 'L' });
      return `data:image/svg+xml;base64,${btoa(svg)}`;
    },
    pairWithCode(text: string) {
      requireOn();
      return pairing.takeCode(text, { consented: true });
    },
    takeScannedCode(text: string): boolean {
      if (!isOn() || !isVailixCode(text)) return false;
      try {
        scanned = { at: now(), note: pairing.takeCode(text, { consented: false }) };
      } catch (error) {
        scanned = { at: now(), note: { outcome: 'refused', ...describeFailure(error) } };
      }
      update();
      return true;
    },

    contacts: () => listContacts(contacts),
    forgetContact(id: string): void {
      const contact = contacts.all().find((each) => each.id === id);
      if (contact) contacts.forget(prefixOf(contact.rpi));
      update();
    },

    report(days: string[], metadata?: Metadata) {
      requireOn();
      return reports.send(days, metadata);
    },
    checkReports,
    matches: () => listMatches(contacts),
    acknowledge(ids: string[]): void {
      acknowledgeMatches(contacts, ids);
      update();
    },

    async close(): Promise<void> {
      closed = true;
      timers.forEach(clearTimeout);
      discovery.stop();
      await reports.close();
    },
  };
}
