// "Test this laptop" in the console.
import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { siblingModule } from '../base/module-path.ts';
import { Problem } from '../base/problem.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { noInput, operation } from '../runtime/operation.ts';
import { outcomeSchema, reportOf, reportText, type Outcome } from './self-test-report.ts';
import type { Station } from './station.ts';

const longestMs = 10 * 60_000;
const checks = z.object({ checks: z.array(outcomeSchema).max(100) });

/** In a process of its own: it exhausts a thread's memory on purpose, and the door must outlive whatever it finds. */
async function runSelfTestApart({ options: { desktop } }: Station): Promise<Outcome[]> {
  const folder = await mkdtemp(join(tmpdir(), 'lintel-report-'));
  const file = join(folder, 'report.json');
  const words = desktop?.selfTestArguments(file) ?? [
    siblingModule(import.meta.url, '../cli/launcher'),
    ...['self-test', '--out', file],
  ];
  try {
    await new Promise((resolve) => execFile(process.execPath, words, { timeout: longestMs }, resolve));
    return checks.parse(JSON.parse(await readFile(file, 'utf8'))).checks;
  } catch {
    throw new Problem('failed', 'The self-test could not be started.');
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export function laptopOperations(station: Station, downloads: Downloads) {
  let running: Promise<Outcome[]> | undefined;
  return {
    'laptop.selfTest': operation(
      noInput,
      () => (running ??= runSelfTestApart(station).finally(() => (running = undefined))),
    ),
    'laptop.report': operation(checks, (input) =>
      downloads.offer({
        fileName: 'lintel-laptop-test.json',
        mediaType: 'application/json',
        content: () => [reportText(reportOf(input.checks))],
      }),
    ),
  };
}
