import { Problem } from '../base/problem.ts';
import { verifyLog } from './chain.ts';
import type { Filter } from './filter.ts';
import { readPage } from './read.ts';
import { keyProtectionOf, storeMasterKey, type KeyProtection } from '../db/master-key.ts';
import type { Core } from '../station/core.ts';
import { describeFailure } from '../runtime/failure.ts';
import { backUp, masterKeyOf } from '../backup/backup.ts';
import { createJobs } from './jobs.ts';
import { describeUnreached } from '../retention/replaced.ts';
import { openRetention } from '../retention/retention.ts';
import type { AuditState } from './state.ts';
import { countToday } from './today.ts';

export type Audit = ReturnType<typeof startAudit>;

const watchMs = 1000;
const retentionEveryMs = 3_600_000;
// Not at once: the first QR code comes first, and a laptop that has just started may not have set its clock.
const firstRetentionMs = 60_000;

export function startAudit(core: Core) {
  const { db, log, topics } = core;
  const protector = core.options.desktop?.keyProtector;
  // Erasure cannot be undone, so a clock that jumps ahead is believed only from the next round on.
  let lastRound = core.clock().getTime();
  const retention = openRetention({ ...core, clock: () => new Date(Math.min(lastRound, core.clock().getTime())) });
  let state: AuditState = { lastSeq: log.lastSeq(), jobs: [] };
  const publish = (changes: Partial<AuditState>) => topics.publish('audit', (state = { ...state, ...changes }));
  const jobs = createJobs((jobs) => publish({ jobs }));
  let retentionProblem: string | undefined;

  async function applyRetention(): Promise<void> {
    try {
      await retention.apply();
      retentionProblem = retention.unreached().map(describeUnreached).join(' ') || undefined;
    } catch (error) {
      retentionProblem = describeFailure(error).message;
    }
    lastRound = core.clock().getTime();
  }

  // Polled, so that a check-in pays nothing for it and entries written by commands show too.
  function watch(): void {
    try {
      if (log.lastSeq() !== state.lastSeq) publish({ lastSeq: log.lastSeq() });
    } catch {
      // The door reports a failing database.
    }
  }

  publish({});
  const timers = [
    setInterval(watch, watchMs).unref(),
    setTimeout(() => void applyRetention(), firstRetentionMs).unref(),
    setInterval(() => void applyRetention(), retentionEveryMs).unref(),
  ];

  return {
    jobs,
    retention,
    page: (filter: Filter, page: { limit: number; before?: number }) => readPage(db, filter, page),
    today: countToday(core),
    verify: (job: string) => jobs.run(job, (onProgress) => verifyLog(db, log.lastSeq, onProgress)),
    backUp: (passphrase: string) => jobs.stream((watcher) => backUp(core, passphrase, protector, watcher)),
    keeping: () => ({
      retentionDays: retention.days(),
      retentionProblem,
      keyProtection: keyProtectionOf(core.dataDir),
      keychainAvailable: protector !== undefined,
    }),
    /** How a data folder moves between the desktop app and the command line. */
    async protectKey(protection: KeyProtection): Promise<void> {
      if (protection === 'system' && !protector) {
        throw new Problem('bad-input', 'A keychain is available only in the desktop app, on a system that has one.');
      }
      const key = masterKeyOf(core, protector);
      log.append({ kind: 'operator', action: 'key-protection-changed', details: { protection } });
      await storeMasterKey(core.dataDir, key, protection === 'system' ? protector?.keychain : undefined);
    },
    close(): void {
      for (const timer of timers) clearTimeout(timer);
    },
  };
}
