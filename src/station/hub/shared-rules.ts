import { z } from 'zod';
import { Problem } from '../../encoding/problem.ts';
import { sameFingerprint } from '../../encoding/public-key.ts';
import type { Query } from '../../hub/connection.ts';
import { reportDoor } from '../../hub/doors.ts';
import { fetchPack, listPacks, publishPack } from '../../hub/packs.ts';
import { hashText } from '../../store/audit/entry.ts';
import { countToday } from '../audit/today.ts';
import type { DataFolder } from '../data-folder.ts';
import { describeFailure } from '../failure.ts';
import type { Rules } from '../rules/rules.ts';
import { openMembership, withHub } from './membership.ts';
import { describeDoor } from './sync.ts';

export type SharedRules = ReturnType<typeof openSharedRules>;

/** `digest` and `packTime` are of the last pack taken over. */
const followingSchema = z
  .object({ fingerprint: z.string(), digest: z.string().optional(), packTime: z.string().optional() })
  .nullable()
  .default(null);

/** Trust packs by way of the hub, which can withhold one but not forge or wind back one. */
export function openSharedRules(folder: DataFolder, packs: Rules['packs']) {
  const following = folder.settings.define('hub-following', followingSchema);
  /** What the hub offered and the station would not take, so that it is not fetched over and over. */
  let refused: { fingerprint: string; digests: Set<string>; cause: string } | undefined;
  const refusedOf = (fingerprint: string | undefined) => (refused?.fingerprint === fingerprint ? refused : undefined);

  async function takeNewest(query: Query): Promise<void> {
    const { fingerprint, digest: taken } = following.get() ?? {};
    if (!fingerprint) return;
    for (const { stationId, digest, fingerprint: claimed } of await listPacks(query)) {
      if (!sameFingerprint(claimed, fingerprint) || digest === taken || refusedOf(fingerprint)?.digests.has(digest))
        continue;
      const pack = await fetchPack(query, stationId);
      if (!pack || following.get()?.fingerprint !== fingerprint) return;
      try {
        following.set({ fingerprint, digest, packTime: packs.import(pack, fingerprint).createdAt });
        refused = undefined;
      } catch (error) {
        const { code, message } = describeFailure(error);
        const digests = refusedOf(fingerprint)?.digests ?? new Set();
        // A full disk is no fault of the pack's, so that is tried again.
        refused = { fingerprint, digests: code === 'storage' ? digests : digests.add(digest), cause: message };
      }
    }
  }

  return {
    takeNewest,
    status: () => ({ following: following.get(), packProblem: refusedOf(following.get()?.fingerprint)?.cause }),
    publish: () =>
      withHub(openMembership(folder).address(), async ({ query }) => {
        const pack = packs.create();
        await reportDoor(query, describeDoor(folder, (await countToday(folder)()).counts));
        await publishPack(query, folder.stationId, pack);
        folder.log.append({ kind: 'operator', action: 'pack-published', details: { digest: hashText(pack) } });
      }),
    follow(fingerprint: string | null): void {
      if (fingerprint === folder.stationKey().fingerprint) {
        throw new Problem('bad-input', "That is this door's own fingerprint. Give the one of the door that publishes.");
      }
      folder.logged(fingerprint ? 'door-followed' : 'door-unfollowed', { fingerprint }, () =>
        following.set(fingerprint ? { fingerprint } : null),
      );
    },
  };
}
