// A station with 1,000,000 log entries against one with 100,000. Each is a process of its own, asked in turn.
import { randomBytes, randomUUID } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jwksOf } from '../../src/passes/issuer/issuer.ts';
import { openDataFolder } from '../../src/runtime/data-folder.ts';
import { serve } from '../support/cli.ts';
import { testIssuer } from '../support/passes.ts';
import { median, percentile, timed } from './figures.ts';
import { openAdmissions } from '../../src/people/admissions.ts';

const rounds = 400;
const { issuer, pass } = testIssuer();

/** One visitor every five seconds up to now, so that both logs have the same day. */
function fillLog(dataDir: string, entries: number) {
  let time = Date.now() - entries * 5000;
  const folder = openDataFolder({ dataDir, clock: () => new Date((time += 5000)) });
  const admissions = openAdmissions(folder.db);
  const batch = folder.db.transaction(() => {
    for (let index = 0; index < 10_000; index++) {
      const pseudonym = randomBytes(16).toString('base64url');
      if (index % 10) admissions.record(pseudonym, new Date(time));
      folder.log.append({
        kind: 'check-in',
        checkInId: randomUUID(),
        channel: 'qr',
        issuer: 'did:web:passes.town.example',
        types: ['VerifiableCredential', 'VenuePass'],
        policyVersion: 1,
        holder: 'none',
        ...(index % 10
          ? { decision: 'accept', status: 'valid', reasons: [] }
          : {
              decision: 'reject',
              status: 'expired',
              reasons: [{ code: 'expired', message: 'The credential has expired.' }],
            }),
        personal: { pseudonym },
      });
    }
  });
  for (let written = 0; written < entries; written += 10_000) batch();
  folder.close();
}

async function checkIn(station) {
  const bytes = Buffer.from((await pass()).codes[0].text).toString('base64');
  const ms = await timed(() => station.call('door.scan', { bytes }));
  const { verdict } = await station.next('check-in');
  if (verdict.decision !== 'accept') throw new Error(`A good pass was refused: ${verdict.reasons[0]?.message}`);
  return ms;
}

async function download(station, format: string) {
  const { url } = await station.call('audit.export', { format });
  await (await fetch(new URL(url, station.consoleUrl))).body.pipeTo(new WritableStream());
}

const longJobs = {
  async chainCheck(station) {
    if (!(await station.call('audit.verify', {})).intact) throw new Error('The chain is broken.');
  },
  csvExport: (station) => download(station, 'csv'),
  signedExport: (station) => download(station, 'signed'),
  fruitlessSearch: (station) => station.call('audit.page', { filter: { search: 'nobody' } }),
};

/** Visitors keep coming, ten a second. */
async function whileVisitorsCome(station, job) {
  const waits = [];
  let ms: number | undefined;
  const running = timed(() => job(station)).then((taken) => (ms = taken));
  while (ms === undefined) {
    waits.push(await checkIn(station));
    await Promise.race([running, sleep(100)]);
  }
  return { seconds: ms / 1000, checkInP95Ms: percentile(waits, 0.95), checkInWorstMs: Math.max(...waits) };
}

const peakMegabytes = ({ child }) =>
  Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024;

/** One result for each size, the smaller first. Times of single calls are medians. Linux only. */
export async function measureLogSize(sizes = [100_000, 1_000_000]) {
  const scratch = mkdtempSync(join(tmpdir(), 'lintel-log-size-'));
  const [keys, policy] = [join(scratch, 'keys.json'), join(scratch, 'policy.json')];
  writeFileSync(keys, JSON.stringify(jwksOf(issuer)));
  writeFileSync(policy, JSON.stringify({ unknownRevocation: 'accept', reentry: 'reject' }));
  const runs = [];
  try {
    for (const entries of sizes) fillLog(join(scratch, String(entries)), entries);
    for (const entries of sizes) {
      const station = await serve(['--data', join(scratch, String(entries)), '--key', keys, '--policy', policy]);
      runs.push({ entries, station, checkIns: [], pages: [] });
    }
    for (let round = 0; round < rounds; round++) {
      for (const { station, checkIns, pages } of round % 2 ? runs : runs.toReversed()) {
        checkIns.push(await checkIn(station));
        pages.push(await timed(() => station.call('audit.page', {})));
      }
    }
    const results = [];
    for (const { entries, station, checkIns, pages } of runs) {
      const jobs = {};
      for (const [name, job] of Object.entries(longJobs)) jobs[name] = await whileVisitorsCome(station, job);
      results.push({
        entries,
        checkInMs: median(checkIns),
        firstPageMs: median(pages),
        ...jobs,
        peakMegabytes: peakMegabytes(station),
      });
    }
    return results;
  } finally {
    for (const { station } of runs) await station.stop();
    rmSync(scratch, { recursive: true, force: true });
  }
}
