// What the operator has set, and the identities that follow from it.
import { z } from 'zod';
import { createMasterKey, identitiesBetween, identityAt, type Identity } from '../protocols/vailix/identity.ts';
import { DAY_MS, vailixOptions, type VailixOptions } from '../protocols/vailix/options.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

export interface VailixSettings {
  isEnabled(): boolean;
  options: () => VailixOptions;
  appSecret(): string | undefined;
  identityAt: (timeMs: number) => Identity;
  /** Every identity that the station gave out, also under an earlier duration. */
  identitiesBetween(from: number, to: number): Identity[];
  enable(next: boolean): void;
  /** An absent secret stays as it is, and an empty one is removed. */
  configure(next: VailixOptions, appSecret?: string): void;
}

const appSecretName = 'vailix-app-secret';

export function openVailixSettings(folder: DataFolder): VailixSettings {
  const { settings, secrets, clock } = folder;
  const storedEnabled = settings.define('vailix-enabled', z.boolean().default(false));
  const storedOptions = settings.define('vailix', vailixOptions.prefault({}));
  // Oldest first. Without them, a report would miss what the station gave out before a change.
  const earlierDurations = settings.define(
    'vailix-earlier-durations',
    z.array(z.object({ ms: z.number(), until: z.number() })).default([]),
  );
  let enabled = storedEnabled.get();
  let options = storedOptions.get();
  let key: string | undefined;
  const masterKey = () =>
    (key ??= secrets.getOrCreate('vailix-master-key', () => Buffer.from(createMasterKey())).toString());

  function rememberDuration(): void {
    const now = clock().getTime();
    const recent = earlierDurations.get().filter(({ until }) => now - until < options.reportDays * DAY_MS);
    earlierDurations.set([...recent, { ms: options.rpiDurationMs, until: now }]);
  }

  return {
    isEnabled: () => enabled,
    options: () => options,
    appSecret: () => secrets.get(appSecretName)?.toString(),
    identityAt: (timeMs: number) => identityAt(masterKey(), options.rpiDurationMs, timeMs),

    identitiesBetween(from: number, to: number): Identity[] {
      const periods = [...earlierDurations.get(), { ms: options.rpiDurationMs, until: Infinity }];
      return periods.flatMap(({ ms, until }, index) =>
        identitiesBetween(masterKey(), ms, Math.max(from, periods[index - 1]?.until ?? 0), Math.min(to, until)),
      );
    },

    enable(next: boolean): void {
      folder.logged('vailix-changed', { enabled: next }, () => storedEnabled.set(next));
      enabled = next;
    },

    configure(next: VailixOptions, appSecret?: string): void {
      folder.logged('vailix-changed', { ...next, appSecretChanged: appSecret !== undefined }, () => {
        if (next.rpiDurationMs !== options.rpiDurationMs) rememberDuration();
        storedOptions.set(next);
        if (appSecret) secrets.set(appSecretName, Buffer.from(appSecret));
        if (appSecret === '') secrets.remove(appSecretName);
      });
      options = next;
    },
  };
}
