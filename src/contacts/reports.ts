// Warning the station's contacts, and hearing their warnings.
import { z } from 'zod';
import { Problem } from '../base/problem.ts';
import type { Contacts } from '../protocols/vailix/contacts.ts';
import { download, upload, type Server } from '../protocols/vailix/reports/client.ts';
import { match } from '../protocols/vailix/reports/matching.ts';
import { encryptMetadata, type Metadata } from '../protocols/vailix/reports/metadata.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { describeFailure } from '../runtime/failure.ts';
import { recentDays } from './days.ts';
import type { VailixSettings } from './settings.ts';

export function openReports(folder: DataFolder, settings: VailixSettings, contacts: Contacts) {
  const checkpoint = folder.settings.define(
    'vailix-checkpoint',
    z.object({ url: z.string(), reportedAt: z.number(), checkedAt: z.number() }).optional(),
  );
  const closing = new AbortController();
  let checking: Promise<{ newMatches: number }> | undefined;
  let checkProblem: string | undefined;

  const days = () => recentDays(folder.clock(), settings.options().reportDays);
  const downloadUrl = () => settings.options().downloadUrl || settings.options().reportUrl;
  const lastCheck = () => (checkpoint.get()?.url === downloadUrl() ? checkpoint.get() : undefined);

  function server(url: string): Server {
    const secret = settings.appSecret();
    if (url && secret) return { url, secret, signal: closing.signal };
    throw new Problem('vailix-no-server', 'Enter the report server’s address and app secret in the Vailix settings.');
  }

  async function check(): Promise<{ newMatches: number }> {
    const source = server(downloadUrl());
    const { rpiDurationMs } = settings.options();
    let latest = lastCheck()?.reportedAt ?? 0;
    let newMatches = 0;
    contacts.forgetExpired();
    // A report includes the current RPI, which its owner can still give out after the report has been downloaded.
    await download(source, Math.max(0, Math.floor(latest - rpiDurationMs)), (entry) => {
      latest = Math.max(latest, entry.reportedAt);
      if (match(contacts, entry, rpiDurationMs)) newMatches++;
    });
    const checkedAt = folder.clock().getTime();
    // One entry dated in the future must not hide all that come before its date.
    checkpoint.set({ url: source.url, reportedAt: Math.min(latest, checkedAt), checkedAt });
    checkProblem = undefined;
    return { newMatches };
  }

  return {
    hasServer: () => downloadUrl() !== '' && settings.appSecret() !== undefined,
    describe: () => ({ days: days().map(({ day }) => day), checkedAt: lastCheck()?.checkedAt, checkProblem }),

    async send(chosen: string[], metadata?: Metadata): Promise<{ identifiers: number }> {
      const target = server(settings.options().reportUrl);
      const spans = days().filter(({ day }) => chosen.includes(day));
      if (spans.length < new Set(chosen).size) {
        throw new Problem('bad-input', `A report can cover only the last ${settings.options().reportDays} days.`);
      }
      const identities = spans.flatMap(({ from, to }) => settings.identitiesBetween(from, to));
      const reports = [...new Map(identities.map(({ rpi, metadataKey }) => [rpi, metadataKey]))].map(([rpi, key]) => ({
        rpi,
        encryptedMetadata: encryptMetadata(metadata, key),
      }));
      // First, because an upload that fails half-way cannot be taken back either.
      folder.log.append({ kind: 'operator', action: 'vailix-report-confirmed', details: { days: spans.length } });
      await upload(target, reports);
      return { identifiers: reports.length };
    },

    check: () =>
      (checking ??= check()
        .catch((error: unknown) => {
          checkProblem = describeFailure(error).message;
          throw error;
        })
        .finally(() => (checking = undefined))),

    async close(): Promise<void> {
      closing.abort();
      await checking?.catch(() => undefined);
    },
  };
}
