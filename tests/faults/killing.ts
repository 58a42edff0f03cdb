import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { expect, onTestFinished } from 'vitest';
import { key } from '../credentials/support.ts';
import { serve } from '../support/cli.ts';
import { scratchFolder } from '../support/station.ts';

/** A share of the kills that `npm run faults` asks for, or else CI's few. */
export const killCount = (few: number, share = 1) =>
  process.env.KILLS ? Math.ceil(Number(process.env.KILLS) * share) : few;

/** A data folder, and a station on it that is started again after each kill. */
export function killableStation(words: string[] = []) {
  const folder = scratchFolder();
  const [data, keyFile] = [join(folder, 'data'), join(folder, 'key.json')];
  writeFileSync(keyFile, JSON.stringify(key.jwk));
  let running;
  onTestFinished(() => running?.stop());
  const current = async () => (running ??= await serve(['--data', data, '--key', keyFile, ...words]));

  function sql(text: string) {
    const db = new Sqlite(join(data, 'lintel.db'), { readonly: true });
    try {
      return db.prepare(text).all();
    } finally {
      db.close();
    }
  }

  /** Repeats each of `steps` side by side, and kills `delayMs` after the first is done. Returns the printed events. */
  async function killDuring(steps: ((station) => Promise<unknown>)[], delayMs: number) {
    const station = await current();
    const begun = Promise.withResolvers();
    async function repeat(step) {
      try {
        for (;;) begun.resolve(await step(station));
      } catch (error) {
        if (!station.child.killed) throw error;
      }
    }
    const events = Array.fromAsync(station.lines, (line: string) => JSON.parse(line));
    const killing = begun.promise.then(() => sleep(delayMs)).then(() => station.stop('SIGKILL'));
    await Promise.all([...steps.map(repeat), killing]);
    running = undefined;
    return events;
  }

  return {
    current,
    killDuring,
    sql,
    entries: () =>
      sql('SELECT body, personal FROM audit ORDER BY seq').map(({ body, personal }) => ({
        ...JSON.parse(body),
        ...JSON.parse(personal),
      })),
    async expectWholeChain() {
      expect(await (await current()).call('audit.verify', {})).toMatchObject({ intact: true });
    },
  };
}

export const seededDelays = (count: number, longestMs: number) =>
  fc.sample(fc.noBias(fc.nat(longestMs)), { seed: 10, numRuns: count });
