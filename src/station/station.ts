import { startAudit } from '../audit/audit.ts';
import { startChannels } from '../channels/registry.ts';
import { storedBluetoothSettings } from '../channels/tuvali/settings.ts';
import { openCore } from './core.ts';
import { startHub } from '../hub/hub.ts';
import { shareAdapters } from '../runtime/adapter-sharing.ts';
import type { StationOptions } from '../runtime/options.ts';
import { startPasses } from '../passes/passes.ts';
import { startTrustRefresh } from '../trust/refresh-schedule.ts';
import { startVailix } from '../contacts/contacts.ts';
import { startRetention } from '../retention/schedule.ts';
import { startRehearsal } from '../wallet/companion/rehearsal.ts';

export type Station = Awaited<ReturnType<typeof startStation>>;

interface Closable {
  close?(): void | Promise<void>;
}

/** Starts each part on the ones before it, and stops them in reverse, also when one fails to start. */
export async function startStation(options: StationOptions) {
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
    const rehearsal = await start(startRehearsal(core, passes, online, demoSetting?.air));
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
