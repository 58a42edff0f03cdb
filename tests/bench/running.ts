import { randomUUID } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serve } from '../support/cli.ts';
import { map, signClaim169 } from '../support/issuers/cbor.ts';
import { newKey, person } from '../support/issuers/keys.ts';

export const issuerKey = newKey();

export const codeFor = (id: string = randomUUID()) =>
  signClaim169(issuerKey, { attributes: map([1, id], [4, person.fullName]) });

/** A folder with the issuer's key in it, for as long as `work` runs. */
export async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'lintel-bench-'));
  const started = [];
  writeFileSync(join(folder, 'key.json'), JSON.stringify(issuerKey.jwk));
  async function start(name: string, words = [], env = {}) {
    const station = await serve(['--data', join(folder, name), '--key', join(folder, 'key.json'), ...words], { env });
    started.push(station);
    return station;
  }
  try {
    return await work(folder, start);
  } finally {
    for (const station of started) await station.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

export const scan = (station, code: string) =>
  station.call('door.scan', { bytes: Buffer.from(code).toString('base64') });

export function requireAccepted({ verdict }) {
  if (verdict.decision !== 'accept') throw new Error(`A good credential was refused: ${verdict.reasons[0]?.message}`);
}

/** Linux only. */
export function footprintOf(pid: number) {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const number = (name) => Number(new RegExp(`${name}:\\s+(\\d+)`).exec(status)[1]);
  const megabytes = (name) => Math.round(number(name) * 0.001024);
  return {
    megabytes: megabytes('VmRSS'),
    peakMegabytes: megabytes('VmHWM'),
    handles: readdirSync(`/proc/${pid}/fd`).length,
  };
}
