import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, Problem } from '../base/problem.ts';
import type { Desktop } from '../runtime/options.ts';
import { reportOf, reportText, type Outcome, type Report } from '../station/self-test-report.ts';
import { algorithmCheck } from './algorithms.ts';
import { channelChecks } from './channels.ts';
import type { Check, Skipped } from './check.ts';
import { fileChecks } from './files.ts';
import { memoryCheck } from './memory.ts';
import { openTestDoor, type TestDoor } from './test-door.ts';

const longestCheckMs = 120_000;

interface SelfTestOptions {
  /** Empty, and thrown away by the caller. */
  folder: string;
  /** What only this host can try. */
  hostChecks: Check[];
  reportFile?: string;
  desktop?: Desktop;
}

async function resultOf(run: () => Promise<string | Skipped>): Promise<Pick<Outcome, 'result' | 'detail'>> {
  const tooLong = sleep(longestCheckMs, undefined, { ref: false });
  try {
    const seen = await Promise.race([run(), tooLong]);
    if (seen === undefined) return { result: 'failed', detail: `It took more than ${longestCheckMs / 1000} s.` };
    return typeof seen === 'string' ? { result: 'passed', detail: seen } : { result: 'skipped', detail: seen.skipped };
  } catch (error) {
    return { result: 'failed', detail: messageOf(error) };
  }
}

export async function runSelfTest({ folder, hostChecks, reportFile, desktop }: SelfTestOptions): Promise<Report> {
  const outcomes: Outcome[] = [];

  function save(...pending: Outcome[]): Report {
    const report = reportOf([...outcomes, ...pending]);
    try {
      if (reportFile !== undefined) writeFileSync(reportFile, reportText(report));
    } catch (error) {
      throw new Problem('bad-input', `The report cannot be written: ${messageOf(error)}.`);
    }
    return report;
  }

  /** A check is saved as failed before it runs, so that a crash leaves a report that names it. */
  async function record(id: string, title: string, run: () => Promise<string | Skipped>): Promise<void> {
    save({ id, title, result: 'failed', detail: 'Lintel ended during this check.' });
    outcomes.push({ id, title, ...(await resultOf(run)) });
  }

  const started: { door?: TestDoor } = {};
  await record('station', 'Station', async () => {
    started.door = await openTestDoor(folder, desktop);
    return 'It starts, with its database and both listeners.';
  });
  const { door } = started;
  if (!door) return save();
  try {
    // The memory check is last, since it is the likeliest to take the process with it.
    for (const check of [...channelChecks, ...fileChecks, algorithmCheck, ...hostChecks, memoryCheck]) {
      await record(check.id, check.title, () => check.run(door));
    }
    return save();
  } finally {
    await door.host.close();
  }
}
