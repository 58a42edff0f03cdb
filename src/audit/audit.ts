import type { Runtime } from '../runtime/runtime.ts';
import { verifyLog, type ChainReport } from './chain.ts';
import type { Filter } from './filter.ts';
import { createJobs, type Jobs } from './jobs.ts';
import { readPage, type EntryPage } from './read.ts';
import type { AuditState } from './state.ts';
import type { Summary } from './tally.ts';
import { countToday } from './today.ts';

export interface Audit {
  /** Long operations, whose progress is on the `audit` topic. */
  jobs: Jobs;
  page(filter: Filter, page: { limit: number; before?: number }): Promise<EntryPage>;
  today: () => Promise<Summary>;
  verify(job: string): Promise<ChainReport>;
  close(): void;
}

const watchMs = 1000;

export function startAudit(runtime: Runtime): Audit {
  const { db, log, topics } = runtime;
  let state: AuditState = { lastSeq: log.lastSeq(), jobs: [] };
  const publish = (changes: Partial<AuditState>) => topics.publish('audit', (state = { ...state, ...changes }));
  const jobs = createJobs((jobs) => publish({ jobs }));

  // Polled, so that a check-in pays nothing for it and entries written by commands show too.
  function watch(): void {
    try {
      if (log.lastSeq() !== state.lastSeq) publish({ lastSeq: log.lastSeq() });
    } catch {
      // The door reports a failing database.
    }
  }

  publish({});
  const timer = setInterval(watch, watchMs).unref();

  return {
    jobs,
    page: (filter, page) => readPage(db, filter, page),
    today: countToday(runtime),
    verify: (job) => jobs.run(job, (onProgress) => verifyLog(db, log.lastSeq, onProgress)),
    close: () => clearInterval(timer),
  };
}
