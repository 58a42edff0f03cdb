import { Problem } from '../base/problem.ts';
import type { VirtualAir } from '../radio/virtual/air.ts';
import type { Companion } from '../wallet/companion/companion.ts';
import type { Phone } from '../wallet/companion/phone.ts';
import type { Core } from '../station/core.ts';
import { describeFailure } from '../runtime/failure.ts';
import type { Online } from '../channels/online/online.ts';
import { openDesk } from './issuing.ts';
import { openDownloads } from './download/downloads.ts';
import { createRehearsal } from '../wallet/companion/rehearsal.ts';
import type { SpreadsheetJob } from './import/spreadsheet.ts';
import type { PassesState } from './state.ts';

export type Passes = ReturnType<typeof startPasses>;

/** Keeps the status lists in the next trust pack fresh. */
const republishMs = 3_600_000;
const progressSteps = 100;

/** The station's own passes: the desk, downloads to wallets, and the rehearsal. `air` is the demo's virtual Bluetooth. */
export function startPasses(core: Core, online: Online, air?: VirtualAir) {
  let state: PassesState = { revision: 0, rehearsal: false };
  const update = (changes: Partial<PassesState>) => core.topics.publish('passes', (state = { ...state, ...changes }));
  const desk = openDesk(core, core.trust, () => update({ revision: state.revision + 1 }));
  const downloads = openDownloads(core, desk, online, (id) =>
    update({ downloaded: { id, at: core.clock().toISOString() } }),
  );
  let held: Promise<{ phone: Phone; companion: Companion }> | undefined;

  /** A door that cannot issue can still check. */
  function publishIssuer(): void {
    try {
      desk.publish();
      update({ problem: undefined });
    } catch (error) {
      update({ problem: describeFailure(error).message });
    }
  }

  async function putPhoneAway(): Promise<void> {
    const last = held;
    held = undefined;
    await (await last)?.phone.close();
  }

  const rehearsal = createRehearsal(core, (on) => {
    update({ rehearsal: on });
    if (!on) putPhoneAway().catch(() => undefined);
  });

  publishIssuer();
  const republish = setInterval(publishIssuer, republishMs).unref();
  let name = desk.name();
  const stopWatching = core.topics.subscribe(({ topic }) => {
    if (topic !== 'station' || name === desk.name()) return;
    name = desk.name();
    publishIssuer();
  });

  return {
    desk,
    downloads,
    rehearse: rehearsal.set,

    async issueSpreadsheet(job: SpreadsheetJob) {
      if (state.issuing) throw new Problem('busy', 'Another spreadsheet is being issued. Wait for it to finish.');
      update({ issuing: { done: 0, total: 0 } });
      const onProgress = (done: number, total: number) => {
        if (done % Math.ceil(total / progressSteps) === 0) update({ issuing: { done, total } });
      };
      try {
        return await (await import('./import/spreadsheet.ts')).issueSpreadsheet(desk, { ...job, onProgress });
      } finally {
        update({ issuing: undefined });
      }
    },

    /** Only while check-ins are marked as pretend: the wallet's entries must not pass for real ones. */
    async pretendPhone() {
      if (!core.options.demo && !rehearsal.isOn()) {
        throw new Problem('no-rehearsal', 'The companion wallet works only in a rehearsal or the demo.');
      }
      return (held ??= Promise.all([
        import('../wallet/companion/phone.ts'),
        import('../wallet/companion/companion.ts'),
      ]).then(([{ createPhone }, { createCompanion }]) => {
        const phone = createPhone(core, online, air);
        return { phone, companion: createCompanion(desk, phone, downloads.baseUrl) };
      }));
    },

    async close(): Promise<void> {
      clearInterval(republish);
      stopWatching();
      rehearsal.close();
      await putPhoneAway();
    },
  };
}
