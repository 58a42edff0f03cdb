import { readFileSync } from 'node:fs';
import { findPackageJSON } from 'node:module';
import { homedir, hostname, release, tmpdir } from 'node:os';
import { basename, dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';

export const outcomeSchema = z.object({
  id: z.string().max(40),
  title: z.string().max(80),
  result: z.enum(['passed', 'failed', 'skipped']),
  detail: z.string().max(1000),
});

export type Outcome = z.infer<typeof outcomeSchema>;

const manifestPath = findPackageJSON(import.meta.url) ?? 'package.json';

const literal = (name: string) => RegExp.escape(name).replaceAll('\\\\', '[\\\\/]+');

/** As paths and as in `file:` URLs. The longest first, since Lintel may be installed inside the home folder. */
const personalFolders = () =>
  [dirname(manifestPath), dirname(process.execPath), tmpdir(), homedir()]
    .filter((folder) => basename(folder).length > 1)
    .flatMap((folder) => [folder, pathToFileURL(folder).pathname])
    .sort((one, other) => other.length - one.length);

/** Error messages quote paths and addresses, and those name the user, the venue or a dongle's serial number. */
export function withoutNames(text: string): string {
  const folders = personalFolders().map(literal);
  return text
    .replace(/(?<=\/dev\/serial\/by-id\/)[^\s'",]+|(?<=\/dev\/(tty|cu)\.)[\w-]+/g, '<port>')
    .replace(/https?:\/\/\S+|\b\d{1,3}(\.\d{1,3}){3}\b|\b([\da-f]{2}:){5}[\da-f]{2}\b/gi, '<address>')
    .replace(new RegExp(`(${folders.join('|')})(?!\\w)`, 'gi'), '<folder>')
    .replace(new RegExp(`\\b${literal(hostname())}\\b`, 'g'), '<computer>')
    .slice(0, 1000);
}

/** What is attached to a bug report: versions and outcomes, and nothing about a person or a venue. */
export interface Report {
  ok: boolean;
  lintel: string;
  system: Record<'platform' | 'release' | 'arch' | 'node' | 'electron' | 'chrome', string | undefined>;
  checks: Outcome[];
}

export function reportOf(outcomes: Outcome[]): Report {
  const manifest = readFileSync(manifestPath, 'utf8');
  const { node, electron, chrome } = process.versions;
  return {
    ok: outcomes.every(({ result }) => result !== 'failed'),
    lintel: (JSON.parse(manifest) as { version: string }).version,
    system: { platform: process.platform, release: release(), arch: process.arch, node, electron, chrome },
    checks: outcomes.map((outcome) => ({ ...outcome, detail: withoutNames(outcome.detail) })),
  };
}

export const reportText = (report: Report) => `${JSON.stringify(report, null, 2)}\n`;
