import { hourMs } from '../base/durations.ts';
import { Problem } from '../base/problem.ts';
import { describeFailure } from '../runtime/failure.ts';
import { openPassService, type PassService } from './service.ts';
import { openDownloads, type WalletAddress } from './download/downloads.ts';
import type { SpreadsheetJob, SpreadsheetOutcome } from './import/spreadsheet.ts';
import type { PassesState } from './state.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { OwnTrust } from './issuer/own-issuer.ts';

export interface Passes {
  service: PassService;
  downloads: ReturnType<typeof openDownloads>;
  showRehearsal(rehearsal: boolean): void;
  /** One at a time. The screens follow its progress on the `passes` topic. */
  issueSpreadsheet(job: SpreadsheetJob): Promise<SpreadsheetOutcome>;
  close(): void;
}

/** Keeps the status lists in the next trust pack fresh. */
const republishMs = hourMs;
const progressSteps = 100;

/** The station's own passes: issuing them, and downloads to wallets. */
export function startPasses(core: Runtime & { trust: OwnTrust }, address: WalletAddress): Passes {
  let state: PassesState = { revision: 0, rehearsal: false };
  const update = (changes: Partial<PassesState>) => core.topics.publish('passes', (state = { ...state, ...changes }));
  const service = openPassService(core, core.trust, () => update({ revision: state.revision + 1 }));
  const downloads = openDownloads(core, service, address, (id) =>
    update({ downloaded: { id, at: core.clock().toISOString() } }),
  );

  /** A door that cannot issue can still check. */
  function publishIssuer(): void {
    try {
      service.publish();
      update({ problem: undefined });
    } catch (error) {
      update({ problem: describeFailure(error).message });
    }
  }

  publishIssuer();
  const republish = setInterval(publishIssuer, republishMs).unref();
  let name = service.name();
  const stopWatching = core.topics.subscribe(({ topic }) => {
    if (topic !== 'station' || name === service.name()) return;
    name = service.name();
    publishIssuer();
  });

  return {
    service,
    downloads,
    showRehearsal: (rehearsal: boolean) => update({ rehearsal }),

    async issueSpreadsheet(job: SpreadsheetJob) {
      if (state.issuing) throw new Problem('busy', 'Another spreadsheet is being issued. Wait for it to finish.');
      update({ issuing: { done: 0, total: 0 } });
      const onProgress = (done: number, total: number) => {
        if (done % Math.ceil(total / progressSteps) === 0) update({ issuing: { done, total } });
      };
      try {
        return await (await import('./import/spreadsheet.ts')).issueSpreadsheet(service, { ...job, onProgress });
      } finally {
        update({ issuing: undefined });
      }
    },

    close(): void {
      clearInterval(republish);
      stopWatching();
    },
  };
}
