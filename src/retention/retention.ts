import { z } from 'zod';
import { erasePersonalData } from '../audit/erase.ts';
import { dayMs } from '../base/durations.ts';
import { openHubUses } from '../hub/local-uses.ts';
import type { UseExpiry } from '../people/use-retention.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { eraseInReplaced } from '../passes/erase-replaced.ts';
import { forgetContacts, inReplacedFolders } from './replaced.ts';
import { openUseExpiry } from './use-expiry.ts';
import { openAdmissions } from '../people/admissions.ts';
import { eraseMovementsOfErased } from '../people/erase.ts';
import { withKeyOf } from '../runtime/earlier-folder.ts';
import { openMovements } from '../people/movements.ts';

const range = 'Keep personal data for 1 to 3650 days, or for ever.';

/** Days, or null for ever. */
export const retentionSchema = z.int(range).min(1, range).max(3650, range).nullable();

export interface Retention {
  days(): number | null;
  set(days: number | null): void;
  /** Both are undefined while everything is kept. */
  cutoff: () => Date | undefined;
  useExpiry: () => UseExpiry | undefined;
  /** Returns how many entries lost their personal data. */
  apply(): Promise<number>;
  /** The folders that restores have set aside, and in which the last round could not erase. */
  unreached(): string[];
}

async function forget(folder: DataFolder, expiry: UseExpiry): Promise<number> {
  openAdmissions(folder.db).forget(expiry);
  openHubUses(folder.db).forget(expiry);
  openMovements(folder.db).forget(expiry.before);
  return erasePersonalData(folder.db, folder.log, new Date(expiry.before));
}

export function openRetention(folder: DataFolder): Retention {
  const days = folder.settings.define('retention-days', retentionSchema.default(90));
  const expiryFrom = openUseExpiry(folder);
  let unreached: string[] = [];

  function cutoff(): Date | undefined {
    const kept = days.get();
    return kept === null ? undefined : new Date(folder.clock().getTime() - kept * dayMs);
  }

  function useExpiry(): UseExpiry | undefined {
    const before = cutoff();
    return before && expiryFrom(before);
  }

  return {
    days: () => days.get(),
    cutoff,
    useExpiry,
    set: (value: number | null) => folder.logged('retention-changed', { days: value }, () => days.set(value)),
    async apply(): Promise<number> {
      const expiry = useExpiry();
      const erased = expiry ? await forget(folder, expiry) : 0;
      const unerased = eraseInReplaced(folder);
      eraseMovementsOfErased(folder);
      const failed = await inReplacedFolders(folder, async (replaced) => {
        if (expiry) await forget(replaced, expiry);
        forgetContacts(replaced, folder);
        if (replaced.stationId === folder.stationId) eraseMovementsOfErased(withKeyOf(folder, replaced));
      });
      unreached = [...new Set([...failed, ...unerased])];
      return erased;
    },
    unreached: () => unreached,
  };
}
