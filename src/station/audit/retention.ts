import { z } from 'zod';
import { erasePersonalData } from '../../store/audit/retention.ts';
import { openHubUses } from '../../store/hub-uses.ts';
import type { DataFolder } from '../data-folder.ts';
import { eraseInReplaced, forgetContacts, inReplacedFolders } from './replaced.ts';

const range = 'Keep personal data for 1 to 3650 days, or for ever.';

/** Days, or null for ever. */
export const retentionSchema = z.int(range).min(1, range).max(3650, range).nullable();

const dayMs = 86_400_000;

async function forgetBefore(folder: DataFolder, before: Date): Promise<number> {
  folder.admissions.forgetBefore(before);
  openHubUses(folder.db).forgetBefore(before);
  return erasePersonalData(folder.db, folder.log, before);
}

export function openRetention(folder: DataFolder) {
  const days = folder.settings.define('retention-days', retentionSchema.default(90));
  let unreached: string[] = [];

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
      const erased = before ? await forgetBefore(folder, before) : 0;
      const failed = await inReplacedFolders(folder, async (replaced) => {
        if (before) await forgetBefore(replaced, before);
        forgetContacts(replaced, folder);
      });
      unreached = [...new Set([...failed, ...eraseInReplaced(folder)])];
      return erased;
    },
    /** The folders that restores have set aside, and in which the last round could not erase. */
    unreached: () => unreached,
  };
}
