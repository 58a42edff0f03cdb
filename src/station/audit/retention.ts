import { z } from 'zod';
import { erasePersonalData } from '../../store/audit/retention.ts';
import { openHubUses } from '../../store/hub-uses.ts';
import type { DataFolder } from '../data-folder.ts';

const range = 'Keep personal data for 1 to 3650 days, or for ever.';

/** Days, or null for ever. */
export const retentionSchema = z.int(range).min(1, range).max(3650, range).nullable();

const dayMs = 86_400_000;

export function openRetention(folder: DataFolder) {
  const days = folder.settings.define('retention-days', retentionSchema.default(90));

  function cutoff(): Date | undefined {
    const kept = days.get();
    return kept === null ? undefined : new Date(folder.clock().getTime() - kept * dayMs);
  }

  return {
    days: () => days.get(),
    cutoff,
    set: (value: number | null) => folder.logged('retention-changed', { days: value }, () => days.set(value)),
    /** Returns how many entries lost their personal data. */
    async apply(): Promise<number> {
      const before = cutoff();
      if (!before) return 0;
      folder.admissions.forgetBefore(before);
      openHubUses(folder.db).forgetBefore(before);
      return erasePersonalData(folder.db, folder.log, before);
    },
  };
}
