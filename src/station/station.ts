import { startAudit, type Audit } from '../audit/audit.ts';
import type { Online } from '../channels/online/online.ts';
import type { Bluetooth } from '../channels/tuvali/bluetooth.ts';
import type { Demo } from '../wallet/demo/demo.ts';
import { startChannels, type Channels } from '../channels/registry.ts';
import { storedBluetoothSettings } from '../channels/tuvali/settings.ts';
import { openCore, type Core } from './core.ts';
import { startHub, type Hub } from '../hub/hub.ts';
import { shareAdapters, type AdapterSharing } from '../runtime/adapter-sharing.ts';
import type { StationOptions } from '../runtime/options.ts';
import { startPasses, type Passes } from '../passes/passes.ts';
import { startTrustRefresh, type TrustRefresh } from '../trust/refresh-schedule.ts';
import { startVailix, type Vailix } from '../contacts/contacts.ts';
import { startRetention, type RetentionSchedule } from '../retention/schedule.ts';
import { startRehearsal, type Rehearsal } from '../wallet/companion/rehearsal.ts';

export interface Station extends Core {
  audit: Audit;
  retention: RetentionSchedule;
  hub: Hub;
  /** Keeps issuers' keys and status lists fresh. */
  refresh: TrustRefresh;
  adapters: AdapterSharing;
  channels: Channels;
  /** Also owns the wallet listener, which passes and the companion wallet use. */
  online: Online;
  bluetooth: Bluetooth;
  vailix: Vailix;
  passes: Passes;
  rehearsal: Rehearsal;
  demo: Demo | undefined;
}

interface Closable {
  close?(): void | Promise<void>;
}

/** Starts each part on the ones before it, and stops them in reverse, also when one fails to start. */
export async function startStation(options: StationOptions): Promise<Station> {
  const started: Closable[] = [];
  async function start<Part extends Closable>(starting: Part | Promise<Part>): Promise<Part> {
    const part = await starting;
    started.unshift(part);
    return part;
  }
  async function close(): Promise<void> {
    for (const part of started.splice(0)) await part.close?.();
  }

  try {
    const demoSetting = options.demo
      ? await start((await import('../wallet/demo/demo.ts')).prepareDemo(options))
      : undefined;
    const core = await start(openCore(demoSetting?.options ?? options));
    // A kill may have left rows of a list that was removed.
    void core.policy.sweep();
    const audit = await start(startAudit(core));
    const retention = await start(startRetention(core));
    const hub = await start(startHub(core, { audit, retention }));
    const refresh = await start(startTrustRefresh(core));
    const radioSpec = core.options.radio ?? storedBluetoothSettings(core).get().radio;
    const adapters = await start(shareAdapters(radioSpec, { fork: options.desktop?.fork }));
    const vailix = await start(startVailix(core, adapters));
    const channels = startChannels(core, {
      adapters,
      takeContactCode: (text) => vailix.takeScannedCode(text),
      started: (channel) => started.unshift(channel),
    });
    const { online, tuvali: bluetooth } = channels;
    const passes = await start(startPasses(core, online));
    const rehearsal = await start(startRehearsal(core, passes, channels, demoSetting?.air));
    const demo = await demoSetting?.start(core, passes, rehearsal);
    return {
      ...core,
      audit,
      retention,
      hub,
      refresh,
      adapters,
      channels,
      online,
      bluetooth,
      vailix,
      passes,
      rehearsal,
      demo,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
